package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

class ExchangeCommandsTest {
  private static final String MARGIN = "margin: 0.000001";
  private static final String EXISTING = "existing: {per: contract, touch: 0.01, improve: 0.05}";

  @TempDir Path directory;

  private static JsonNode json(Cli run) throws IOException {
    assertThat(run.exitCode()).as(run.err()).isZero();
    return new ObjectMapper().readTree(run.out());
  }

  private static void assertRefused(Cli run, String... words) {
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(words).doesNotContain("\tat ");
  }

  @Test
  void anAuditsRowsAddUpToItsTotals() throws IOException {
    Path model = OneOptionModel.write(directory, MARGIN, EXISTING, "CALL", "\"=A,B\"");
    Path csv = directory.resolve("rows.csv");

    JsonNode audit = json(Cli.run("audit", model, "--json", "--csv", csv));

    List<NamedCsvRecord> rows;
    try (CsvReader<NamedCsvRecord> reader = CsvReader.builder().ofNamedCsvRecord(csv)) {
      rows = reader.stream().toList();
    }
    assertThat(rows).hasSize(audit.get("rows").asInt());
    assertThat(rows.get(0).getField("symbol")).isEqualTo("'=A,B");
    assertThat(rows)
        .filteredOn(row -> row.getField("holds").equals("false"))
        .hasSize(audit.get("failing_rows").asInt());
    for (String total : List.of("overpaid_per_hour", "paid_off_target_per_hour")) {
      assertThat(rows.stream().mapToDouble(row -> Double.parseDouble(row.getField(total))).sum())
          .isPositive()
          .isCloseTo(audit.get(total).asDouble(), within(1e-9));
    }
    // Nothing fills at three ticks, so a rebate per contract cannot draw her inside there.
    assertThat(Cli.run("audit", model).out())
        .containsPattern("=A,B +bid +3 +improve +\\S+% +0.00 +-2 to 1.5\n");
  }

  @Test
  void anExistingScheduleAndTypedCountsSurviveBeingWritten() throws IOException {
    Model model =
        ModelFile.read(
            OneOptionModel.write(
                directory,
                MARGIN,
                EXISTING + ", confidence: 0.9",
                "    fill_rates:",
                "    fill_basis: {bid: &n {touch: [1, 2, 0], improve: [9, 8, 0]}, ask: *n}\n"
                    + "    fill_rates:"));

    assertThat(model.basis(new Cell(0, Side.ASK, 2), Regime.IMPROVE).fills()).isEqualTo(8);
    assertThat(model.book().rebate().existing())
        .isEqualTo(
            new ExistingSchedule(
                ExistingSchedule.Per.CONTRACT,
                List.of(0.01, 0.01, 0.01),
                List.of(0.05, 0.05, 0.05)));
    assertThat(ModelFile.parse(ModelFile.toYaml(model), "again")).isEqualTo(model);
  }

  @Test
  void optimiseWritesTheModelThatItRanksFirst() throws IOException {
    Path model = OneOptionModel.write(directory, "delta: 0.5", "delta: 0.5\n    target: touch");
    Path best = directory.resolve("best.yaml");

    JsonNode result =
        json(
            Cli.run(
                "optimise",
                model,
                "--risk-aversion",
                5,
                "--tick-value",
                0,
                "--json",
                "--out",
                best));

    JsonNode first = result.get("candidates").get(0);
    assertThat(result.get("search").asText()).isEqualTo("exhaustive");
    assertThat(result.get("candidates")).hasSize(4);
    assertThat(first.get("model").asText())
        .isEqualTo(ModelVersion.of(ModelFile.read(best)))
        .isNotEqualTo(result.get("model").asText());
    assertThat(first.get("certainty_equivalent").asDouble())
        .isLessThan(
            first.get("expected_fees").asDouble() - first.get("expected_rebates").asDouble());
    assertThat(Cli.run("optimise", model).out()).containsPattern("T/T .* the model's own");
  }

  @Test
  void badInputIsRefusedByName() throws IOException {
    Path model = OneOptionModel.write(directory);
    assertRefused(Cli.run("audit", model), "one.yaml", "rebate.existing");
    assertRefused(Cli.run("audit", model, "--csv", model), "--csv", "would overwrite");
    assertRefused(Cli.run("audit", model, "--profile", "shy"), "--profile", "shy");
    assertRefused(Cli.run("optimise", model, "--risk-aversion", "NaN"), "--risk-aversion");
    assertRefused(Cli.run("optimise", model, "--risk-aversion", "1e12"), "time steps");
    assertRefused(Cli.run("optimise", model, "--max-candidates", 2), "--max-candidates");

    OneOptionModel.write(directory, MARGIN, "existing: {per: second, touch: [0], improve: [0]}");
    assertRefused(Cli.run("audit", model), "one.yaml:", "one entry for each spread");

    OneOptionModel.write(directory, MARGIN, "confidence: 0.9");
    assertRefused(Cli.run("solve", model, "--out", directory.resolve("t")), "CALL", "fill_basis");
  }

  @Test
  void optimiseValuesATighterSpreadAndRanksTheExistingSchedule() throws IOException {
    Path model = OneOptionModel.write(directory, MARGIN, "payable: true, " + EXISTING);

    JsonNode thrifty = json(Cli.run("optimise", model, "--tick-value=0", "--json"));
    JsonNode keen = json(Cli.run("optimise", model, "--tick-value=1e7", "--json"));

    assertThat(keen.at("/candidates/0/quoted_spread_ticks").asDouble())
        .isLessThan(thrifty.at("/candidates/0/quoted_spread_ticks").asDouble());
    assertThat(keen.at("/existing/rebates_per_hour").asDouble()).isPositive();
    assertThat(Cli.run("optimise", model).out()).containsPattern("\\d +existing ");
  }
}
