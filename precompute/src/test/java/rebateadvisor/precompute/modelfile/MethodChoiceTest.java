package rebateadvisor.precompute.modelfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.solver.design.MethodChoice;
import rebateadvisor.solver.design.RebateBounds;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.SpreadShares;

class MethodChoiceTest {
  @TempDir Path directory;
  private final List<String> notices = new ArrayList<>();

  /** Only the first option's spread ever moves, and it is at one tick a quarter of the time. */
  private Model read(int options, int limit, String numerics) throws IOException {
    String rates = "{touch: [0.1, 0.1], improve: [0.2, 0.2]}";
    String others = ",2".repeat(options - 1);
    String yaml =
        """
        book: B
        tick: 0.05
        spread_levels: 2
        maker: {horizon_seconds: 1, max_take: 1, take_rate: 1, delta: {limit: %s, running_penalty: 1, terminal_penalty: 1}}
        fees: {per_contract: 0, per_order: 0}
        rebate: {target_rate: [0, 0.01]}
        numerics: {%s}
        spread_jumps: {"1%3$s": {"2%3$s": 3}, "2%3$s": {"1%3$s": 1}}
        options:
        """
                .formatted(limit, numerics, others)
            + IntStream.range(0, options)
                .mapToObj(
                    i ->
                        "  - {symbol: O%s, delta: 0.5, fill_rates: {bid: %2$s, ask: %2$s}}\n"
                            .formatted(i, rates))
                .collect(Collectors.joining());
    return ModelFile.read(Files.writeString(directory.resolve("model.yaml"), yaml), notices::add);
  }

  @Test
  void aBookThatFitsStaysJointAndIgnoresAnAllowance() throws IOException {
    Model model = read(12, 2, "averaging_allowance: 0.3");

    assertThat(model.book().numerics()).isEqualTo(Numerics.DEFAULT);
    assertThat(notices).isEmpty();
    assertThat(ModelVersion.of(model)).isEqualTo(ModelVersion.of(read(12, 2, "method: joint")));
  }

  @Test
  void tooManyStatesAreAveragedByTheirLongRunShares() throws IOException {
    Model model = read(13, 2, "");

    assertThat(model.book().numerics())
        .isEqualTo(Numerics.DEFAULT.averaged(Numerics.USUAL_ALLOWANCE));
    assertThat(((SpreadShares) model.spreads()).share(0, 1)).isCloseTo(0.25, within(1e-9));
    assertThat(((SpreadShares) model.spreads()).share(1, 2)).isEqualTo(1);
    assertThat(notices).singleElement().asString().contains("2^13", "an approximation");
    assertThat(ModelFile.parse(ModelFile.toYaml(model), "again")).isEqualTo(model);
  }

  @Test
  void soIsTooLargeAGridAndAGivenAllowanceStands() throws IOException {
    assertThat(read(12, 400, "averaging_allowance: 0").book().numerics())
        .isEqualTo(Numerics.DEFAULT.averaged(0));
    assertThat(notices)
        .singleElement()
        .asString()
        .contains("4,096 joint spread states by 1,601 risk nodes");
  }

  @Test
  void aMethodThatIsNamedIsNeverOverridden() throws IOException {
    Model model = read(13, 2, "method: joint");

    assertThat(model.averaged()).isFalse();
    assertThat(ModelFile.parse(ModelFile.toYaml(model), "again")).isEqualTo(model);
    assertThatThrownBy(() -> read(30, 2, "method: joint"))
        .hasMessageContaining("2^30 joint spread states");
    assertThat(notices).isEmpty();
  }

  @Test
  void aBadAllowanceIsRefusedByLine() {
    assertThatThrownBy(() -> read(2, 2, "averaging_allowance: -1"))
        .hasMessageContainingAll("model.yaml:7", "averaging_allowance", "from 0 to 10", "-1");
    assertThatThrownBy(() -> read(2, 2, "method: joint, averaging_allowance: 0.1"))
        .hasMessageContainingAll("model.yaml:7", "left out with method: joint");
  }

  @Test
  void theUsualAllowanceHoldsAJointMakerWhomTheBareScheduleLoses() {
    Model spxw = ModelFile.read(Path.of("../examples/spxw.yaml"));
    Model model = spxw.withBook(spxw.book().withNumerics(Numerics.DEFAULT));
    RebateBounds joint = RebateDesigner.bounds(model, 1);
    DoubleToLongFunction offTarget =
        allowance ->
            RebateDesigner.verify(
                    joint,
                    RebateDesigner.design(MethodChoice.averaged(model, allowance), 1).schedule(),
                    1)
                .summary()
                .offTargetNodes();

    assertThat(offTarget.applyAsLong(0)).isPositive();
    assertThat(offTarget.applyAsLong(Numerics.USUAL_ALLOWANCE)).isZero();
  }
}
