package rebateadvisor.precompute.plan;

import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateBounds;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.scheme.Schedule;

/** A design with its bounds, by which other schedules are held against the same maker. */
public record Designed(RebateBounds bounds, Design design) {
  public static Designed of(Model model, int threads) {
    RebateBounds bounds = RebateDesigner.bounds(model, threads);
    return new Designed(bounds, RebateDesigner.finish(bounds, threads));
  }

  Forecast under(Schedule schedule, int threads) {
    return Forecast.of(RebateDesigner.verify(bounds, schedule, threads));
  }
}
