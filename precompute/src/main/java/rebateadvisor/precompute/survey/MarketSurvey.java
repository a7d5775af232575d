package rebateadvisor.precompute.survey;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Side;

/**
 * One pass over market data: how much each symbol has, the prices that it is quoted at, and all
 * quotes at a few evenly spread moments.
 */
public final class MarketSurvey {
  private static final int MAX_SYMBOLS = 100_000;
  private static final int MAX_MOMENTS = 32;
  private static final int MAX_PRICES = 100_000;

  /** What was seen of one symbol. The terms are null if it is not known to be an option. */
  static final class Seen {
    final @Nullable Series series;
    long quotes;
    long trades;

    Seen(@Nullable Series series) {
      this.series = series;
    }
  }

  /** The usable quotes that stood at one time, by symbol. */
  record Moment(long tsNanos, Map<String, Event.Quote> quotes) {}

  final SortedMap<String, Seen> bySymbol = new TreeMap<>();
  final List<Moment> moments = new ArrayList<>();

  /** By underlying, how often each price was quoted. */
  final Map<String, Map<Long, Long>> prices = new HashMap<>();

  private final Map<String, Series> listing;
  private final Map<String, Event.Quote> standing = new HashMap<>();
  private long quotes;
  private long quotesPerMoment = 16;
  private long newestNanos;

  private MarketSurvey(Map<String, Series> listing) {
    this.listing = listing;
  }

  /** A listing's terms come before those in a symbol. */
  public static MarketSurvey of(EventFiles files, Map<String, Series> listing) {
    MarketSurvey survey = new MarketSurvey(listing);
    for (EventRow row = files.next(); row != null; row = files.next()) {
      survey.add(row.requireEvent());
    }
    survey.moments.add(new Moment(survey.newestNanos, Map.copyOf(survey.standing)));
    return survey;
  }

  private void add(Event event) {
    if (event instanceof Event.Trade trade) {
      seen(trade.symbol()).trades++;
    } else if (event instanceof Event.Quote quote) {
      if (quote.tsNanos() - newestNanos > StandingQuotes.NIGHT.toNanos()) {
        standing.clear();
      }
      newestNanos = Math.max(newestNanos, quote.tsNanos());
      if (QuoteCondition.of(quote, TradingState.OPEN) == QuoteCondition.OK) {
        add(quote);
      } else {
        standing.remove(quote.symbol());
      }
    }
  }

  private void add(Event.Quote quote) {
    Seen seen = seen(quote.symbol());
    seen.quotes++;
    standing.put(quote.symbol(), quote);
    if (seen.series != null) {
      Map<Long, Long> counts =
          prices.computeIfAbsent(seen.series.underlying(), unused -> new HashMap<>());
      for (Side side : Side.values()) {
        if (counts.size() < MAX_PRICES || counts.containsKey(quote.priceNanos(side))) {
          counts.merge(quote.priceNanos(side), 1L, Long::sum);
        }
      }
    }
    if (++quotes % quotesPerMoment == 0) {
      moments.add(new Moment(newestNanos, Map.copyOf(standing)));
    }
    if (moments.size() == MAX_MOMENTS) {
      // The data's length is not known, so every other moment goes and the step doubles.
      for (int index = MAX_MOMENTS - 2; index >= 0; index -= 2) {
        moments.remove(index);
      }
      quotesPerMoment *= 2;
    }
  }

  private Seen seen(String symbol) {
    Seen seen =
        bySymbol.computeIfAbsent(
            symbol,
            unused ->
                new Seen(
                    Optional.ofNullable(listing.get(symbol))
                        .or(() -> Series.ofSymbol(symbol))
                        .orElse(null)));
    if (bySymbol.size() > MAX_SYMBOLS) {
      throw new InvalidInputException(
          "the data must have at most %s symbols; cut it down to the underlyings that you want"
              .formatted(MAX_SYMBOLS));
    }
    return seen;
  }
}
