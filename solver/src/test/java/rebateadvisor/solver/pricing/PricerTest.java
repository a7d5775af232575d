package rebateadvisor.solver.pricing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.Leverage;
import rebateadvisor.solver.model.Pricing;
import rebateadvisor.solver.model.VarianceProcess;

class PricerTest {
  private static final long DAY = 86_400_000_000_000L;
  private static final long YEAR = 365 * DAY;
  private static final VarianceProcess LEWIS = new VarianceProcess(4, 0.25, 1, -0.5);
  private static final Leverage ONE = flat(1);
  private static final Leverage SKEWED =
      new Leverage(
          List.of(50.0, 150.0),
          List.of(
              new Leverage.Slice(0, List.of(1.3, 0.7)),
              new Leverage.Slice(YEAR, List.of(1.2, 1.0))));

  private static Leverage flat(double value) {
    return new Leverage(List.of(100.0), List.of(new Leverage.Slice(0, List.of(value))));
  }

  private static Contract call(double strike, long expiry) {
    return new Contract(Contract.Type.CALL, strike, expiry, null, null);
  }

  private static Contract put(double strike, long expiry) {
    return new Contract(Contract.Type.PUT, strike, expiry, null, null);
  }

  /** With a rate of 1% and a dividend of 2%, under the simplest model that has these parts. */
  private static OptionValue value(
      Contract contract, double spot, double variance, VarianceProcess process, Leverage leverage) {
    Pricing.Kind kind =
        process == null
            ? Pricing.Kind.BLACK_SCHOLES
            : leverage == null ? Pricing.Kind.HESTON : Pricing.Kind.LSV;
    return Pricer.value(
        new Pricing(kind, spot, 0, 0.01, 0.02, variance, process, leverage, Map.of("A", contract)),
        contract);
  }

  private static OptionValue withoutRates(
      Contract contract, double spot, double variance, VarianceProcess process) {
    Pricing.Kind kind = process == null ? Pricing.Kind.BLACK_SCHOLES : Pricing.Kind.HESTON;
    return Pricer.value(
        new Pricing(kind, spot, 0, 0, 0, variance, process, null, Map.of("A", contract)), contract);
  }

  private static void assertGridAgrees(OptionValue grid, OptionValue exact) {
    assertThat(grid.price()).isCloseTo(exact.price(), within(1e-3));
    assertThat(grid.delta()).isCloseTo(exact.delta(), within(1e-4));
    assertThat(grid.vega()).isCloseTo(exact.vega(), withinPercentage(0.1));
  }

  /**
   * Alan Lewis's reference prices (Wilmott forum, thread 90957), as the QuantLib family's
   * testAlanLewisReferencePrices lists them.
   */
  @ParameterizedTest
  @CsvSource({
    "80, 7.958878113256768, 26.774758743998854",
    "90, 12.017966707346305, 20.933349000596710",
    "100, 17.055270961270109, 16.070154917028834",
    "110, 23.017825898442801, 12.132211516709845",
    "120, 29.811026202682472, 9.024913483457836"
  })
  void hestonGivesLewissPrices(double strike, double put, double call) {
    assertThat(value(put(strike, YEAR), 100, 0.04, LEWIS, null).price())
        .isCloseTo(put, within(1e-11));
    assertThat(value(call(strike, YEAR), 100, 0.04, LEWIS, null).price())
        .isCloseTo(call, within(1e-11));
  }

