package rebateadvisor.precompute.tables;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.text.CsvTable;
import rebateadvisor.precompute.text.CsvText;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * The schedule as a fee filing states it: in money, with ranges of delta that leave no gaps, and
 * with only the lines that pay. docs/reference/tables.md lists the columns.
 */
final class FilingTable {
  private static final BigDecimal HOUR_SECONDS = BigDecimal.valueOf(3600);

  private final Tables tables;
  private final Book book;
  private final RiskGrid grid;
  private final NavigableSet<BigDecimal> deltas = new TreeSet<>();

  FilingTable(Tables tables) {
    this.tables = tables;
    book = tables.model().book();
    grid = tables.grid();
    IntStream.range(0, grid.nodes()).forEach(node -> deltas.add(grid.delta(node)));
  }

  /** Refuses a schedule that charges a maker, or does not hold her on target. */
  void write(Writer out) throws IOException {
    // A filing states no targets, so neighbours that pay alike are one line.
    List<ScheduleLine> lines = ScheduleLine.of(tables, false);
    if (lines.stream().anyMatch(line -> line.touch().perSecond() < 0)) {
      throw unfit("charges for quoting at the best price");
    }
    if (tables.summary().offTargetNodes() > 0) {
      throw unfit("has " + tables.summary().offTargetNodes() + " rows off target");
    }
    if (tables.summary().negativeQuotingGainShare() > 0) {
      throw unfit("pays too little to keep her quoting");
    }
    List<ScheduleLine> paying =
        lines.stream()
            .filter(
                line ->
                    !line.touch().paysNothing()
                        || (line.cell().spreadTicks() > 1 && !line.improve().paysNothing()))
            .toList();
    if (paying.isEmpty()) {
      throw unfit("pays nothing");
    }
    CsvTable<ScheduleLine> table =
        new CsvTable<ScheduleLine>()
            .text("symbol", line -> CsvText.of(book.options().get(line.cell().option()).symbol()))
            .text("side", line -> line.cell().side().label())
            .text("spread_ticks", line -> spread(line.cell().spreadTicks()))
            .text("contracts_quoted", line -> book.contractsPerLot().toPlainString())
            .text(
                "delta_above",
                line -> perContract(line) ? "" : bound(deltasOf(line).first(), deltas::lower))
            .text(
                "delta_below",
                line -> perContract(line) ? "" : bound(deltasOf(line).last(), deltas::higher))
            .text(
                "improve_per_hour",
                line -> line.cell().spreadTicks() == 1 ? "" : perHour(line.improve().perSecond()))
            .text("touch_per_hour", line -> perHour(line.touch().perSecond()));
    if (paying.stream().anyMatch(FilingTable::perContract)) {
      table.text(
          "improve_per_contract", line -> money(Decimals.shortest(line.improve().perContract())));
    }
    table.write(paying.stream(), out);
  }

  /** Such a line is paid at any position. */
  private static boolean perContract(ScheduleLine line) {
    return line.improve().perContract() > 0;
  }

  private String spread(int ticks) {
    return ticks + (ticks == book.spreadLevels() ? " or more" : "");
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
  private NavigableSet<BigDecimal> deltasOf(ScheduleLine line) {
    IntSummaryStatistics open =
        IntStream.range(0, grid.nodes())
            .filter(node -> grid.after(node, line.cell().option(), line.cell().side()) >= 0)
            .summaryStatistics();
    return deltas.subSet(
        Objects.requireNonNullElse(line.deltas().from(), grid.delta(open.getMin())),
        true,
        Objects.requireNonNullElse(line.deltas().to(), grid.delta(open.getMax())),
        true);
  }

  /** Exactly what the ledger pays for the hour. */
  private String perHour(double pointsPerSecond) {
    return money(
        Decimals.shortest(pointsPerSecond).multiply(HOUR_SECONDS).multiply(book.contractsPerLot()));
  }

  private String money(BigDecimal points) {
    BigDecimal money = points.multiply(book.multiplier()).stripTrailingZeros();
    return money.setScale(Math.max(2, money.scale())).toPlainString();
  }

  private static InvalidInputException unfit(String why) {
    return new InvalidInputException(
        "a schedule must be payable to be filed, but this one "
            + why
            + "; solve with rebate.payable: true");
  }
}
