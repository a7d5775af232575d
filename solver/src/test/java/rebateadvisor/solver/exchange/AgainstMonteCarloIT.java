package rebateadvisor.solver.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rebateadvisor.solver.design.RebateBounds;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.simulation.Figure;
import rebateadvisor.solver.simulation.Measure;
import rebateadvisor.solver.simulation.MonteCarlo;
import rebateadvisor.solver.simulation.OptimalPolicy;
import rebateadvisor.solver.simulation.Outcome;
import rebateadvisor.solver.simulation.Payout;
import rebateadvisor.solver.simulation.PriceMotion;

/** The backward equation and the simulation share only the solver's φ. */
class AgainstMonteCarloIT {
  private static final int PATHS = 40_000;
  private static final double RISK_AVERSION = 25;

  /** The seeds bring vega, instant orders, stiff spreads and infeasible touch targets. */
  @ParameterizedTest
  @CsvSource({"3, 1", "4, 1e6", "5, 1"})
  void theBestAndTheWorstCandidateAreWorthWhatTheirPathsAre(long seed, double stiffness) {
    ModelSketch sketch = ModelSketch.random(seed);
    sketch.options = sketch.options.subList(0, Math.min(2, sketch.options.size()));
    sketch.stiffness = stiffness;
    sketch.numerics = sketch.numerics.withTimeSteps(null);

    List<Candidate> ranked =
        TargetSearch.run(sketch.build(), RISK_AVERSION, 4, 1, tried -> {}).ranked();

    check(ranked.get(0));
    check(ranked.get(ranked.size() - 1));
  }

  private static void check(Candidate candidate) {
    Book book = candidate.model().book();
    RebateBounds bounds = RebateDesigner.bounds(candidate.model(), 1);
    Schedule schedule = RebateDesigner.finish(bounds, 1).schedule();
    List<Outcome> paths =
        new MonteCarlo(candidate.model(), PriceMotion.STILL, 11)
            .paths(
                OptimalPolicy.of(bounds.problem(), schedule, bounds.time(), 1),
                Payout.of(schedule),
                PATHS,
                1);
    double fee = book.fees().perContract() + book.fees().perOrder();
    Appraisal appraisal = candidate.appraisal();
    double horizon = appraisal.horizonSeconds();

    agree(
        Math.exp(-RISK_AVERSION * appraisal.certaintyEquivalent()),
        Figure.per(
            horizon,
            paths,
            path -> Math.exp(-RISK_AVERSION * (fee * (double) path.fills() - path.rebates()))));
    agree(appraisal.fees(), Figure.per(horizon, paths, path -> fee * (double) path.fills()));
    agree(appraisal.rebates(), Figure.per(horizon, paths, Outcome::rebates));
    agree(appraisal.mean().quotedSpreadTicks(), Measure.QUOTED_SPREAD_TICKS.of(paths, book));
    agree(appraisal.mean().improvingShare(), Measure.IMPROVING_SHARE.of(paths, book));
  }

  private static void agree(double computed, Figure simulated) {
    assertThat(computed).isCloseTo(simulated.value(), within(4 * simulated.standardError()));
  }
}