  /**
   * QuantLib's testKahlJaeckelCase: ten years, far from the Feller condition, where a logarithm on
   * the wrong branch shows.
   */
  @Test
  void hestonGivesTheKahlJaeckelPrice() {
    assertThat(
            withoutRates(call(200, 10 * YEAR), 100, 0.16, new VarianceProcess(1, 0.16, 2, -0.8))
                .price())
        .isCloseTo(4.95212, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({
    "0, 100, 31536000",
    "1e-10, 120, 31536000",
    "0, 101, 86400",
    "0, 100.01, 5",
    "0, 110, 60"
  })
  void hestonWithNoVolOfVolIsBlackScholes(double volOfVol, double strike, long seconds) {
    Contract call = call(strike, seconds * 1_000_000_000L);
    OptionValue heston = value(call, 100, 0.04, new VarianceProcess(2, 0.04, volOfVol, -0.5), null);
    OptionValue black = value(call, 100, 0.04, null, null);
    assertThat(heston.price()).isCloseTo(black.price(), within(1e-9));
    assertThat(heston.delta()).isCloseTo(black.delta(), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "80, 365, 0.04, 4, 0.25, 1, -0.5",
    "120, 365, 0.04, 4, 0.25, 1, -0.5",
    "100, 365, 0.0175, 1.5768, 0.0398, 0.5751, -0.5711",
    "100.5, 1, 0.0484, 3, 0.04, 1.5, -0.7",
    "95, 30, 0.09, 2, 0.02, 1, -0.9",
    "110, 730, 0.04, 1, 0.06, 0.4, 0.5"
  })
  void lsvWithLeverageOneIsHeston(
      double strike, int days, double variance, double kappa, double theta, double xi, double rho) {
    VarianceProcess process = new VarianceProcess(kappa, theta, xi, rho);
    Contract contract = strike < 100 ? put(strike, days * DAY) : call(strike, days * DAY);
    assertGridAgrees(
        value(contract, 100, variance, process, ONE),
        value(contract, 100, variance, process, null));
  }

  @Test
  void aConstantLeverageScalesHestonsVariance() {
    OptionValue scaled =
        value(call(105, YEAR), 100, 0.01, new VarianceProcess(4, 0.0625, 0.5, -0.5), null);
    assertGridAgrees(
        value(call(105, YEAR), 100, 0.04, LEWIS, flat(0.5)),
        new OptionValue(scaled.price(), scaled.delta(), scaled.vega() / 4, null));
  }

  @ParameterizedTest
  @CsvSource({"90, 0.04", "100, 0.09", "115, 0.01"})
  void lsvWithNoVolOfVolIsBlackScholesAtTheMeanVariance(double strike, double longVariance) {
    double remembered = (1 - Math.exp(-2)) / 2;
    OptionValue black =
        value(
            call(strike, YEAR), 100, longVariance + (0.04 - longVariance) * remembered, null, null);
    assertGridAgrees(
        value(call(strike, YEAR), 100, 0.04, new VarianceProcess(2, longVariance, 0, 0), ONE),
        new OptionValue(black.price(), black.delta(), black.vega() * remembered, null));
  }

  /**
   * The variance falls as the leverage rises, so reading the slices backward would give another
   * price.
   */
  @Test
  void leverageIsReadForwardInTime() {
    Leverage rising =
        new Leverage(
            List.of(100.0),
            List.of(new Leverage.Slice(0, List.of(0.5)), new Leverage.Slice(YEAR, List.of(1.5))));
    double total =
        IntStream.range(0, 10_000)
            .mapToDouble(i -> (i + 0.5) / 10_000)
            .map(t -> (0.5 + t) * (0.5 + t) * (0.02 + 0.07 * Math.exp(-2 * t)))
            .average()
            .orElseThrow();
    assertThat(value(put(95, YEAR), 100, 0.09, new VarianceProcess(2, 0.02, 0, 0), rising).price())
        .isCloseTo(value(put(95, YEAR), 100, total, null, null).price(), within(1e-3));
  }

  /** With σ = (S + 100)/2S and no rates, S + 100 is lognormal at half the volatility. */
  @Test
  void leverageBySpotGivesTheDisplacedDiffusion() {
    List<Double> spots = IntStream.range(20, 400).mapToObj(spot -> (double) spot).toList();
    Leverage displaced =
        new Leverage(
            spots,
            List.of(
                new Leverage.Slice(
                    0, spots.stream().map(spot -> (spot + 100) / (2 * spot)).toList())));
    Contract put = put(85, YEAR);
    OptionValue grid =
        Pricer.value(
            new Pricing(
                Pricing.Kind.LSV,
                100,
                0,
                0,
                0,
                0.04,
                new VarianceProcess(1e-6, 0.04, 0, 0),
                displaced,
                Map.of("A", put)),
            put);
    OptionValue black = withoutRates(put(185, YEAR), 200, 0.01, null);
    assertGridAgrees(grid, new OptionValue(black.price(), black.delta(), black.vega() / 4, null));
  }

  @ParameterizedTest
  @EnumSource(Pricing.Kind.class)
  void greeksAreTheSlopesOfBumpedPrices(Pricing.Kind kind) {
    boolean grid = kind == Pricing.Kind.LSV;
    double bump = grid ? 5e-3 : 1e-5;
    double percent = grid ? 0.1 : 1e-5;
    for (Contract contract : List.of(call(105, YEAR / 2), put(92, YEAR / 4))) {
      Pricing pricing =
          new Pricing(
              kind,
              100,
              0,
              0.05,
              kind == Pricing.Kind.BLACK ? 0 : 0.02,
              0.04,
              kind.hasStochasticVariance() ? new VarianceProcess(2, 0.06, 0.5, -0.6) : null,
              grid ? SKEWED : null,
              Map.of("A", contract));
      DoubleBinaryOperator price =
          (spot, variance) -> Pricer.revalue(pricing, spot, variance, 0).values().get("A").price();
      OptionValue value = Pricer.value(pricing, contract);
      double up = 1 + bump;
      double down = 1 - bump;
      assertThat(value.delta())
          .isCloseTo(
              (price.applyAsDouble(100 * up, 0.04) - price.applyAsDouble(100 * down, 0.04))
                  / (200 * bump),
              withinPercentage(percent));
      assertThat(value.vega())
          .isCloseTo(
              (price.applyAsDouble(100, 0.04 * up) - price.applyAsDouble(100, 0.04 * down))
                  / (0.08 * bump),
              withinPercentage(percent));
    }
  }

  @Test
  void blackIsBlackScholesWithTheRateAsDividend() {
    Contract put = put(105, YEAR);
    assertThat(
            Pricer.value(
                new Pricing(
                    Pricing.Kind.BLACK, 100, 0, 0.05, 0, 0.04, null, null, Map.of("A", put)),
                put))
        .isEqualTo(
            Pricer.value(
                new Pricing(
                    Pricing.Kind.BLACK_SCHOLES,
                    100,
                    0,
                    0.05,
                    0.05,
                    0.04,
                    null,
                    null,
                    Map.of("A", put)),
                put));
  }

  @ParameterizedTest
  @CsvSource({"CALL, 100, 1, 0.22", "PUT, 70, 30, 0.45", "CALL, 80, 700, 0.1", "PUT, 130, 90, 3"})
  void aQuotedPriceGivesBackItsVolatility(
      Contract.Type type, double strike, int days, double volatility) {
    double price =
        value(new Contract(type, strike, days * DAY, volatility, null), 100, 1, null, null).price();
    assertThat(
            value(new Contract(type, strike, days * DAY, null, price), 100, 1, null, null)
                .volatility())
        .isCloseTo(volatility, within(1e-9));
  }

  /**
   * The paper gives a VIX of 0.22 and deltas of 0.50 and 0.45, but neither the spot nor the option
   * prices that they came from.
   */
  @ParameterizedTest
  @CsvSource({"0.22, 0.46", "0.16, 0.45"})
  void thePapersSecondDeltaNeedsALowerVolatilityThanItsVix(double volatility, double secondDelta) {
    long openToExpiry = 61 * DAY / 48;
    double variance = volatility * volatility;
    double spot = 4225 * Math.exp(-variance * openToExpiry / YEAR / 2);
    assertThat(withoutRates(call(4225, openToExpiry), spot, variance, null).delta())
        .isCloseTo(0.5, within(1e-9));
    assertThat(withoutRates(call(4230, openToExpiry), spot, variance, null).delta())
        .isCloseTo(secondDelta, within(0.005));
  }
}
