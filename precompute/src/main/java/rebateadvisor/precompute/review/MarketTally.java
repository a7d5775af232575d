package rebateadvisor.precompute.review;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Rules;

/**
 * Sums a market's quotes and trades, given in time order, into short spans on either side of a
 * start. Its memory does not grow with the data.
 */
public final class MarketTally {
  private static final int MAX_SPANS = 16_384;
  private static final int MAX_SYMBOLS = 100_000;
  private static final double MOST_CHANGE_OF_SHARE = 0.1;

  private static final class Watched {
    final int group;
    final double ticksPerPoint;

    /**
     * Of trading with a usable quote, before and after the start, less the clock's while one
     * stands.
     */
    final double[] hours = new double[2];

    TradingState state = TradingState.OPEN;
    Event.@Nullable Quote quote;

    Watched(int group, double ticksPerPoint) {
      this.group = group;
      this.ticksPerPoint = ticksPerPoint;
    }

    Event.@Nullable Quote usable() {
      return QuoteCondition.of(quote, state) == QuoteCondition.OK ? quote : null;
    }
  }

  /** Over the options of a group that have a usable quote now. */
  private static final class Quoted {
    int options;
    long spreadNanos;
    double spreadTicks;
    double contracts;
  }

  final long startNanos;
  final Set<String> control;
  long spanNanos = TimeUnit.SECONDS.toNanos(1);

  /** Span 0 begins at the start. */
  NavigableMap<Long, MarketSums> spans = new TreeMap<>();

  long firstNanos = Long.MAX_VALUE;
  long lastNanos = Long.MIN_VALUE;

  /** The greatest common divisor of the programme's quoted prices. */
  long tickNanos;

  double contracts;
  double contractsOutside;

  /** The trading hours so far, before and after the start. */
  private final double[] clock = new double[2];

  private final ToDoubleFunction<String> ticksPerPoint;
  private final long maxGapNanos;
  private final Map<String, Watched> bySymbol = new HashMap<>();
  private final List<Quoted> standing = List.of(new Quoted(), new Quoted());

  /**
   * The control's symbols are canonical. A silence of all symbols beyond the gap counts for
   * nothing.
   */
  public MarketTally(
      long startNanos,
      Set<String> control,
      Duration maxGap,
      ToDoubleFunction<String> ticksPerPoint) {
    this.ticksPerPoint = ticksPerPoint;
    this.startNanos = startNanos;
    this.control = control;
    maxGapNanos = maxGap.toNanos();
  }

  /**
   * The options that would move a mean just by being there in one period and not the other, in
   * order.
   */
  public List<String> unsteady() {
    return bySymbol.entrySet().stream()
        .filter(
            each ->
                Math.abs(quotedShare(each.getValue(), 0) - quotedShare(each.getValue(), 1))
                    > MOST_CHANGE_OF_SHARE)
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }

  private double quotedShare(Watched series, int period) {
    return series.hours[period] / clock[period] + (series.usable() == null ? 0 : 1);
  }

  Set<String> symbols() {
    return bySymbol.keySet();
  }

  /** The symbols that are left out still show that the market is trading. */
  public void accept(Event event, Set<String> leftOut) {
    if (!event.showsMarket() || !(event instanceof Event.OfOption ofOption)) {
      return;
    }
    passTo(event.tsNanos());
    if (leftOut.contains(ofOption.symbol())) {
      return;
    }
    Watched series =
        bySymbol.computeIfAbsent(
            ofOption.symbol(),
            symbol ->
                new Watched(
                    control.contains(symbol) ? MarketSums.CONTROL : MarketSums.PROGRAMME,
                    ticksPerPoint.applyAsDouble(symbol)));
    Rules.between("the number of symbols in the data", bySymbol.size(), 1, MAX_SYMBOLS);
    if (event instanceof Event.Trade trade) {
      add(trade, series);
      return;
    }
    count(series, -1);
    if (event instanceof Event.Quote quote) {
      series.quote = quote;
      tickNanos =
          series.group == MarketSums.CONTROL
              ? tickNanos
              : ArithmeticUtils.gcd(
                  tickNanos, ArithmeticUtils.gcd(quote.bidNanos(), quote.askNanos()));
    } else if (event instanceof Event.Status status) {
      series.state = status.state();
      series.quote = status.state() == TradingState.CLOSED ? null : series.quote;
    }
    count(series, 1);
  }

  private void add(Event.Trade trade, Watched series) {
    MarketSums sums = spanAt(trade.tsNanos());
    Event.Quote quote = series.usable();
    sums.add(series.group, MarketMeasure.VOLUME_PER_HOUR, trade.size(), 0);
    if (quote != null) {
      contracts += trade.size();
      contractsOutside +=
          trade.priceNanos() < quote.bidNanos() || trade.priceNanos() > quote.askNanos()
              ? trade.size()
              : 0;
      sums.add(
          series.group,
          MarketMeasure.EFFECTIVE_SPREAD,
          trade.size()
              * (double) Math.abs(2 * trade.priceNanos() - quote.bidNanos() - quote.askNanos())
              / 1e9,
          trade.size());
    }
  }

  private void count(Watched series, int sign) {
    Event.Quote quote = series.usable();
    if (quote != null) {
      Quoted group = standing.get(series.group);
      group.options += sign;
      group.spreadTicks +=
          sign * series.ticksPerPoint * (double) (quote.askNanos() - quote.bidNanos()) / 1e9;
      Arrays.setAll(series.hours, period -> series.hours[period] - sign * clock[period]);
      group.spreadNanos += sign * (quote.askNanos() - quote.bidNanos());
      group.contracts += sign * (quote.bidSize() + quote.askSize()) / 2;
    }
  }

  private void passTo(long tsNanos) {
    boolean first = firstNanos == Long.MAX_VALUE;
    firstNanos = Math.min(firstNanos, tsNanos);
    if (!first && tsNanos - lastNanos > StandingQuotes.NIGHT.toNanos()) {
      for (Watched series : bySymbol.values()) {
        count(series, -1);
        series.quote = null;
      }
    }
    for (long from = lastNanos; !first && tsNanos - lastNanos <= maxGapNanos && from < tsNanos; ) {
      MarketSums sums = spanAt(from);
      long to = Math.min(tsNanos, from + spanNanos - Math.floorMod(from - startNanos, spanNanos));
      double hours = (double) (to - from) / 3600e9;
      clock[from < startNanos ? 0 : 1] += hours;
      for (int group = 0; group < standing.size(); group++) {
        Quoted now = standing.get(group);
        sums.add(
            group,
            MarketMeasure.QUOTED_SPREAD,
            hours * (double) now.spreadNanos / 1e9,
            hours * now.options);
        sums.add(group, MarketMeasure.SPREAD_TICKS, hours * now.spreadTicks, hours * now.options);
        sums.add(group, MarketMeasure.DEPTH, hours * now.contracts, hours * now.options);
        sums.add(group, MarketMeasure.VOLUME_PER_HOUR, 0, hours);
      }
      from = to;
    }
    lastNanos = Math.max(lastNanos, tsNanos);
  }

  private MarketSums spanAt(long tsNanos) {
    while (spans.size() >= MAX_SPANS) {
      NavigableMap<Long, MarketSums> wider = new TreeMap<>();
      spans.forEach((span, sums) -> wider.merge(Math.floorDiv(span, 2), sums, MarketSums::add));
      spans = wider;
      spanNanos *= 2;
    }
    return spans.computeIfAbsent(
        Math.floorDiv(tsNanos - startNanos, spanNanos), unused -> new MarketSums());
  }
}
