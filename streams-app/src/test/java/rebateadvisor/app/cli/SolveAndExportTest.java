package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;

class SolveAndExportTest {
  @TempDir Path directory;
  private Path tables;

  @BeforeEach
  void nameTheTables() {
    tables = directory.resolve("new/tables");
  }

  @Test
  void solvesAndExportsWhatItSolved() throws IOException {
    Path model = OneOptionModel.write(directory);
    Cli solved = Cli.run("solve", model, "--out", tables, "--json", "--threads", 2);
    JsonNode summary = new ObjectMapper().readTree(solved.out());

    assertThat(solved.exitCode()).isZero();
    assertThat(solved.err()).isEmpty();
    assertThat(summary.get("model").asText()).isEqualTo(ModelVersion.of(ModelFile.read(model)));
    assertThat(summary.get("off_target_nodes").asInt()).isZero();
    assertThat(summary.get("design_seconds").asDouble())
        .isPositive()
        .isLessThan(summary.get("total_seconds").asDouble());
    assertThat(Cli.run("export", tables, "rebates").out())
        .startsWith("symbol,")
        .hasLineCount(1 + 2 * 2 * 8);
    assertThat(Cli.run("export", tables, "value").out())
        .startsWith("spreads,delta,value\n")
        .hasLineCount(1 + 3 * 9);
    assertThat(Cli.run("export", tables, "policy").out())
        .startsWith("spreads,delta,symbol,")
        .hasLineCount(1 + 3 * 9);
    assertThat(ModelFile.parse(Cli.run("export", tables, "model").out(), "export"))
        .isEqualTo(ModelFile.read(model));
  }

  @Test
  void labelsTheAveragedMethodAsAnApproximation() throws IOException {
    Path model =
        OneOptionModel.write(
            directory,
            "spread_jumps",
            "# spread_jumps",
            "time_steps: 200",
            "method: averaged",
            "delta: 0.5",
            "delta: 0.5\n    spread_shares: [0.3, 0.5, 0.2]");

    assertThat(Cli.run("solve", model, "--out", tables).out())
        .contains("an approximation", "32 rows: 0 off target");
    assertThat(Cli.run("export", tables, "value").err()).contains("an approximation");
  }

  @Test
  void aScheduleThatFailsVerificationExitsWithThreeAndWritesNothing() throws IOException {
    Cli solved =
        Cli.run(
            "solve",
            OneOptionModel.write(directory, "margin: 0.000001", "margin: 0"),
            "--out",
            tables,
            "--json");

    assertThat(solved.exitCode()).isEqualTo(3);
    assertThat(new ObjectMapper().readTree(solved.out()).get("off_target_nodes").asInt())
        .isPositive();
    assertThat(solved.err()).contains("fails verification", "rebate.margin");
    assertThat(tables).doesNotExist();
  }

  @Test
  void infeasibleRowsWarnAndAreStillWritten() throws IOException {
    Path model = OneOptionModel.write(directory, "delta: 0.5", "delta: 0.5\n    target: touch");
    Cli solved = Cli.run("solve", model, "--out", tables);

    assertThat(solved.exitCode()).isZero();
    assertThat(solved.err()).startsWith("warning: ").contains("infeasible");
    assertThat(Cli.run("export", tables, "rebates").out()).contains(",false,false,");
  }

  @Test
  void aGridThatCannotFitIsRefusedWithWhatToChange() throws IOException {
    Cli solved =
        Cli.run(
            "solve", OneOptionModel.write(directory, "limit: 2", "limit: 1e9"), "--out", tables);

    assertBadInput(solved, "one.yaml", "nodes", "limit");
    assertThat(tables).doesNotExist();
  }

  @Test
  void badArgumentsGetOneLineAndExitTwo() throws IOException {
    Path model = OneOptionModel.write(directory);

    assertBadInput(
        Cli.run("solve", directory.resolve("none.yaml"), "--out", tables),
        "none.yaml",
        "no such file");
    assertBadInput(
        Cli.run("solve", model, "--out", model.resolve("tables")), model + " is not a directory");
    assertBadInput(Cli.run("solve", model, "--out", tables, "--threads", 0), "--threads", "is 0");
    assertBadInput(Cli.run("export", tables, "rebates"), tables + " must be a directory that");
    assertBadInput(Cli.run("export", model, "rebates"), model + " must be a directory that");
    assertThat(tables).doesNotExist();
  }

  private static void assertBadInput(Cli run, String... words) {
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(words).hasLineCount(1);
  }
}
