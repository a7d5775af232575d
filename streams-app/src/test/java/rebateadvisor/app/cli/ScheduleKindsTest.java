package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.DesignSummary;
import rebateadvisor.solver.design.ScheduleCost;

class ScheduleKindsTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "constant: true",
        "lift: least",
        "band: 3\n  constant: true\n  lift: uniform",
        "tiers: 4\n  lift: least\n  free_to_quote: true\n  two_tick: one_side"
      })
  @Tag("slow")
  void eachKindVerifiesOnSpxw(String keys) throws IOException {
    DesignSummary summary = smallSpxw(keys).summary();

    assertThat(summary.rows()).isPositive();
    assertThat(summary.offTargetNodes()).isZero();
  }

  @Test
  void solvesAndPublishesTiers() throws IOException {
    Path model =
        model(
            "tiers: [-0.5, 1], lift: least, band: {to: 1}, free_to_quote: true,"
                + " overrides: [{symbol: CALL, side: ask, delta: {from: -2}, target_rate: 0.5}]");
    Path tables = directory.resolve("tables");

    assertThat(Cli.run("solve", model, "--out", tables).out())
        .contains(
            "3 tiers with edges at -0.5, 1; least lift; band up to 1",
            "Extra cost",
            " 0 off target");
    assertThat(Cli.run("solve", model, "--out", tables, "--json").out())
        .contains("\"tier_edges\":[-0.5,1.0]", "cost_by_delta");
    assertThat(Cli.run("export", tables, "schedule").out())
        .startsWith(
            "symbol,side,spread_ticks,delta_from,delta_to,target,improve_rebate,touch_rebate,"
                + "improve_per_contract,touch_per_contract\n")
        .contains(
            "CALL,bid,3,,1,improve,0.02,0.019999,0,0\n",
            "CALL,bid,3,1.5,,free,0.02,0.02,0,0\n",
            "CALL,ask,1,,1,touch,,0.5,,0\n")
        .doesNotContainPattern("\\d{8}");
    assertThat(Cli.run("export", tables, "rebates").out()).contains("CALL,bid,2,1.5,free,");
    assertThat(ModelFile.parse(Cli.run("export", tables, "model").out(), "export"))
        .isEqualTo(ModelFile.read(model));
  }

  @Test
  void onlyAShortScheduleIsPublishedForAMakerWithAVegaLimit() throws IOException {
    String yaml =
        Fixtures.MODEL
            .replace("delta: 0.5\n", "delta: 0.5\n    vega: 1\n")
            .replace("delta: -0.25\n", "delta: -0.25\n    vega: 1\n")
            .replace(
                "max_take:",
                "vega: {limit: 4, running_penalty: 0.05, terminal_penalty: 0.1}\n  max_take:");
    Path tables = directory.resolve("tables");

    Cli refused = Cli.run("export", Fixtures.tables(yaml, tables), "schedule");
    Fixtures.tables(
        yaml.replace("0.02]}\nspread", "0.02], constant: true}\nspread") + Fixtures.ROSTER, tables);

    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains("depends on vega");
    assertThat(Cli.run("export", tables, "schedule", "--profile", "cautious").out())
        .hasLineCount(1 + 2 * 2 * 3);
  }

  @Test
  @Tag("slow")
  void chosenTiersDoNotLureHerIntoADearOne() throws IOException {
    double chosen = ScheduleCost.of(smallSpxw("tiers: 5\n  lift: least")).rebatesPerHour();
    double luring =
        ScheduleCost.of(smallSpxw("tiers: [-0.1, 0, 0.05, 0.15]\n  lift: least")).rebatesPerHour();
    double byDelta = ScheduleCost.of(smallSpxw("lift: least")).rebatesPerHour();

    assertThat(chosen).isBetween(byDelta, 1.5 * byDelta).isLessThan(luring / 10);
  }

  @Test
  void settlesWhenFillsFarOutrunHedgesAndRefusesWhatNeverSettles() throws IOException {
    Path tables = directory.resolve("tables");

    assertThat(Cli.run("solve", busy("lift: least", 4, 0.1), "--out", tables).out())
        .contains(" 0 off target");
    Cli refused =
        Cli.run("solve", busy("constant: true, free_to_quote: true", 8, 0.01), "--out", tables);
    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains("one.yaml: the schedule does not settle");
  }

  @Test
  void defaultsLeaveTheVersionAlone() throws IOException {
    String version = ModelVersion.of(ModelFile.read(OneOptionModel.write(directory)));

    assertThat(ModelVersion.of(ModelFile.read(model("constant: false, lift: none, overrides: []"))))
        .isEqualTo(version);
    assertThat(ModelVersion.of(ModelFile.read(model("band: 1")))).isNotEqualTo(version);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "constant: true, tiers: 3 | tiers must be left out of a constant schedule",
        "constant: true, two_tick: one_side | constant must be left out with two_tick",
        "tiers: 0 | tiers must number from 1 to 50, but is 0",
        "tiers: [1, 1] | tiers must have rising edges",
        "band: -1 | rebate.band must be a number of 0 or more",
        "band: {from: 1, to: 0} | from must be at most to",
        "lift: true | rebate.lift must be none or least or uniform",
        "payable: maybe | rebate.payable must be true or false",
        "overrides: [{symbol: PUT, target_rate: 1}] | symbol must be one of the book's options",
        "overrides: [{target_rate: [1, 2]}] | a list of 3"
      })
  void refusesByFileAndLine(String keys, String cause) throws IOException {
    Cli solved = Cli.run("solve", model(keys), "--out", directory.resolve("tables"));

    assertThat(solved.exitCode()).isEqualTo(2);
    assertThat(solved.err()).contains("one.yaml:17", cause);
  }

  private static Design smallSpxw(String keys) throws IOException {
    return Fixtures.design(
        Files.readString(Path.of("../examples/spxw.yaml"))
            .replace("margin: 0.000001", keys)
            .replace("limit: 15", "limit: 5")
            .replace("horizon_seconds: 10", "horizon_seconds: 2")
            .replace("time_steps: 2000", "time_steps: 400"));
  }

  private Path busy(String keys, int limit, double takeRate) throws IOException {
    return OneOptionModel.write(
        directory,
        "margin: 0.000001",
        keys,
        "horizon_seconds: 4",
        "horizon_seconds: 60",
        "time_steps: 200",
        "time_steps: 1000",
        "take_rate: 1",
        "take_rate: " + takeRate,
        "limit: 2,",
        "limit: " + limit + ",",
        "[0.5, 0.25",
        "[5, 2.5",
        "[0.4, 0.55",
        "[4, 5.5");
  }

  private Path model(String keys) throws IOException {
    return OneOptionModel.write(directory, "margin: 0.000001", keys);
  }
}
