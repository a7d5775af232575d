package rebateadvisor.solver.exchange;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * The rows of one cell where the existing schedule fails, or those where it overpays.
 *
 * @param deltas with vega, a delta is included if any of its nodes is
 * @param timeShare of all time: spent off target there, or being overpaid
 * @param moneyPerHour paid while she is off target, or overpaid
 */
public record Finding(
    Cell cell, Regime target, List<Range> deltas, double timeShare, double moneyPerHour) {
  /** Both ends are included. */
  public record Range(BigDecimal from, BigDecimal to) {}

  /** One for each cell and target with a row that is {@code found}, in the order of the rows. */
  static List<Finding> of(
      List<AuditRow> rows,
      RiskGrid grid,
      Predicate<AuditRow> found,
      ToDoubleFunction<AuditRow> time,
      ToDoubleFunction<AuditRow> money) {
    NavigableSet<BigDecimal> axis = new TreeSet<>();
    IntStream.range(0, grid.nodes()).forEach(node -> axis.add(grid.delta(node)));
    record Key(Cell cell, Regime target) {}
    Map<Key, List<AuditRow>> groups = new LinkedHashMap<>();
    for (AuditRow row : rows) {
      if (found.test(row)) {
        groups
            .computeIfAbsent(new Key(row.cell(), row.target()), key -> new ArrayList<>())
            .add(row);
      }
    }
    List<Finding> findings = new ArrayList<>();
    groups.forEach(
        (key, group) ->
            findings.add(
                new Finding(
                    key.cell(),
                    key.target(),
                    ranges(group.stream().map(row -> grid.delta(row.node())).toList(), axis),
                    group.stream().mapToDouble(time).sum(),
                    group.stream().mapToDouble(money).sum())));
    return List.copyOf(findings);
  }

  private static List<Range> ranges(List<BigDecimal> ascending, NavigableSet<BigDecimal> axis) {
    List<Range> ranges = new ArrayList<>();
    BigDecimal from = ascending.get(0);
    BigDecimal to = from;
    for (BigDecimal delta : ascending) {
      BigDecimal below = axis.lower(delta);
      if (below != null && below.compareTo(to) > 0) {
        ranges.add(new Range(from, to));
        from = delta;
      }
      to = delta;
    }
    ranges.add(new Range(from, to));
    return List.copyOf(ranges);
  }
}
