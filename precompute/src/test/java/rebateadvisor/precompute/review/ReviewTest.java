package rebateadvisor.precompute.review;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;

class ReviewTest {
  private static final long START_SECONDS = 1_700_000_000;
  private static final long CENT_NANOS = 10_000_000;
  private static final int PILOTS = 200;

  private static long nanos(long seconds) {
    return (START_SECONDS + seconds) * 1_000_000_000;
  }

  private static Event quote(long seconds, String symbol, long spreadCents, double size) {
    return new Event.Quote(
        nanos(seconds), symbol, 1000 * CENT_NANOS, size, (1000 + spreadCents) * CENT_NANOS, size);
  }

  private static Event trade(long seconds, String symbol, long cents, double size) {
    return new Event.Trade(nanos(seconds), symbol, cents * CENT_NANOS, size, null);
  }

  private static Review review(Set<String> control, Event... events) {
    Function<Set<String>, MarketTally> without =
        leftOut -> {
          MarketTally tally =
              new MarketTally(
                  nanos(0),
                  control.stream()
                      .filter(symbol -> !leftOut.contains(symbol))
                      .collect(Collectors.toSet()),
                  Duration.ofMinutes(5),
                  symbol -> symbol.equals("A") ? 100 : 20);
          Stream.of(events).forEach(event -> tally.accept(event, leftOut));
          return tally;
        };
    return Review.of(without.apply(Set.of()), without);
  }

  @Test
  void theMeasuresAreTheSumsByHand() {
    Review review =
        review(
            Set.of("C"),
            quote(-100, "A", 10, 4),
            quote(-100, "C", 20, 1),
            trade(-90, "A", 1000, 3),
            trade(-80, "A", 1004, 1),
            quote(-25, "A", 30, 8),
            quote(50, "A", 4, 10),
            quote(50, "C", 24, 1),
            trade(60, "A", 1004, 5),
            quote(100, "A", 4, 10));

    assertThat(
            MarketMeasure.REPORTED.stream()
                .mapToDouble(measure -> review.mean(false, measure))
                .toArray())
        .containsExactly(new double[] {0.15, 5, 0.08, 144}, within(1e-9));
    assertThat(
            MarketMeasure.REPORTED.stream()
                .mapToDouble(measure -> review.mean(true, measure))
                .toArray())
        .containsExactly(new double[] {0.17, 9, 0.04, 180}, within(1e-9));
    assertThat(review.effect(MarketMeasure.QUOTED_SPREAD).value())
        .as("the control widened as much")
        .isCloseTo(0, within(1e-12));
  }

  @Test
  void silencesHaltsAndCrossedQuotesCountForNothing() {
    Review review =
        review(
            Set.of(),
            quote(-5_000, "A", 90, 1),
            quote(-40, "A", 10, 1),
            quote(-30, "A", -5, 1),
            quote(-20, "A", 50, 1),
            new Event.Status(nanos(-20), "A", TradingState.HALTED),
            new Event.Status(nanos(0), "A", TradingState.OPEN),
            quote(0, "A", 5, 1),
            quote(10, "A", 5, 1));

    assertThat(review.mean(false, MarketMeasure.QUOTED_SPREAD)).isCloseTo(0.1, within(1e-12));
    assertThat(review.mean(true, MarketMeasure.EFFECTIVE_SPREAD)).isNaN();
  }

  /**
   * Four programme strikes and four of a control. The whole market, each group and each day have
   * shocks of their own, which outweigh a strike's.
   */
  private static Review pilot(Random random, int days, int effectCents) {
    List<Event> events = new ArrayList<>();
    int steps = days == 1 ? 300 : 30;
    double[] shocks = new double[3];
    for (int day = -days; day < days; day++) {
      double ofDay = days == 1 ? 0 : 3 * random.nextGaussian();
      long open = days == 1 ? 20L * steps * day : 86_400L * day;
      for (int step = 0; step < steps; step++) {
        Arrays.setAll(shocks, index -> 0.8 * shocks[index] + 3 * random.nextGaussian());
        for (int strike = 0; strike < 8; strike++) {
          double own = strike < 4 ? shocks[1] + ofDay + (day < 0 ? 0 : effectCents) : shocks[2];
          events.add(
              quote(
                  open + 20L * step,
                  "S" + strike,
                  Math.round(80 + (day < 0 ? 0 : 7) + shocks[0] + own + random.nextGaussian()),
                  1));
        }
      }
    }
    return review(Set.of("S4", "S5", "S6", "S7"), events.toArray(Event[]::new));
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "1, -8", "5, 0", "5, -8"})
  void theIntervalCoversTheTrueEffectWhenStrikesMoveTogether(int days, int effectCents) {
    Random random = new Random(100L * days + effectCents);
    List<MeasuredEffect> effects =
        Stream.generate(() -> pilot(random, days, effectCents).effect(MarketMeasure.QUOTED_SPREAD))
            .limit(PILOTS)
            .toList();

    long covered =
        effects.stream()
            .filter(
                effect ->
                    effect.low() <= effectCents / 100.0 && effectCents / 100.0 <= effect.high())
            .count();

    assertThat((double) covered / PILOTS).isBetween(0.90, 0.99);
    assertThat(effects.stream().filter(MeasuredEffect::isClear).count() > PILOTS / 2)
        .isEqualTo(effectCents != 0);
  }

  @Test
  void listingsAndExpiriesMakeNoEffect() {
    Review review =
        review(
            Set.of("C", "NEW CONTROL"),
            quote(-100, "A", 20, 1),
            quote(-100, "B", 20, 1),
            quote(-100, "C", 20, 1),
            quote(-100, "EXPIRES", 200, 1),
            new Event.Status(nanos(-10), "EXPIRES", TradingState.CLOSED),
            quote(0, "A", 15, 1),
            quote(0, "B", 15, 1),
            quote(20, "LISTED", 900, 1),
            quote(20, "NEW CONTROL", 900, 1),
            quote(100, "A", 15, 1));

    assertThat(review.unsteady()).containsExactly("EXPIRES", "LISTED", "NEW CONTROL");
    assertThat(review.effect(MarketMeasure.QUOTED_SPREAD).value()).isCloseTo(-0.05, within(1e-12));
    assertThat(review.effect(MarketMeasure.SPREAD_TICKS).value())
        .as("five ticks of A, and one of B")
        .isCloseTo(-3, within(1e-9));
  }

  @Test
  void withNoOptionInBothPeriodsNothingIsClaimed() {
    Review review =
        review(
            Set.of(),
            quote(-100, "OLD", 20, 1),
            new Event.Status(nanos(0), "OLD", TradingState.CLOSED),
            quote(0, "NEW", 5, 1),
            quote(100, "NEW", 5, 1));

    assertThat(review.effect(MarketMeasure.QUOTED_SPREAD).value()).isNaN();
  }
}
