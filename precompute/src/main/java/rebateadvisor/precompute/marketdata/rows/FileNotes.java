package rebateadvisor.precompute.marketdata.rows;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.RejectReason;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;

/** What the files of one read must know of each other, and what they leave out or warn of. */
public final class FileNotes {
  private static final int MAX_SYMBOLS = 2_000_000;
  private static final int MAX_VENUES_SHOWN = 20;

  /** A reason to doubt a row that is used all the same. */
  public enum Doubt {
    BAD_BOOK("%s rows have the vendor's flag for a book that may be wrong after a gap in its feed"),
    BAD_CLOCK("%s rows have the vendor's flag for an unreliable receive time"),
    SAME_LAST_TRADE(
        "%s rows with a quote and a trade repeat the trade of the five rows before, and each"
            + " counts; if the columns hold the last trade and no new one, map the running volume"
            + " to total_volume, or give the trades in a file of their own"),
    SAMPLED(
        "%s trades are rises in total_volume. Each stands for all that traded since the snapshot"
            + " before, at the last price, so the rates miss what came and went between two"),
    SKIPPED_RECORDS(
        "the vendor skipped records %s times, as its reader was too slow; that time is left out");

    private final String words;

    Doubt(String words) {
      this.words = words;
    }
  }

  private record FileMarket(String description, Path file) {}

  private final RecentTrades trades = new RecentTrades();
  private final BiConsumer<Fate, EventRow> leftOut;
  private final Map<String, FileMarket> marketBySymbol = new HashMap<>();
  private final Map<Doubt, Long> doubts = new EnumMap<>(Doubt.class);
  private final Map<Doubt, String> firstPlaces = new EnumMap<>(Doubt.class);

  private final @Nullable String venue;
  private final Set<String> otherVenues = new TreeSet<>();
  private boolean venueSeen;

  /** With a null venue, the rows of all are wanted. */
  public FileNotes(BiConsumer<Fate, EventRow> leftOut, @Nullable String venue) {
    this.leftOut = leftOut;
    this.venue = venue;
  }

  /** Whether a row that names this venue is to be left out. One that names none is not. */
  public boolean isOtherVenue(CharSequence named) {
    if (venue == null || named.isEmpty()) {
      return false;
    }
    boolean other = !venue.equalsIgnoreCase(named.toString());
    venueSeen |= !other;
    if (other && otherVenues.size() < MAX_VENUES_SHOWN) {
      otherVenues.add(BadEventException.shown(named.toString()));
    }
    return other;
  }

  public RecentTrades trades() {
    return trades;
  }

  public void leaveOut(Fate fate, EventRow row) {
    leftOut.accept(fate, row);
  }

  /**
   * Refuses a row whose symbol has already come from another venue, or stood for another contract.
   *
   * @param market the columns that tell them apart, with their values; empty if the file has none
   */
  public void requireOneMarket(String symbol, String market, Path file) {
    if (market.isEmpty() || marketBySymbol.size() >= MAX_SYMBOLS) {
      return;
    }
    FileMarket first =
        marketBySymbol.computeIfAbsent(symbol, unused -> new FileMarket(market, file));
    // Files of different layouts have different columns, which cannot be compared.
    if (!first.description.equals(market)
        && market.regionMatches(0, first.description, 0, market.indexOf(' ') + 1)) {
      throw new BadEventException(
          RejectReason.BAD_VALUE,
          "%s must be one contract on one venue or a consolidated feed, but has %s here, and %s in %s; --venue keeps one venue's rows"
              .formatted(BadEventException.shown(symbol), market, first.description, first.file));
    }
  }

  public void doubt(Doubt doubt, EventRow row) {
    doubts.merge(doubt, 1L, Long::sum);
    firstPlaces.computeIfAbsent(doubt, unused -> row.place());
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    doubts.forEach(
        (doubt, rows) ->
            warnings.add(
                doubt.words.formatted(rows) + "; the first is at " + firstPlaces.get(doubt)));
    if (venue != null && !venueSeen) {
      warnings.add(
          otherVenues.isEmpty()
              ? "--venue changes nothing, as no row names a venue"
              : "no row is of --venue %s, so all that name a venue were left out; the files have %s"
                  .formatted(BadEventException.shown(venue), String.join(", ", otherVenues)));
    }
    return warnings;
  }
}
