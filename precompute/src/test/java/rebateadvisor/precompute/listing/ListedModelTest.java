package rebateadvisor.precompute.listing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.StationaryShares;

class ListedModelTest {
  private static final long NOON = Timestamps.parse("2023-10-23T12:00Z");
  private static final long DAY = TimeUnit.DAYS.toNanos(1);

  /** A and B move by themselves: A widens at 1 a second and narrows at 3, B at 2 and 2. */
  private static final String YAML =
      """
      book: X
      tick: 0.05
      spread_levels: 2
      options:
        - symbol: A
          delta: 0.2
          expires: 2023-10-23T20:00Z
          fill_rates: {bid: {touch: [0, 0], improve: [1, 1]}, ask: {touch: [0, 0], improve: [1, 1]}}
        - symbol: B
          delta: 0.6
          expires: 2023-10-24T20:00Z
          fill_rates: {bid: {touch: [0, 0], improve: [5, 5]}, ask: {touch: [0, 0], improve: [5, 5]}}
      maker: {horizon_seconds: 1, delta: {limit: 3, running_penalty: 0.1, terminal_penalty: 0.1}, max_take: 1, take_rate: 1}
      fees: {per_contract: 0, per_order: 0}
      rebate: {target_rate: [0, 0.01], overrides: [{symbol: A, target_rate: [0, 0.02]}]}
      spread_jumps:
        "1,1": {"2,1": 1, "1,2": 2}
        "1,2": {"2,2": 1, "1,1": 2}
        "2,1": {"1,1": 3, "2,2": 2}
        "2,2": {"1,2": 3, "2,1": 2}
      """;

  private static final Model BASE = ModelFile.parse(YAML, "test");

  private static Event.Listing listing(String symbol, double delta) {
    return new Event.Listing(NOON, "X", symbol, delta, null);
  }

  private static ListedModel list(Model base, long fromNanos, Event.Listing... listings) {
    return ListedModel.of(base, List.of(listings), fromNanos, ZoneOffset.UTC, List::of);
  }

  private static double improveRate(Model model, int option) {
    return model.fillRate(new Cell(option, Side.BID, 2)).improvePerSecond();
  }

  /** The distances are 0.1 + 1 and 0.1 + 3, so the weights are 3.1 and 1.1 in 4.2. */
  @Test
  void aSeriesBorrowsByInverseDistanceAndTheOthersKeepTheirOwn() {
    Model model = list(BASE, NOON, listing("C", 0.3)).model();

    assertThat(improveRate(model, 2)).isCloseTo((3.1 + 5 * 1.1) / 4.2, within(1e-5));
    assertThat(model.fillRates().subList(0, 8)).isEqualTo(BASE.fillRates());
    assertThat(model.book().options())
        .extracting(option -> option.listing().borrowedRates())
        .containsExactly(false, false, true);
    StationaryShares shares = StationaryShares.of(model);
    assertThat(shares.share(0, 2)).isCloseTo(0.25, within(1e-9));
    assertThat(shares.share(2, 2)).isCloseTo((3.1 + 2 * 1.1) / (4 * 4.2), within(1e-5));
  }

  @Test
  void ofTwoEquallyNearInDeltaTheNearerInExpiryWeighsMore() {
    assertThat(
            improveRate(
                list(BASE, NOON, new Event.Listing(NOON, "X", "C", 0.4, NOON + DAY / 3)).model(),
                2))
        .isLessThan(2.8);
    assertThat(
            improveRate(
                list(BASE, NOON, new Event.Listing(NOON, "X", "C", 0.4, NOON + 2 * DAY)).model(),
                2))
        .isGreaterThan(3.2);
  }

  @Test
  void aBorrowerLendsOnlyIfNoOptionHasRatesOfItsOwn() {
    Model once = list(BASE, NOON, listing("C", 0.3)).model();

    assertThat(improveRate(list(once, NOON, listing("D", 0.3)).model(), 3))
        .isEqualTo(improveRate(once, 2));
    Model alone = list(once, NOON + 2 * DAY).model();
    assertThat(improveRate(list(alone, NOON, listing("D", -0.9)).model(), 1))
        .isEqualTo(improveRate(once, 2));
  }

  @Test
  void anExpiredOptionLeavesWithItsOverrideButTheLastOnesStay() {
    Model model = list(BASE, NOON + DAY / 3).model();

    assertThat(model.book().options()).extracting(Option::symbol).containsExactly("B");
    assertThat(((SpreadJumps) model.spreads()).exitRates()).containsExactly(2, 2);
    assertThat(model.book().rebate().kind().overrides()).isEmpty();
    assertThat(list(BASE, NOON + 2 * DAY).model()).isEqualTo(BASE);
  }

  @Test
  void contractTermsGiveTheDeltaThatTheModelFileWould() {
    String priced =
        YAML.replace("delta: 0.2\n    expires", "type: call\n    strike: 100\n    expiry")
            + "pricing: {model: black, spot: 100, as_of: 2023-10-23T12:00Z, volatility: 0.2}";
    Event.Listing put =
        new Event.Listing(
            NOON, "X", "C", null, null, Contract.Type.PUT, 100.0, NOON + DAY / 3, null);

    List<Option> options =
        list(ModelFile.parse(priced, "test"), NOON, put).model().book().options();

    assertThat(options.get(2).delta())
        .isEqualByComparingTo(options.get(0).delta().subtract(BigDecimal.ONE));
    assertThat(list(BASE, NOON, put).refused())
        .containsEntry("C", "it needs a delta, as the book's model has no pricing block");
  }

  @Test
  void aListingThatContradictsItselfIsLeftOutAlone() {
    ListedModel listed =
        list(
            BASE,
            NOON,
            listing("X231024P00100000", 0.5),
            listing("X231020C00100000", 0.5),
            new Event.Listing(NOON, "X", "X231024C00100000", 0.5, NOON + 30 * DAY),
            listing("a|b", 0.5),
            listing("C", 0.5));

    assertThat(listed.joined()).isOne();
    assertThat(listed.refused()).hasSize(4);
    assertThat(listed.refused().toString())
        .contains("wrong sign", "it expired", "not what its symbol says");
  }

  @Test
  void anyRunOfListingsGivesAModelThatSolvesWithRatesBetweenItsLenders() {
    SplittableRandom random = new SplittableRandom(14);
    Model model = BASE;
    for (int day = 0; day < 12; day++) {
      long nowNanos = NOON + day * DAY;
      model =
          list(
                  model,
                  nowNanos,
                  IntStream.range(0, random.nextInt(day < 6 ? 3 : 20))
                      .mapToObj(
                          number ->
                              new Event.Listing(
                                  nowNanos,
                                  "X",
                                  nowNanos + "-" + number,
                                  random.nextInt(-10, 11) / 10.0,
                                  nowNanos + random.nextInt(1, 3) * DAY))
                      .toArray(Event.Listing[]::new))
              .model();

      assertThat(model.fillRates())
          .allSatisfy(rate -> assertThat(rate.improvePerSecond()).isBetween(1.0, 5.0));
      assertThat(RebateDesigner.design(model, 1).failure()).isEmpty();
    }
    assertThat(model.averaged()).isTrue();
  }
}
