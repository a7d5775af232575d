package rebateadvisor.benchmarks;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.validation.Play;
import rebateadvisor.solver.calibration.FillPosterior;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.exchange.HourForecast;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.scheme.BestResponse;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.simulation.MakerPolicy;
import rebateadvisor.solver.simulation.OptimalPolicy;

/** How often a payable schedule holds, on simulated days drawn with the model's own variation. */
public final class PayableStudy {
  private static final int DAYS = 1000;
  private static final long SEED = 11;

  private PayableStudy() {}

  /** The one argument is a calibrated model with {@code rebate.payable}. */
  public static void main(String[] args) {
    Model model = ModelFile.read(Path.of(args[0]));
    RebateTerms terms = model.book().rebate();
    System.out.println(
        "confidence  cost an hour  worst line holds  mean line holds  day's total holds");
    for (double confidence : new double[] {0.5, 0.7, 0.8, 0.9, 0.95}) {
      study(
          model.withBook(
              model
                  .book()
                  .withRebate(
                      new RebateTerms(
                          terms.targetRates(),
                          terms.margin(),
                          terms.twoTick(),
                          confidence,
                          null,
                          terms.kind(),
                          true,
                          terms.per()))));
    }
  }

  private static void study(Model model) {
    Design design = RebateDesigner.design(model, 1);
    MakerPolicy advised =
        OptimalPolicy.rolling(MakerProblem.of(model), design.schedule(), design.time(), 1);
    FillPosterior days = new FillPosterior(model, SEED);
    Map<List<Object>, Integer> held = new HashMap<>();
    int totalsHeld = 0;
    for (int day = 0; day < DAYS; day++) {
      Design onTheDay =
          RebateDesigner.verify(RebateDesigner.bounds(days.draw(), 1), design.schedule(), 1);
      BestResponse response =
          MakerProblem.of(onTheDay.model()).respond(design.schedule(), onTheDay.time(), 1);
      for (Cell cell : model.book().cells()) {
        for (int node = 0; node < design.grid().nodes(); node++) {
          RebateRow row = design.anyRow(cell, node);
          if (row != null && !row.free()) {
            held.merge(
                List.of(cell, node),
                response.alwaysChooses(row.target(), cell, node) ? 1 : 0,
                Integer::sum);
          }
        }
      }
      double following = HourForecast.of(onTheDay, advised).earned();
      totalsHeld +=
          following >= Math.max(0, HourForecast.of(onTheDay, Play.atTheTouch(advised)).earned())
              ? 1
              : 0;
    }
    IntSummaryStatistics lines =
        held.values().stream().mapToInt(count -> count).summaryStatistics();
    System.out.printf(
        Locale.ROOT,
        "%10.2f  %12.2f  %15.1f%%  %14.1f%%  %16.1f%%%n",
        design.confidence(),
        HourForecast.of(design).rebates(),
        100.0 * lines.getMin() / DAYS,
        100 * lines.getAverage() / DAYS,
        100.0 * totalsHeld / DAYS);
  }
}
