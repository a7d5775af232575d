package rebateadvisor.solver.design;

import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RiskProfile;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.scheme.TimeGrid;

/**
 * Designs the least rebates that hold a maker on target. Results do not depend on {@code threads}.
 * Interrupting the calling thread ends the work with a {@link
 * java.util.concurrent.CancellationException}.
 */
public final class RebateDesigner {
  private RebateDesigner() {}

  public static Design design(Model model, int threads) {
    return finish(bounds(model, threads), threads);
  }

  /**
   * Steps (b) and (c): by Algorithm 1 if the model gives its time steps, else with as many as
   * accuracy needs.
   */
  public static RebateBounds bounds(Model model, int threads) {
    MakerProblem problem = MakerProblem.of(model);
    Integer steps = model.book().numerics().timeSteps();
    TimeGrid time =
        steps == null
            ? StepControl.firstSteps(problem)
            : new TimeGrid(TimeGrid.Scheme.ALGORITHM_1, steps);
    if (!model.book().rebate().payable()) {
      return steps == null
          ? StepControl.settle(RebateBounds.solveRefined(problem, time, threads), threads)
          : RebateBounds.solve(problem, time, threads);
    }
    RebateBounds first = PayableDesign.bounds(problem, time, threads);
    return steps == null ? StepControl.refine(first, threads) : first;
  }

  /**
   * Sets the schedule below its bounds, verifies it, and finds the policies with and without it.
   * Then designs each risk profile.
   */
  public static Design finish(RebateBounds bounds, int threads) {
    Design design =
        bounds.book().rebate().payable()
            ? PayableDesign.design(bounds, threads)
            : RobustAllowance.design(bounds, threads);
    Model model = design.model();
    for (RiskProfile profile : model.book().roster().profiles()) {
      design.addProfile(profile.name(), design(model.forProfile(profile), threads));
    }
    return design;
  }

  /**
   * Holds any other schedule against the same targets, by solving the maker's full problem under
   * it.
   */
  public static Design verify(RebateBounds bounds, Schedule schedule, int threads) {
    return new Design(
        bounds, schedule, new Margins(bounds, Allowance.NONE).largestError(), threads);
  }
}
