package rebateadvisor.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.simulation.MarketSimulator;

/** From simulated days to a filing and a validation, at the command line. */
class PayableCommandsTest {
  private static final double DAY_SECONDS = 86_400;

  @TempDir Path directory;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }

  /** Simulated options move apart, so offsetting positions in two would drown a day's earnings. */
  private static String oneOption(String loss) {
    return Fixtures.payable(loss)
        .replaceAll("(?s)  - symbol: " + Fixtures.PUT + ".*?maker:", "maker:")
        .replaceAll(
            "(?s)spread_jumps:.*", "spread_jumps: {1: {2: 0.3}, 2: {1: 0.1, 3: 0.1}, 3: {2: 0.2}}");
  }

  /** Three hours of a market. */
  private Path day(int number, String market) throws IOException {
    StringBuilder lines = new StringBuilder();
    new MarketSimulator(
            ModelFile.parse(market, "market"), number, Fixtures.nanos(number * DAY_SECONDS))
        .runUntil(
            Fixtures.nanos(number * DAY_SECONDS + 10_800),
            event -> lines.append(new String(EventJson.write(event), UTF_8)).append('\n'));
    return write("day" + number + ".jsonl", lines.toString());
  }

  private static JsonNode json(Object... args) {
    Cli run = Cli.run(args);
    assertThat(run.exitCode()).as(run.err()).isZero();
    return Fixtures.json(run.out().getBytes(UTF_8));
  }

  @Test
  void aCalibratedScheduleHoldsOnALikeDayAndFailsOnAToxicOne() throws IOException {
    Path model = directory.resolve("model.yaml");
    Path markouts = directory.resolve("markouts.csv");
    Path monday = day(0, oneOption("0.05"));
    Cli calibrated =
        Cli.run(
            "calibrate",
            write("book.yaml", oneOption("0.05")),
            monday,
            "--out",
            model,
            "--markouts",
            markouts);

    JsonNode result =
        json(
            "validate",
            model,
            monday,
            day(1, oneOption("0.05")),
            day(2, oneOption("0.3")),
            "--json");

    assertThat(calibrated.err()).isEmpty();
    assertThat(Files.readAllLines(markouts))
        .hasSize(13)
        .first()
        .asString()
        .startsWith("symbol,side,regime,spread_ticks,seconds,fills,marked_fills,markout_sum,");
    assertThat(result.get("days"))
        .map(
            day ->
                day.get("date").asText()
                    + " "
                    + day.get("in_sample")
                    + " "
                    + day.get("held")
                    + " "
                    + day.get("clear"))
        .containsExactly(
            "2023-10-23 true true true",
            "2023-10-24 false true true",
            "2023-10-25 false false true");
    assertThat(result.get("held").asBoolean()).isFalse();
    assertThat(result.get("warnings"))
        .singleElement()
        .asString()
        .contains("calibrated on 2023-10-23");
    JsonNode like = result.at("/days/1");
    for (String key : List.of("cost", "fills")) {
      assertThat(like.at("/" + key + "/value").asDouble())
          .isCloseTo(like.at("/" + key + "/foreseen").asDouble(), withinPercentage(8));
      assertThat(
              like.get("spreads")
                  .valueStream()
                  .mapToDouble(spread -> spread.at("/" + key + "/value").asDouble())
                  .sum())
          .isCloseTo(like.at("/" + key + "/value").asDouble(), withinPercentage(1e-7));
    }
    assertThat(like.at("/over_touch/value").asDouble())
        .isCloseTo(
            like.at("/over_touch/foreseen").asDouble(),
            within(4 * like.at("/over_touch/standard_error").asDouble()));
  }

  @Test
  void anHourOfOverpayingIsNamedAndFiveMakersCostNoMore() throws IOException {
    Path day = day(0, oneOption("0.05"));
    String[] window = {"--from=2023-10-23T14:00Z", "--to=2023-10-23T15:00Z"};
    String generous =
        oneOption("0.05").replace("payable: true", "payable: true, target_rate: [0.1, 0.1, 0.1]");

    JsonNode one =
        json("validate", write("model.yaml", generous), day, window[0], window[1], "--json");
    JsonNode five =
        json(
            "validate",
            directory.resolve("model.yaml"),
            day,
            window[0],
            window[1],
            "--json",
            "--makers=5");

    ToDoubleFunction<String> figure = key -> one.at("/all_days/" + key + "/value").asDouble();
    assertThat(one.at("/all_days/hours").asDouble()).isBetween(0.98, 1.0);
    assertThat(figure.applyAsDouble("penalty")).isPositive();
    assertThat(figure.applyAsDouble("over_not_quoting_after_penalty"))
        .isCloseTo(
            figure.applyAsDouble("over_not_quoting") - figure.applyAsDouble("penalty"),
            withinPercentage(1e-7));
    assertThat(figure.applyAsDouble("ticks_saved"))
        .isCloseTo(one.at("/all_days/ticks_saved/foreseen").asDouble(), withinPercentage(15));
    assertThat(figure.applyAsDouble("cost_per_tick"))
        .isCloseTo(
            figure.applyAsDouble("cost") / figure.applyAsDouble("ticks_saved"),
            withinPercentage(1e-7));
    assertThat(one.get("conclusion").asText()).contains("over three times her loss");
    assertThat(five.at("/all_days/cost/value").asDouble())
        .isCloseTo(figure.applyAsDouble("cost"), withinPercentage(20));
    assertThat(Cli.run("validate", directory.resolve("model.yaml"), day, "--makers=51").err())
        .contains("--makers must");
    assertThat(
            Cli.run("validate", directory.resolve("model.yaml"), day, "--to=2020-01-01T00:00Z")
                .err())
        .contains("leave out all of it");
  }

  @Test
  void aDayWithoutTradesIsNoEvidence() throws IOException {
    Path quotes =
        day(
            0,
            Fixtures.PAYABLE_MODEL.replaceAll(
                "\\{touch: \\[0.04.*", "{touch: [0, 0, 0], improve: [0, 0, 0]}"));
    Path model = write("model.yaml", Fixtures.PAYABLE_MODEL);

    Cli alone = Cli.run("validate", model, quotes);
    Cli beside = Cli.run("validate", model, quotes, day(1, Fixtures.PAYABLE_MODEL));

    assertThat(alone.exitCode()).isEqualTo(2);
    assertThat(alone.err()).contains("must have a day with trades");
    assertThat(beside.out()).contains("held on 1 of 1 days");
    assertThat(beside.err())
        .containsPattern("quotes but no trades .* from 2023-10-23T13:30:00Z .* left out")
        .contains("has no calibrated_on");
  }

  @Test
  void aBookWithoutARequoteTimeSaysWhatItLeavesOut() throws IOException {
    Path book = write("book.yaml", Fixtures.MODEL);
    Path model = directory.resolve("model.yaml");

    assertThat(Cli.run("calibrate", book, day(0, Fixtures.MODEL), "--out", model).err())
        .contains("note: without maker.requote_seconds");
    assertThat(model)
        .content()
        .doesNotContain("adverse_selection", "day_variation", "markout_basis");
    assertThat(
            Cli.run(
                    "calibrate",
                    book,
                    model,
                    "--out",
                    book,
                    "--markouts",
                    directory.resolve("m.csv"))
                .err())
        .contains("maker.requote_seconds must be given for --markouts");
  }

  @Test
  void theFilingPaysWhatTheTablesDoAtEveryDelta() throws IOException {
    String yaml =
        Fixtures.PAYABLE_MODEL.replace("multiplier: 100", "multiplier: 100\nlot_size: 10");
    Design design = Fixtures.design(yaml);
    Cli solved = Cli.run("solve", write("model.yaml", yaml), "--out", directory.resolve("tables"));

    List<String[]> lines =
        Cli.run("export", directory.resolve("tables"), "schedule", "--filing")
            .out()
            .lines()
            .skip(1)
            .map(line -> line.split(",", -1))
            .toList();

    assertThat(solved.out().strip()).endsWith("Verdict       payable");
    for (Cell cell : design.model().book().cells()) {
      String key =
          design.model().book().options().get(cell.option()).symbol()
              + cell.side().label()
              + cell.spreadTicks();
      for (double delta = -4.01; delta < 4; delta += 0.05) {
        double contracts = 10 * delta;
        RebateRow row = design.anyRow(cell, design.grid().place(new double[2], delta).node());
        double filed =
            lines.stream()
                .filter(
                    line ->
                        (line[0] + line[1] + line[2]).startsWith(key)
                            && (line[4].isEmpty() || Double.parseDouble(line[4]) < contracts)
                            && (line[5].isEmpty() || contracts < Double.parseDouble(line[5])))
                .mapToDouble(line -> Double.parseDouble(line[cell.spreadTicks() == 1 ? 7 : 6]))
                .sum();
        assertThat(filed)
            .isCloseTo(row == null ? 0 : row.improveRebate() * 3600 * 1000, within(1e-6));
      }
    }
  }

  @Test
  void lossesTypedInTicksAreWarnedOf() throws IOException {
    assertThat(
            Cli.run(
                    "solve",
                    write("model.yaml", oneOption("1.6")),
                    "--out",
                    directory.resolve("tables"))
                .err())
        .contains("price points, not ticks");
  }

  @Test
  void thePapersScheduleIsNotPayableAndCannotBeFiled() throws IOException {
    JsonNode solved =
        json(
            "solve",
            write("model.yaml", Fixtures.MODEL),
            "--out",
            directory.resolve("tables"),
            "--json");

    Cli filed = Cli.run("export", directory.resolve("tables"), "schedule", "--filing");

    assertThat(solved.get("payable").asBoolean()).isFalse();
    assertThat(solved.get("not_payable_because").toString())
        .contains("it charges her", "lock her own market", "no tiers");
    assertThat(filed.exitCode()).isEqualTo(2);
    assertThat(filed.out()).isEmpty();
    assertThat(filed.err()).contains("must be payable to be filed");
  }

  @Test
  void anHoursCostIsOneFigureInEveryCommand() throws IOException {
    Path model =
        write(
            "model.yaml",
            Files.readString(Path.of("../examples/exchange.yaml"))
                .replace("rebate:", "rebate:\n  payable: true"));

    JsonNode audit = json("audit", model, "--json");
    JsonNode simulated =
        json("simulate", model, "--json", "--paths", 100, "--hours", 200).get("schedules");

    double cost = audit.at("/designed/rebates_per_hour").asDouble();
    assertThat(
            json("solve", model, "--out", directory.resolve("tables"), "--json")
                .at("/cost/rebates_per_hour")
                .asDouble())
        .isEqualTo(cost);
    assertThat(json("optimise", model, "--json").findValues("rebates_per_hour"))
        .map(JsonNode::asDouble)
        .contains(cost);
    for (String path :
        List.of(
            "/designed/rebates_per_hour",
            "/existing/rebates_per_hour",
            "/existing/quoted_spread_ticks")) {
      assertThat(simulated.at(path + "/value").asDouble())
          .as(path)
          .isCloseTo(
              audit.at(path).asDouble(),
              within(4 * simulated.at(path + "/standard_error").asDouble()));
    }
  }

  @Test
  void theExampleIsTheExampleBookCalibratedAndIsPayable() {
    Model model = ModelFile.read(Path.of("../examples/payable.yaml"));

    assertThat(model.book().rebate())
        .isEqualTo(ModelFile.readBook(Path.of("../examples/book.yaml")).rebate());
    assertThat(RebateDesigner.design(model, 1).whyNotPayable()).isEmpty();
  }

  @Test
  void theJsonOfASolveHasEveryWarningOfStderr() throws IOException {

    Cli lossless =
        Cli.run(
            "solve",
            write(
                "lossless.yaml",
                Fixtures.MODEL.replaceFirst("(?m)^rebate:.*(\\n +.*)*", "rebate: {payable: true}")),
            "--out",
            directory.resolve("tables"),
            "--json");

    assertThat(lossless.err()).contains("no adverse selection");
    assertThat(
            Fixtures.json(lossless.out().getBytes(UTF_8))
                .get("warnings")
                .valueStream()
                .map(each -> "warning: " + each.asText()))
        .containsExactlyElementsOf(lossless.err().lines().toList());
  }
}
