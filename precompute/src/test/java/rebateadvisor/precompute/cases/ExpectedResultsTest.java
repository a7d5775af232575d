package rebateadvisor.precompute.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.text.TextFiles;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.DesignSummary;
import rebateadvisor.solver.design.Policy;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadStates;
import rebateadvisor.solver.scheme.RiskGrid;

/** Designs against results computed independently of this code. */
class ExpectedResultsTest {
  private static final double TOLERANCE = 1e-8;
  private static final Path CASES = Path.of("src/test/resources/cases");
  private static final Map<String, Design> DESIGNS = new HashMap<>();

  @ParameterizedTest
  @ValueSource(
      strings = {"spxw", "calls-and-put", "instant-take", "delta-vega", "averaged", "adverse"})
  void valuesMatch(String name) throws IOException {
    Design design = design(name);
    Map<String, Integer> nodes = nodes(design.grid());
    List<Map<String, String>> expected = read(name + ".value");

    assertThat(expected).hasSize(design.states() * design.grid().nodes());
    for (Map<String, String> line : expected) {
      assertClose(design.value(state(design, line), nodes.get(greeks(line))), line, "value");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"spxw", "calls-and-put", "instant-take", "delta-vega", "averaged", "adverse"})
  void rebatesMatch(String name) throws IOException {
    Design design = design(name);
    Map<String, Integer> nodes = nodes(design.grid());
    List<Map<String, String>> expected = read(name + ".rebates");

    assertThat(design.summary().rows()).isEqualTo(expected.size());
    assertThat(design.summary().failsVerification()).isFalse();
    for (Map<String, String> line : expected) {
      Side side = Side.valueOf(line.get("side").toUpperCase(Locale.ROOT));
      Cell cell = new Cell(option(design, line), side, Integer.parseInt(line.get("spread_ticks")));
      RebateRow row = design.row(cell, nodes.get(greeks(line)));
      assertThat(row.target().label()).as("%s", line).isEqualTo(line.get("target"));
      assertThat(String.valueOf(row.feasible())).as("%s", line).isEqualTo(line.get("feasible"));
      assertClose(row.lub(), line, "lub");
      assertClose(row.mfr(), line, "mfr");
      assertClose(row.improveRebate(), line, "improve_rebate");
      assertClose(row.touchRebate(), line, "touch_rebate");
    }
  }

  @Test
  void policyMatches() throws IOException {
    Design design = design("calls-and-put");
    Policy policy = design.policy();
    Map<String, Integer> nodes = nodes(design.grid());
    List<int[][]> hedges = IntStream.range(0, design.states()).mapToObj(policy::hedgeLots).toList();
    List<Map<String, String>> expected = read("calls-and-put.policy");

    assertThat(expected).hasSize(design.states() * design.grid().nodes() * 3);
    for (Map<String, String> line : expected) {
      int state = state(design, line);
      int node = nodes.get(greeks(line));
      int option = option(design, line);
      for (Side side : Side.values()) {
        Cell cell = new Cell(option, side, spreads(line)[option]);
        assertThat(policy.regime(state, cell, node).label())
            .as("%s", line)
            .isEqualTo(line.get(side.label()));
        assertThat(policy.unpaidRegime(state, cell, node).label())
            .as("%s", line)
            .isEqualTo(line.get("unpaid_" + side.label()));
      }
      assertThat(hedges.get(state)[node][option])
          .as("%s", line)
          .isEqualTo(Integer.parseInt(line.get("take")));
    }
  }

  @Test
  void spxwHasNoNodeOffTarget() {
    DesignSummary summary = design("spxw").summary();

    assertThat(summary.offTargetNodes()).isZero();
    assertThat(summary.infeasibleRows()).isZero();
  }

  @Test
  void spxwCanBeHeldToOneSideAtTwoTicks() {
    Model model = design("spxw").model();
    RebateTerms both = model.book().rebate();
    RebateTerms oneSide =
        new RebateTerms(both.targetRates(), both.margin(), RebateTerms.TwoTick.ONE_SIDE);

    DesignSummary summary =
        RebateDesigner.design(model.withBook(model.book().withRebate(oneSide)), 1).summary();

    assertThat(summary.offTargetNodes()).isZero();
    assertThat(summary.infeasibleRows()).isZero();
  }

  static Design design(String name) {
    Path file =
        name.equals("spxw") ? Path.of("../examples/spxw.yaml") : CASES.resolve(name + ".yaml");
    return DESIGNS.computeIfAbsent(name, unused -> RebateDesigner.design(ModelFile.read(file), 1));
  }

  private static void assertClose(double actual, Map<String, String> line, String column) {
    assertThat(actual)
        .as("%s of %s", column, line)
        .isCloseTo(Double.parseDouble(line.get(column)), within(TOLERANCE));
  }

  private static Map<String, Integer> nodes(RiskGrid grid) {
    return IntStream.range(0, grid.nodes())
        .boxed()
        .collect(
            Collectors.toMap(
                node -> grid.delta(node).toPlainString() + " " + grid.vega(node).toPlainString(),
                node -> node));
  }

  private static String greeks(Map<String, String> line) {
    return line.get("delta") + " " + line.getOrDefault("vega", "0");
  }

  private static int option(Design design, Map<String, String> line) {
    return design.model().book().options().stream()
        .map(Option::symbol)
        .toList()
        .indexOf(line.get("symbol"));
  }

  private static int state(Design design, Map<String, String> line) {
    return design.model().averaged()
        ? 0
        : SpreadStates.of(design.model().book()).stateOf(spreads(line));
  }

  private static int[] spreads(Map<String, String> line) {
    return Arrays.stream(line.get("spreads").split(" ", -1)).mapToInt(Integer::parseInt).toArray();
  }

  private static List<Map<String, String>> read(String name) throws IOException {
    try (BufferedReader reader =
        new BufferedReader(TextFiles.open(CASES.resolve(name + ".csv.gz")))) {
      String[] header = reader.readLine().split(",", -1);
      return reader
          .lines()
          .map(line -> line.split(",", -1))
          .map(
              fields ->
                  IntStream.range(0, header.length)
                      .boxed()
                      .collect(Collectors.toMap(i -> header[i], i -> fields[i])))
          .toList();
    }
  }
}
