package rebateadvisor.precompute.listing;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import rebateadvisor.precompute.tables.TableSchedule;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Rebate;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.scheme.RiskGrid;
import rebateadvisor.solver.scheme.Schedule;

/**
 * Finds an option that a change of model makes far dearer. An option's cost is what an hour of
 * improving it is paid: both when the maker is flat, and at the position where it is paid most.
 */
public final class CostRise {
  /** A rise from less than this share of the mean option's cost counts from there. */
  private static final double LEAST_SHARE_OF_MEAN = 0.01;

  private record Cost(double flatPerHour, double highestPerHour) {}

  /**
   * What a schedule pays, in money.
   *
   * @param costPerHour to one maker who is flat and improves every option
   * @param highestPerHour the highest rate by the second, for one lot on one side
   */
  public record Level(double costPerHour, double highestPerHour, double highestPerContract) {}

  private CostRise() {}

  public static Level levelOf(Model model, Schedule schedule) {
    Book book = model.book();
    RiskGrid grid = RiskGrid.of(book);
    double perSecond = 0;
    double perContract = 0;
    for (Cell cell : book.cells()) {
      for (int node = 0; node < grid.nodes(); node++) {
        if (grid.after(node, cell.option(), cell.side()) >= 0) {
          Rebate rebate = schedule.rebate(cell, node, cell.innermost());
          perSecond = Math.max(perSecond, rebate.perSecond());
          perContract = Math.max(perContract, rebate.perContract());
        }
      }
    }
    return new Level(
        costs(model, schedule).values().stream().mapToDouble(Cost::flatPerHour).sum(),
        perSecond * TimeUnit.HOURS.toSeconds(1) * book.moneyPerPoint(),
        perContract * book.multiplier().doubleValue());
  }

  /**
   * The largest rise in words, if it is past the multiple. A new series is compared with the
   * dearest old one.
   */
  public static Optional<String> past(
      double multiple, Model before, Schedule was, Model after, Schedule now) {
    Map<String, Cost> old = costs(before, was);
    Map<String, Cost> changed = costs(after, now);
    double largest = multiple;
    String rise = null;
    for (ToDoubleFunction<Cost> perHour :
        List.<ToDoubleFunction<Cost>>of(Cost::flatPerHour, Cost::highestPerHour)) {
      DoubleSummaryStatistics all = old.values().stream().mapToDouble(perHour).summaryStatistics();
      for (Map.Entry<String, Cost> option : changed.entrySet()) {
        Cost own = old.get(option.getKey());
        double from = own == null ? all.getMax() : perHour.applyAsDouble(own);
        double to = perHour.applyAsDouble(option.getValue());
        double ratio = to / Math.max(from, LEAST_SHARE_OF_MEAN * all.getAverage());
        if (ratio > largest) {
          largest = ratio;
          rise =
              "%s would cost %s an hour, against %s %s, and a rise of over %s times needs approval"
                  .formatted(
                      option.getKey(),
                      Words.number(to),
                      Words.number(from),
                      own == null ? "for the dearest old option" : "now",
                      Words.number(multiple));
        }
      }
    }
    return Optional.ofNullable(rise);
  }

  /** Likewise, for the book's own maker or else for any risk profile. */
  public static Optional<String> past(double multiple, Tables before, Tables after) {
    Optional<String> rise =
        past(
            multiple,
            before.model(),
            new TableSchedule(before),
            after.model(),
            new TableSchedule(after));
    for (Map.Entry<String, Tables> profile : after.profiles().entrySet()) {
      Tables was = before.profiles().getOrDefault(profile.getKey(), before);
      rise = rise.or(() -> past(multiple, was, profile.getValue()));
    }
    return rise;
  }

  private static Map<String, Cost> costs(Model model, Schedule schedule) {
    Book book = model.book();
    RiskGrid grid = RiskGrid.of(book);
    StationaryShares shares = StationaryShares.of(model);
    double money = TimeUnit.HOURS.toSeconds(1) * book.moneyPerPoint();
    Map<String, Cost> costs = new TreeMap<>();
    for (int option = 0; option < book.options().size(); option++) {
      double[] byNode = new double[grid.nodes()];
      for (Cell cell : book.cells(option)) {
        double fillsPerSecond = model.fillRate(cell).perSecond(cell.innermost());
        for (int node = 0; node < byNode.length; node++) {
          if (grid.after(node, option, cell.side()) >= 0) {
            Rebate rebate = schedule.rebate(cell, node, cell.innermost());
            byNode[node] +=
                money * shares.share(cell) * Math.max(0, rebate.meanPerSecond(fillsPerSecond));
          }
        }
      }
      costs.put(
          book.canonicalSymbol(option),
          new Cost(byNode[grid.flatNode()], Arrays.stream(byNode).max().orElseThrow()));
    }
    return costs;
  }
}
