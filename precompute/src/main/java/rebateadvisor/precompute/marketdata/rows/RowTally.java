package rebateadvisor.precompute.marketdata.rows;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Labelled;

/** How many rows of the data files met each fate, and the first that met it. */
public final class RowTally {
  /** What became of a row. */
  public enum Fate implements Labelled {
    USED,
    /** Older than the newest row before it by more than the grace period. */
    LATE,
    /** Stamped far ahead of the rows on both sides of it. */
    AHEAD,
    OFF_LADDER,
    /** A fill with the maker, option, side and id of an earlier one. */
    REPEATED_FILL,
    /** A fill whose counterparty is the maker herself. */
    SELF_TRADE,
    /** About an option that had expired. */
    EXPIRED,
    /** A trade beyond a quote that it did not move. */
    OUTSIDE_QUOTE,
    /** A quote from a time that the trades do not cover. */
    NO_TRADES,
    OTHER_SYMBOL,
    OTHER_TYPE,
    /** Of a venue other than the one that was asked for. */
    OTHER_VENUE,
    /** A trade that was reported already. */
    REPEATED_TRADE,
    CANCELLED,
    /** Traded in an auction or a cross, not against the standing quotes. */
    AUCTION,
    COMPLEX_ORDER,
    /** Any other condition but a regular trade's: late, on the floor, out of hours. */
    OTHER_CONDITION;

    /** Whether a report has a line for it even if no row met it. */
    public boolean isAlwaysShown() {
      return compareTo(REPEATED_FILL) <= 0 || this == OTHER_SYMBOL || this == OTHER_TYPE;
    }
  }

  private final long[] counts = new long[Fate.values().length];
  private final Map<Fate, EventRow> first = new EnumMap<>(Fate.class);

  private final @Nullable LookAlikes lookAlikes;
  private @Nullable EventRow firstLookAlike;

  /** For data in which every symbol counts. */
  public RowTally() {
    lookAlikes = null;
  }

  public RowTally(Book book) {
    lookAlikes = new LookAlikes(book);
  }

  public void add(Fate fate, EventRow row) {
    if (counts[fate.ordinal()]++ == 0) {
      first.put(fate, row);
    }
    if (fate == Fate.OTHER_SYMBOL
        && firstLookAlike == null
        && lookAlikes != null
        && lookAlikes.resemblesOneOfTheBook(symbolOf(row))) {
      firstLookAlike = row;
    }
  }

  /** The first row that was skipped for what may be a misspelling of one of the book's symbols. */
  public Optional<EventRow> firstLookAlike() {
    return Optional.ofNullable(firstLookAlike);
  }

  public static String symbolOf(EventRow row) {
    return row.badSymbol() != null
        ? row.badSymbol()
        : ((Event.OfOption) row.requireEvent()).symbol();
  }

  public long count(Fate fate) {
    return counts[fate.ordinal()];
  }

  public long total() {
    return Arrays.stream(counts).sum();
  }

  /** The first row with a fate whose count is above zero. */
  public EventRow first(Fate fate) {
    return requireNonNull(first.get(fate));
  }
}
