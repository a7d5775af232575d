package rebateadvisor.precompute.tables;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.text.CsvText;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * The schedule as a fee filing states it: in money, with ranges of delta that leave no gaps, and
 * with only the lines that pay. docs/concepts/payable.md lists the columns.
 */
final class FilingTable {
  private static final BigDecimal HOUR_SECONDS = BigDecimal.valueOf(3600);

  private final Tables tables;
  private final Book book;
  private final RiskGrid grid;
  private final NavigableSet<BigDecimal> deltas = new TreeSet<>();

  private FilingTable(Tables tables) {
    this.tables = tables;
    book = tables.model().book();
    grid = tables.grid();
    IntStream.range(0, grid.nodes()).forEach(node -> deltas.add(grid.delta(node)));
  }

  /**
   * With the header first.
   *
   * @throws InvalidInputException if the schedule charges a maker, or does not hold her on target
   */
  static List<List<String>> rows(Tables tables) {
    return new FilingTable(tables).rows();
  }

  private List<List<String>> rows() {
    List<ScheduleLine> lines = joined(ScheduleLine.of(tables));
    if (lines.stream().anyMatch(line -> line.touchRebate() < 0)) {
      throw unfit("charges for quoting at the best price");
    }
    if (tables.summary().offTargetNodes() > 0) {
      throw unfit("has " + tables.summary().offTargetNodes() + " rows off target");
    }
    if (tables.summary().negativeQuotingGainShare() > 0) {
      throw unfit("pays too little to keep her quoting");
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "symbol",
            "side",
            "spread_ticks",
            "contracts_quoted",
            "delta_above",
            "delta_below",
            "improve_per_hour",
            "touch_per_hour"));
    for (ScheduleLine line : lines) {
      Cell cell = line.cell();
      if (line.touchRebate() > 0 || (cell.spreadTicks() > 1 && line.improveRebate() > 0)) {
        rows.add(
            List.of(
                CsvText.of(book.options().get(cell.option()).symbol()),
                cell.side().label(),
                cell.spreadTicks() + (cell.spreadTicks() == book.spreadLevels() ? " or more" : ""),
                book.contractsPerLot().toPlainString(),
                bound(
                    Objects.requireNonNullElseGet(
                        line.deltas().from(), () -> openDeltas(cell).first()),
                    deltas::lower),
                bound(
                    Objects.requireNonNullElseGet(
                        line.deltas().to(), () -> openDeltas(cell).last()),
                    deltas::higher),
                cell.spreadTicks() == 1 ? "" : perHour(line.improveRebate()),
                perHour(line.touchRebate())));
      }
    }
    if (rows.size() == 1) {
      throw unfit("pays nothing");
    }
    return rows;
  }

  /** A filing states no targets, so neighbours that pay alike are one line. */
  private static List<ScheduleLine> joined(List<ScheduleLine> lines) {
    List<ScheduleLine> joined = new ArrayList<>();
    for (ScheduleLine line : lines) {
      ScheduleLine last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (last != null
          && last.cell().equals(line.cell())
          && last.improveRebate() == line.improveRebate()
          && last.touchRebate() == line.touchRebate()) {
        joined.set(
            joined.size() - 1,
            new ScheduleLine(
                line.cell(),
                new DeltaRange(last.deltas().from(), line.deltas().to()),
                line.target(),
                line.improveRebate(),
                line.touchRebate()));
      } else {
        joined.add(line);
      }
    }
    return joined;
  }

  /**
   * Half way to the next node, as a position counts at its nearest; in contracts. Empty past the
   * last.
   */
  private String bound(BigDecimal delta, Function<BigDecimal, @Nullable BigDecimal> next) {
    BigDecimal beyond = next.apply(delta);
    return beyond == null
        ? ""
        : Decimals.format(
            delta.add(beyond).multiply(book.contractsPerLot()).divide(BigDecimal.valueOf(2)));
  }

  /** Nothing is paid where her limit closes the side. */
  private NavigableSet<BigDecimal> openDeltas(Cell cell) {
    IntSummaryStatistics open =
        IntStream.range(0, grid.nodes())
            .filter(node -> grid.after(node, cell.option(), cell.side()) >= 0)
            .summaryStatistics();
    return deltas.subSet(grid.delta(open.getMin()), true, grid.delta(open.getMax()), true);
  }

  /** Exactly what the ledger pays for the hour. */
  private String perHour(double pointsPerSecond) {
    BigDecimal money =
        Decimals.shortest(pointsPerSecond)
            .multiply(HOUR_SECONDS)
            .multiply(book.contractsPerLot())
            .multiply(book.multiplier())
            .stripTrailingZeros();
    return money.setScale(Math.max(2, money.scale())).toPlainString();
  }

  private static InvalidInputException unfit(String why) {
    return new InvalidInputException(
        "a schedule must be payable to be filed, but this one "
            + why
            + "; solve with rebate.payable: true");
  }
}
