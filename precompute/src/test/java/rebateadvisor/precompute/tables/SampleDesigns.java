package rebateadvisor.precompute.tables;

import java.util.List;
import rebateadvisor.precompute.modelfile.SampleModels;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;

/** Small designs, solved once for all tests. */
final class SampleDesigns {
  static final Design PAIR = RebateDesigner.design(SampleModels.model("pair"), 1);
  static final Design DEARER_PAIR =
      RebateDesigner.design(
          SampleModels.pairWith("running_penalty: 0.02", "running_penalty: 0.2"), 1);
  static final Design AVERAGED = RebateDesigner.design(SampleModels.model("every-key"), 1);

  private SampleDesigns() {}

  static List<Design> all() {
    return List.of(PAIR, DEARER_PAIR, AVERAGED);
  }
}
