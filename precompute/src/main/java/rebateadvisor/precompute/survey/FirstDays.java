package rebateadvisor.precompute.survey;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.market.TradingState;

/**
 * Turns a listing file, which has neither times nor deltas, into listing events. A series is listed
 * at the start of the first day on which the data has it, with the delta that its first mids imply.
 */
public final class FirstDays {
  private static final long SAMPLE_NANOS = TimeUnit.SECONDS.toNanos(10);

  /** The first quotes of a day are often wide, so a median is taken. */
  private static final int SAMPLES = 9;

  private final Map<String, Series> listing;
  private final Map<String, Long> listedNanos = new HashMap<>();
  private final Map<String, List<Double>> deltas = new HashMap<>();
  private final Map<String, Event.Quote> standing = new HashMap<>();
  private final Set<String> unpriced = new HashSet<>();
  private long dayStartNanos;
  private long newestNanos;
  private long sampledNanos;

  private FirstDays(Map<String, Series> listing) {
    this.listing = listing;
  }

  /**
   * In time order. A series that no mid prices has its terms alone. Bad rows are left to whoever
   * reads next.
   */
  public static List<Event.Listing> listings(EventFiles files, Map<String, Series> listing) {
    FirstDays days = new FirstDays(listing);
    for (EventRow row = files.next(); row != null; row = files.next()) {
      Optional.ofNullable(row.event()).ifPresent(days::add);
    }
    days.sample();
    return days.listedNanos.entrySet().stream()
        .map(listed -> days.event(requireNonNull(listing.get(listed.getKey())), listed.getValue()))
        .sorted(
            Comparator.comparingLong(Event.Listing::tsNanos).thenComparing(Event.Listing::symbol))
        .toList();
  }

  private void add(Event event) {
    long tsNanos = event.tsNanos();
    boolean night = tsNanos - newestNanos > StandingQuotes.NIGHT.toNanos();
    if (night || tsNanos - sampledNanos >= SAMPLE_NANOS) {
      sample();
      sampledNanos = tsNanos;
    }
    if (night) {
      standing.clear();
    }
    if (night || tsNanos - dayStartNanos >= TimeUnit.DAYS.toNanos(1)) {
      dayStartNanos = tsNanos;
    }
    newestNanos = Math.max(newestNanos, tsNanos);
    if (event instanceof Event.OfOption ofOption) {
      Series series = listing.get(ofOption.symbol());
      if (series != null
          && series.expiryNanos() > tsNanos
          && listedNanos.putIfAbsent(series.symbol(), Math.min(tsNanos, dayStartNanos)) == null) {
        unpriced.add(series.symbol());
      }
    }
    if (event instanceof Event.Quote quote) {
      standing.compute(
          quote.symbol(),
          (symbol, before) ->
              QuoteCondition.of(quote, TradingState.OPEN) == QuoteCondition.OK ? quote : null);
    }
  }

  private void sample() {
    if (unpriced.stream().anyMatch(standing::containsKey)) {
      standing.keySet().stream()
          .flatMap(symbol -> Stream.ofNullable(listing.get(symbol)))
          .sorted(Comparator.comparing(Series::symbol))
          .collect(
              Collectors.groupingBy(series -> List.of(series.underlying(), series.expiryNanos())))
          .values()
          .forEach(this::sample);
    }
  }

  private void sample(List<Series> expiry) {
    Optional<ParityForward> parity = ParityForward.of(expiry, standing);
    Optional<Double> forward =
        parity.isPresent()
            ? parity.filter(ParityForward::agreed).map(ParityForward::price)
            : Optional.ofNullable(standing.get(expiry.get(0).underlying())).map(ParityForward::mid);
    for (Series series : expiry) {
      if (forward.isPresent() && unpriced.contains(series.symbol())) {
        double mid = ParityForward.mid(requireNonNull(standing.get(series.symbol())));
        ImpliedDeltas.delta(series, mid, forward.get(), newestNanos)
            .ifPresent(delta -> note(series.symbol(), delta));
      }
    }
  }

  private void note(String symbol, double delta) {
    List<Double> samples = deltas.computeIfAbsent(symbol, unused -> new ArrayList<>());
    samples.add(delta);
    if (samples.size() == SAMPLES) {
      unpriced.remove(symbol);
    }
  }

  private Event.Listing event(Series series, long tsNanos) {
    List<Double> samples = deltas.get(series.symbol());
    return new Event.Listing(
        tsNanos,
        series.underlying(),
        series.symbol(),
        samples == null ? null : Math.rint(100 * ImpliedDeltas.median(samples)) / 100,
        null,
        series.type(),
        series.strike(),
        series.expiryNanos(),
        null);
  }
}
