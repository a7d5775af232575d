package rebateadvisor.benchmarks;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.calibration.FillPosterior;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateBounds;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.exchange.HourForecast;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.ScheduleKind;

/** How often schedules of several confidences hold on fresh plausible models, and their cost. */
public final class RobustStudy {
  private static final int DRAWS = 1000;
  private static final long SEED = 2013;

  private RobustStudy() {}

  /** A model file with its counts of fills. Its kind of schedule is ignored. */
  public static void main(String[] args) {
    try {
      Model model = ModelFile.read(Path.of(args[0]));
      for (ScheduleKind.Lift lift : List.of(ScheduleKind.Lift.NONE, ScheduleKind.Lift.UNIFORM)) {
        for (Double confidence : Arrays.asList(null, 0.8, 0.95, 0.99)) {
          Design design = RebateDesigner.design(with(model, lift, confidence), 1);
          System.out.printf(
              Locale.ROOT,
              "lift %s, confidence %s: holds on %.1f%%; an hour's rebates %.2f and gaps %.2f%n",
              lift.label(),
              Objects.toString(confidence, "none"),
              100 * shareHeld(design),
              HourForecast.of(design).rebates(),
              HourForecast.of(design).gap());
        }
      }
    } catch (InvalidInputException e) {
      System.err.println(e.getMessage());
      System.exit(2);
    }
  }

  private static double shareHeld(Design design) {
    FillPosterior posterior = new FillPosterior(design.model(), SEED);
    int held = 0;
    for (int draw = 0; draw < DRAWS; draw++) {
      RebateBounds bounds = RebateDesigner.bounds(posterior.draw(), 1);
      if (RebateDesigner.verify(bounds, design.schedule(), 1).summary().offTargetNodes() == 0) {
        held++;
      }
    }
    return (double) held / DRAWS;
  }

  private static Model with(Model model, ScheduleKind.Lift lift, Double confidence) {
    RebateTerms own = model.book().rebate();
    ScheduleKind kind = new ScheduleKind(false, null, lift, DeltaRange.ALL, false, List.of());
    return model.withBook(
        model
            .book()
            .withRebate(
                new RebateTerms(
                    own.targetRates(), own.margin(), own.twoTick(), confidence, null, kind)));
  }
}
