package rebateadvisor.benchmarks;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.DesignSummary;
import rebateadvisor.solver.design.MethodChoice;
import rebateadvisor.solver.design.RebateBounds;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.design.ScheduleCost;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.Regime;

/**
 * The averaged method's error against the joint method, and whether its allowance holds a maker on
 * target who sees the joint spreads.
 */
public final class AveragedStudy {
  private static final int THREADS = Runtime.getRuntime().availableProcessors();

  private AveragedStudy() {}

  /** The SPXW example, whose variations are studied, or that and joint models to study instead. */
  public static void main(String[] args) {
    try {
      Map<String, Model> models = new LinkedHashMap<>();
      if (args.length == 1) {
        models.putAll(SmallBooks.from(ModelFile.read(Path.of(args[0]))));
      }
      for (int i = 1; i < args.length; i++) {
        Model model = ModelFile.read(Path.of(args[i]));
        if (model.averaged()) {
          throw new InvalidInputException(args[i] + " must be a joint model, but is averaged");
        }
        models.put(args[i], model);
      }
      System.out.println(
          "| Book | Largest error | Allowance needed | Off target with none | With "
              + Numerics.USUAL_ALLOWANCE
              + " | Mean gap |");
      System.out.println("|---|---|---|---|---|---|");
      models.forEach(AveragedStudy::compare);
    } catch (InvalidInputException e) {
      System.err.println(e.getMessage());
      System.exit(2);
    }
  }

  private static void compare(String name, Model model) {
    RebateBounds joint = RebateDesigner.bounds(model, THREADS);
    RebateBounds averaged = RebateDesigner.bounds(MethodChoice.averaged(model, 0), THREADS);
    Function<Cell, double[]> gapsPerAllowance = averaged.gapsPerAllowance();
    double largestMfr = 0;
    double largestError = 0;
    double needed = 0;
    for (Cell cell : model.book().cells()) {
      if (cell.spreadTicks() == 1) {
        continue;
      }
      double[] units = gapsPerAllowance.apply(cell);
      for (int node : joint.problem().openNodes(cell)) {
        double mfr = joint.mfr(cell, node);
        double shortfall = mfr - averaged.mfr(cell, node);
        largestMfr = Math.max(largestMfr, mfr);
        largestError = Math.max(largestError, Math.abs(shortfall));
        // No gap is negative (Eq. 8), so a negative MFR is covered already.
        if (mfr >= 0 && units[node] > 0 && joint.target(cell, node) == Regime.IMPROVE) {
          needed = Math.max(needed, shortfall / units[node]);
        }
      }
    }
    Design bare = RebateDesigner.finish(averaged, THREADS);
    Design allowed =
        RebateDesigner.design(MethodChoice.averaged(model, Numerics.USUAL_ALLOWANCE), THREADS);
    System.out.printf(
        Locale.ROOT,
        "| %s | %.2f%% | %.4f | %s | %s | x %.1f |%n",
        name,
        100 * largestError / largestMfr,
        needed,
        offTarget(joint, bare),
        offTarget(joint, allowed),
        ScheduleCost.of(allowed).gapPerHour() / ScheduleCost.of(bare).gapPerHour());
  }

  private static String offTarget(RebateBounds joint, Design averaged) {
    DesignSummary summary = RebateDesigner.verify(joint, averaged.schedule(), THREADS).summary();
    return summary.offTargetNodes() == 0
        ? "none"
        : String.format(Locale.ROOT, "%.2g%%", 100.0 * summary.offTargetNodes() / summary.rows());
  }
}
