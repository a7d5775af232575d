package rebateadvisor.precompute.validation;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import rebateadvisor.precompute.calibration.TradingDays;
import rebateadvisor.precompute.modelfile.CalibratedOn;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.exchange.HourForecast;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.LotShare;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.simulation.Backtest;
import rebateadvisor.solver.simulation.MakerPolicy;
import rebateadvisor.solver.simulation.Outcome;
import rebateadvisor.solver.simulation.Payout;

/**
 * Runs a maker of each {@link Play} through recorded events, given in time order. Each trading day
 * is a backtest of its own, which she starts flat. Not thread-safe.
 */
public final class Validator implements Consumer<Event> {
  /** Standard errors from fewer batches are too rough to lean on. */
  private static final int FEW_BATCHES = 20;

  private final Design design;
  private final Book book;
  private final Map<Play, MakerPolicy> policies;
  private final Backtest.Terms terms;
  private final Backtest.Rivals rivals;
  private final CalibratedOn calibratedOn;
  private final TradingDays calendar = new TradingDays();
  private final List<Validation.Day> days = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private Backtest backtest;
  private boolean traded;

  public Validator(
      Design design, CalibratedOn calibratedOn, Duration maxGap, long seed, int threads) {
    this(design, calibratedOn, maxGap, seed, threads, 1, LotShare.TIME);
  }

  /** With this many makers in one queue, who share the lot that is paid for. */
  public Validator(
      Design design,
      CalibratedOn calibratedOn,
      Duration maxGap,
      long seed,
      int threads,
      int makers,
      LotShare share) {
    this.design = design;
    this.calibratedOn = calibratedOn;
    book = design.model().book();
    policies = Play.policies(design, threads);
    terms = new Backtest.Terms(maxGap, true, seed);
    rivals =
        new Backtest.Rivals(
            requireNonNull(policies.get(Play.FOLLOW)),
            requireNonNull(policies.get(Play.UNPAID)),
            makers - 1,
            share);
    backtest = newBacktest();
  }

  /** Makers' own events say nothing of the market. */
  @Override
  public void accept(Event event) {
    if (event instanceof Event.OfMaker) {
      return;
    }
    if (calendar.endsDay(event.tsNanos())) {
      endDay();
      backtest = newBacktest();
    }
    calendar.add(event.tsNanos());
    traded |= event instanceof Event.Trade;
    backtest.accept(event);
  }

  /**
   * Ends the last day.
   *
   * @throws InvalidInputException if no day has both usable time and trades
   */
  public Validation finish() {
    endDay();
    if (days.isEmpty()) {
      throw new InvalidInputException(
          "the data must have a day with trades and with two-sided, uncrossed quotes for the options of %s, but has none"
              .formatted(book.name()));
    }
    Validation.Day all = days.stream().reduce(Validation.Day::plus).orElseThrow();
    if (calibratedOn.spans().isEmpty()) {
      warnings.add(
          "the model has no calibrated_on, so check yourself that it was not calibrated on these"
              + " days");
    }
    warnOf(
        Validation.Day::inSample,
        "the model was calibrated on %s, so the result there is in sample and proves little; use"
            + " other days");
    warnOf(
        day -> requireNonNull(day.whole().batches().get(Play.FOLLOW)).size() < FEW_BATCHES,
        "there is so little data on %s that the standard errors are rough or missing");
    Map<Play, HourForecast> hours = new EnumMap<>(Play.class);
    policies.forEach((play, policy) -> hours.put(play, HourForecast.of(design, policy)));
    return new Validation(
        List.copyOf(days),
        all,
        Foreseen.inAll(hours),
        IntStream.rangeClosed(1, book.spreadLevels())
            .mapToObj(ticks -> Foreseen.atSpread(hours, ticks))
            .toList(),
        List.copyOf(warnings));
  }

  /** With no trades she would be paid and never filled, and any schedule would seem to hold. */
  private void endDay() {
    CalibratedOn.Span span = calendar.today();
    if (backtest.hasUsableTime() && traded) {
      List<List<Outcome>> whole = backtest.finish();
      days.add(
          new Validation.Day(
              span,
              calibratedOn.overlaps(span.fromNanos(), span.toNanos()),
              earnings(whole::get, true),
              IntStream.rangeClosed(1, book.spreadLevels())
                  .mapToObj(ticks -> earnings(play -> backtest.atSpread(play, ticks), ticks > 1))
                  .toList()));
    } else {
      warnings.add(
          Validation.dateOf(span)
              + " is left out, as it has no "
              + (traded ? "usable quotes" : "trades"));
    }
    traded = false;
  }

  private Earnings earnings(IntFunction<List<Outcome>> ofPlay, boolean asksToImprove) {
    Map<Play, List<Outcome>> batches = new EnumMap<>(Play.class);
    for (Play play : Play.values()) {
      batches.put(play, ofPlay.apply(batches.size()));
    }
    return new Earnings(book, batches, asksToImprove, rivals.count() + 1);
  }

  private Backtest newBacktest() {
    return new Backtest(
        design.model(),
        policies.values().stream()
            .map(policy -> new Backtest.Contender(policy, Payout.of(design.schedule())))
            .toList(),
        terms,
        rivals);
  }

  private void warnOf(Predicate<Validation.Day> applies, String warning) {
    List<String> dates = days.stream().filter(applies).map(Validation.Day::date).toList();
    if (!dates.isEmpty()) {
      warnings.add(warning.formatted(String.join(", ", dates)));
    }
  }
}
