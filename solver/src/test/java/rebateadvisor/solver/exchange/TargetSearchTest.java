package rebateadvisor.solver.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.scheme.TimeGrid;

class TargetSearchTest {
  private static TargetSearch.Result search(Model model, double riskAversion, int budget) {
    return TargetSearch.run(model, riskAversion, budget, 1, tried -> {});
  }

  /** Far from her limits and with one fill rate, fills are Poisson whatever the spreads do. */
  @ParameterizedTest
  @CsvSource({"0, 1", "1e-12, 1", "40, 1", "40, 1e8", "2000, 1"})
  void valuesPoissonFeesInClosedForm(double riskAversion, double stiffness) {
    ModelSketch sketch = PerformanceTest.threeNodes();
    sketch.delta = new RiskLimit(BigDecimal.valueOf(15), 0.05, 0.1);
    sketch.stiffness = stiffness;
    MakerProblem problem = MakerProblem.of(sketch.build());
    double fee = riskAversion == 0 ? 0.0045 : -Math.expm1(-riskAversion * 0.0045) / riskAversion;

    Appraisal appraisal =
        Appraisal.of(
            problem,
            (cell, node, regime) -> 0.001,
            new TimeGrid(TimeGrid.Scheme.IMEX, 64),
            riskAversion,
            1);

    // Two sides for two seconds.
    assertThat(appraisal.certaintyEquivalent()).isCloseTo(4 * (0.5 * fee - 0.001), within(1e-7));
    assertThat(appraisal.fees()).isCloseTo(4 * 0.5 * 0.0045, within(1e-9));
    assertThat(appraisal.rebates()).isCloseTo(4 * 0.001, within(1e-9));
  }

  @Test
  void aChargeThatSheAvoidsChangesNothingHoweverLarge() {
    MakerProblem problem = MakerProblem.of(new ModelSketch(3).build());
    TimeGrid time = new TimeGrid(TimeGrid.Scheme.IMEX, 64);
    double[] values =
        Stream.of(-1.0, -1e6)
            .<Schedule>map(
                charge ->
                    (cell, node, regime) ->
                        regime == Regime.TOUCH && cell.spreadTicks() > 1 ? charge : 0.01)
            .mapToDouble(
                schedule -> Appraisal.of(problem, schedule, time, 20, 1).certaintyEquivalent())
            .toArray();

    assertThat(values[1]).isEqualTo(values[0]);
  }

  @Test
  void anInfeasibleTouchTargetIsValuedByWhatSheReallyDoes() {
    ModelSketch sketch = new ModelSketch(3);
    sketch.options = sketch.options.subList(0, 1);

    TargetSearch.Result result = search(sketch.build(), 5, 4);

    assertThat(result.extent()).isEqualTo(TargetSearch.Extent.EXHAUSTIVE);
    assertThat(result.ranked().stream().map(each -> -each.appraisal().certaintyEquivalent()))
        .hasSize(4)
        .isSorted();
    assertThat(result.ranked())
        .filteredOn(
            each ->
                each.model().book().options().get(0).bidTarget() == Regime.TOUCH
                    && each.model().book().options().get(0).askTarget() == Regime.TOUCH)
        .singleElement()
        .satisfies(
            touch -> {
              assertThat(touch.summary().infeasibleRows()).isPositive();
              assertThat(touch.appraisal().mean().improvingShare()).isPositive();
            });
  }

  @Test
  void theClimbFindsAMixedOptimumAndKeepsToItsBudget() {
    ModelSketch sketch = new ModelSketch(3);
    sketch.levels = 2;
    sketch.options = List.of(ModelSketch.option("A", "0.6", 0), ModelSketch.option("B", "0.2", 0));
    sketch.delta = new RiskLimit(BigDecimal.ONE, 1e-4, 1e-4);
    sketch.maxTakeLots = 0;
    sketch.horizonSeconds = 4;
    Model drawn = sketch.build();
    Book book =
        drawn.book().withRebate(new RebateTerms(List.of(0.0, 0.0), 1e-6, RebateTerms.TwoTick.BOTH));
    // Only bids fill, and only at two ticks. One fill of A takes the room of three of B.
    List<FillRate> rates =
        book.cells().stream()
            .map(
                cell -> new FillRate(0, cell.side() == Side.BID && cell.spreadTicks() == 2 ? 2 : 0))
            .toList();
    Model model = new Model(book, rates, drawn.spreads());

    Candidate best = search(model, 0.1, 16).ranked().get(0);
    TargetSearch.Result climbed = search(model, 0.1, 15);
    TargetSearch.Result cut = search(model, 0.1, 3);

    assertThat(best.model().book().options())
        .extracting(Option::bidTarget)
        .containsExactly(Regime.TOUCH, Regime.IMPROVE);
    assertThat(climbed.extent()).isEqualTo(TargetSearch.Extent.LOCAL_OPTIMUM);
    assertThat(climbed.ranked().get(0).appraisal().certaintyEquivalent())
        .isCloseTo(best.appraisal().certaintyEquivalent(), within(1e-9));
    assertThat(cut.extent()).isEqualTo(TargetSearch.Extent.BUDGET_SPENT);
    assertThat(cut.ranked()).hasSize(3);
  }
}
