package rebateadvisor.precompute.survey;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Side;

/**
 * One pass over market data: how much each symbol has, the prices that it is quoted at, and a
 * sample of each underlying's chain.
 */
public final class MarketSurvey {
  private static final int MAX_SYMBOLS = 100_000;
  private static final int MAX_PRICES = 100_000;

  /** Deribit's data has no coin, but a swap that keeps close to it. */
  private static final String PERPETUAL = "-PERPETUAL";

  /** What was seen of one symbol. The terms are null if it is not known to be an option. */
  static final class Seen {
    @Nullable Series series;
    final QuotedWidths widths = new QuotedWidths();
    long quotes;
    long trades;

    Seen(@Nullable Series series) {
      this.series = series;
    }
  }

  final SortedMap<String, Seen> bySymbol = new TreeMap<>();

  /** By underlying, how often each price was quoted. */
  final Map<String, Map<Long, Long>> prices = new HashMap<>();

  /** The underlyings with any trade of an option. */
  final Set<String> traded = new HashSet<>();

  /** The underlyings whose symbols allow premiums in coins, but whose prices are dollars. */
  private final Set<String> inDollars = new HashSet<>();

  private final Map<String, ChainSample> chains = new HashMap<>();
  private final Map<String, ChainSample.Spot> spots = new HashMap<>();
  private final Map<String, Series> listing;
  private long firstNanos = Long.MAX_VALUE;

  private MarketSurvey(Map<String, Series> listing) {
    this.listing = listing;
  }

  /** A listing's terms come before those in a symbol. */
  public static MarketSurvey of(EventFiles files, Map<String, Series> listing) {
    Map<String, Series> listed = new HashMap<>(ListingFile.of(files.definedOptions()));
    listed.putAll(listing);
    MarketSurvey survey = new MarketSurvey(listed);
    // A bad row of something that is no option stops nothing.
    files.screen(
        row ->
            row.badSymbol() == null
                || listed.containsKey(row.badSymbol())
                || Series.ofSymbol(row.badSymbol()).isPresent(),
        (why, row) -> {});
    for (EventRow row = files.next(); row != null; row = files.next()) {
      survey.add(row.requireEvent());
    }
    survey.chains.values().forEach(ChainSample::endDay);
    for (Seen seen : survey.bySymbol.values()) {
      if (seen.series != null && survey.inDollars.contains(seen.series.underlying())) {
        seen.series = seen.series.inDollars();
      }
    }
    return survey;
  }

  /** When an option first had a usable quote. */
  public long firstNanos() {
    return firstNanos;
  }

  /**
   * In price points, the least width that each of these options was within for this share of its
   * time.
   */
  public BigDecimal widthWithin(double share, Collection<String> symbols) {
    return symbols.stream()
        .map(symbol -> requireNonNull(bySymbol.get(symbol)).widths.within(share))
        .reduce(BigDecimal.ZERO, BigDecimal::max);
  }

  ChainSample chain(Series series) {
    return requireNonNull(chains.get(series.underlying()));
  }

  boolean isListed(Series series) {
    return listing.containsKey(series.symbol());
  }

  boolean isUnderlying(String symbol) {
    return chains.containsKey(underlyingOf(symbol));
  }

  private void add(Event event) {
    if (event instanceof Event.Trade trade) {
      Seen seen = seen(trade.symbol());
      seen.trades++;
      if (seen.series == null) {
        spot(trade.symbol(), trade.tsNanos(), (double) trade.priceNanos() / 1e9);
      } else {
        traded.add(seen.series.underlying());
      }
    } else if (event instanceof Event.Underlying underlying) {
      seen(underlying.book());
      spot(underlying.book(), underlying.tsNanos(), underlying.spot());
    } else if (event instanceof Event.Quote quote) {
      add(quote);
    }
  }

  private void add(Event.Quote quote) {
    Seen seen = seen(quote.symbol());
    Series series = seen.series;
    QuoteCondition condition = QuoteCondition.of(quote, TradingState.OPEN);
    if (series != null) {
      seen.widths.add(quote, condition == QuoteCondition.OK);
    }
    if (series == null) {
      // An index's value is often given as both bid and ask.
      if (condition == QuoteCondition.OK || condition == QuoteCondition.LOCKED) {
        spot(quote.symbol(), quote.tsNanos(), ParityForward.mid(quote));
      }
    } else if (condition != QuoteCondition.OK) {
      chain(series).withdraw(quote.symbol());
    } else {
      seen.quotes++;
      if (series.inCoin() && series.showsDollars((double) quote.bidNanos() / 1e9)) {
        inDollars.add(series.underlying());
      }
      firstNanos = Math.min(firstNanos, quote.tsNanos());
      chain(series).add(quote, spots.get(series.underlying()));
      Map<Long, Long> counts =
          prices.computeIfAbsent(series.underlying(), unused -> new HashMap<>());
      for (Side side : Side.values()) {
        if (counts.size() < MAX_PRICES || counts.containsKey(quote.priceNanos(side))) {
          counts.merge(quote.priceNanos(side), 1L, Long::sum);
        }
      }
    }
  }

  private void spot(String symbol, long tsNanos, double price) {
    spots.put(underlyingOf(symbol), new ChainSample.Spot(tsNanos, price));
  }

  private static String underlyingOf(String symbol) {
    return symbol.endsWith(PERPETUAL)
        ? symbol.substring(0, symbol.length() - PERPETUAL.length())
        : symbol;
  }

  private Seen seen(String symbol) {
    Seen seen = bySymbol.get(symbol);
    if (seen != null) {
      return seen;
    }
    if (bySymbol.size() == MAX_SYMBOLS) {
      throw new InvalidInputException(
          "the data must have at most %s symbols; cut it down to the underlyings that you want"
              .formatted(MAX_SYMBOLS));
    }
    Series series =
        Optional.ofNullable(listing.get(symbol)).or(() -> Series.ofSymbol(symbol)).orElse(null);
    if (series != null) {
      chains.computeIfAbsent(series.underlying(), unused -> new ChainSample());
    }
    seen = new Seen(series);
    bySymbol.put(symbol, seen);
    return seen;
  }
}
