package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateAndBacktestTest {
  private static final String EXISTING =
      "margin: 0.000001, existing: {per: contract, touch: 0.01, improve: 0.01}";

  @TempDir Path directory;

  private static JsonNode json(Cli run) throws IOException {
    assertThat(run.exitCode()).as(run.err()).isZero();
    return new ObjectMapper().readTree(run.out());
  }

  private static double value(JsonNode result, String path) {
    return result.requiredAt(path + "/value").doubleValue();
  }

  private static void assertAgreesWithTheSolver(JsonNode result) {
    for (JsonNode schedule : result.get("schedules")) {
      assertThat(value(schedule, "/objective"))
          .isCloseTo(
              schedule.get("solver_value").doubleValue(),
              within(3.5 * schedule.at("/objective/standard_error").doubleValue()));
    }
  }

  @Test
  void simulateComparesThreeSchedulesInMoneyAndAgreesWithTheSolver() throws IOException {
    Path model =
        OneOptionModel.write(
            directory,
            "margin: 0.000001",
            EXISTING,
            "tick: 0.05",
            "tick: 0.05\nmultiplier: 100\nlot_size: 2");
    Cli run =
        Cli.run(
            "simulate",
            model,
            "--paths",
            10_000,
            "--json",
            "--threads",
            1,
            "--spot",
            100,
            "--volatility",
            0.3);

    JsonNode result = json(run);

    assertThat(result.get("schedules").fieldNames())
        .toIterable()
        .containsExactly("none", "existing", "designed");
    assertAgreesWithTheSolver(result);
    assertThat(value(result, "/schedules/existing/rebates_per_hour"))
        .isCloseTo(0.01 * 200 * value(result, "/schedules/existing/fills_per_hour"), within(1e-6));
    assertThat(value(result, "/designed_less_existing/quoted_spread_ticks")).isLessThan(-0.5);
    assertThat(value(result, "/schedules/none/price_moves_per_hour")).isNotZero();
    assertThat(
            Cli.run(
                    "simulate",
                    model,
                    "--paths",
                    10_000,
                    "--json",
                    "--threads",
                    2,
                    "--spot",
                    100,
                    "--volatility",
                    0.3)
                .out())
        .isEqualTo(run.out());
  }

  @Test
  void aMakerWhoIsFreeNotToQuotePullsQuotesUnlessPaidAndStillAgreesWithTheSolver()
      throws IOException {
    Path model =
        OneOptionModel.write(
            directory,
            "margin: 0.000001",
            "margin: 0.000001, free_to_quote: true",
            "running_penalty: 0.02",
            "running_penalty: 0.2",
            "time_steps: 200",
            "time_steps: 2000");

    JsonNode result = json(Cli.run("simulate", model, "--paths", 10_000, "--json"));

    assertThat(value(result, "/designed_less_none/absent_share")).isLessThan(-0.05);
    assertAgreesWithTheSolver(result);
  }

  @Test
  void theTableSaysWhenPricesAreHeldStill() throws IOException {
    assertThat(Cli.run("simulate", OneOptionModel.write(directory), "--paths", 100).out())
        .contains("held still", "designed less none", "Exchange's cost an hour")
        .doesNotContain("existing", "NaN");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "model: black_scholes, volatility: 0.3||0.3000",
        "model: black_scholes|volatility: 0.4|0.4000",
        "model: heston, variance: 0.0625, mean_reversion: 2, long_variance: 0.04, vol_of_vol: 0.5,"
            + " correlation: -0.5||0.2500"
      })
  void pricesFollowTheModelsPricingUnlessFlagsAreGiven(
      String dynamics, @Nullable String ownVolatility, String volatility) throws IOException {
    Path model =
        OneOptionModel.write(
            directory,
            "delta: 0.5",
            "type: call\n    strike: 100\n    " + Objects.toString(ownVolatility, ""),
            "options:",
            "pricing: {spot: 100, as_of: 2024-03-01T15:00:00Z, expiry: 2024-04-01T15:00:00Z, "
                + dynamics
                + "}\noptions:");

    assertThat(Cli.run("simulate", model, "--paths", 100).out())
        .contains("by the model's pricing, from spot 100 at volatility " + volatility);
    assertThat(Cli.run("simulate", model, "--paths", 100, "--spot", 90, "--volatility", 0.1).out())
        .contains("lognormal, from spot 90 at volatility 0.1000");
  }

  @Test
  void aProfileIsSimulatedWithItsOwnPreferences() throws IOException {
    Path model =
        OneOptionModel.write(
            directory, "fees:", "profiles:\n  never-takes: {makers: [MM1], max_take: 0}\nfees:");
    String orders = "/schedules/designed/market_orders_per_hour";

    assertThat(value(json(Cli.run("simulate", model, "--paths", 500, "--json")), orders))
        .isPositive();
    assertThat(
            value(
                json(
                    Cli.run(
                        "simulate", model, "--paths", 500, "--json", "--profile", "never-takes")),
                orders))
        .isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--paths=1|--paths must be 100 or more",
        "--spot=100|must be given together",
        "--spot=100 --volatility=20|write 20% as 0.2",
        "--spot=NaN --volatility=0.2|--spot must be above 0",
        "--threads=0|--threads must be from 1",
        "--profile=bold|--profile must be one of [], but is bold"
      })
  void badFlagsAreRefused(String flags, String message) throws IOException {
    Cli run =
        Cli.run(
            Stream.concat(
                    Stream.of("simulate", OneOptionModel.write(directory)),
                    Arrays.stream(flags.split(" ", -1)))
                .toArray());

    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  @Test
  void backtestReadsRowsAsCalibrateDoesAndPaysForRecordedTime() throws IOException {
    Path model = OneOptionModel.write(directory, "max_take: 2", "max_take: 0");
    Path data =
        Files.writeString(
            directory.resolve("day.csv"),
            """
            ts,symbol,type,bid,bid_size,ask,ask_size,price,size,aggressor
            2024-03-01T15:00:00Z,CALL,quote,10.00,5,10.15,5,,,
            2024-03-01T15:00:10Z,PUT,quote,1.00,5,1.15,5,,,
            2024-03-01T15:00:36Z,CALL,quote,10.10,5,10.25,5,,,
            2024-03-01T15:00:34Z,CALL,trade,,,,,10.00,1,sell
            """);
    Cli run = Cli.run("backtest", model, data, "--json");

    JsonNode result = json(run);

    // 36 s are a hundredth of an hour. She improves both sides for
    // 0.02 a second, and buys at 10.05.
    assertThat(result.get("usable_seconds").doubleValue()).isCloseTo(36, within(1e-9));
    assertThat(result.at("/rows/other_symbol").intValue()).isEqualTo(1);
    assertThat(value(result, "/schedules/designed/quoted_spread_ticks")).isCloseTo(1, within(1e-9));
    assertThat(value(result, "/schedules/designed/rebates_per_hour")).isCloseTo(144, within(1e-9));
    assertThat(value(result, "/schedules/designed/pnl_per_hour"))
        .isCloseTo(144 + 100 * (10.175 - 10.05), within(1e-9));
    assertThat(value(result, "/schedules/none/fills_per_hour")).isZero();
    assertThat(result.at("/schedules/designed/pnl_per_hour/standard_error").isNull()).isTrue();
    assertThat(run.err()).contains("standard errors are rough");
    assertThat(Cli.run("backtest", model, data).out())
        .contains("144.0 ± n/a")
        .doesNotContain("NaN");
  }
}
