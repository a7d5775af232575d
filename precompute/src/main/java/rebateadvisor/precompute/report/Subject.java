package rebateadvisor.precompute.report;

import j2html.TagCreator;
import j2html.tags.DomContent;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import rebateadvisor.precompute.tables.GridSlice;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.SpreadStates;
import rebateadvisor.solver.model.StationaryShares;

/** A design, and the options and nodes of it that the figures show. */
final class Subject {
  private static final int MAX_POINTS = 1_000;

  final Design design;
  final Model model;
  final Book book;
  final StationaryShares shares;
  final List<Integer> options;

  /** In order of delta, each with the vega nearest to zero. */
  final List<Integer> nodes;

  Subject(Design design, List<Integer> options) {
    this.design = design;
    this.options = List.copyOf(options);
    model = design.model();
    book = model.book();
    shares = StationaryShares.of(model);
    nodes = GridSlice.of(design.grid(), 0, MAX_POINTS).nodes();
  }

  String symbol(int option) {
    return book.options().get(option).symbol();
  }

  IntStream spreadsFrom(int leastTicks) {
    return IntStream.rangeClosed(leastTicks, book.spreadLevels());
  }

  double delta(int point) {
    return design.grid().delta(nodes.get(point)).doubleValue();
  }

  Chart byDelta(String title, String yLabel) {
    double[] deltas = IntStream.range(0, nodes.size()).mapToDouble(this::delta).toArray();
    return new Chart(title, Chart.Kind.LINES, "Portfolio delta, lots", yLabel, deltas);
  }

  Chart bySpread(String title, String yLabel) {
    return new Chart(
        title, Chart.Kind.BARS, "Spread, ticks", yLabel, spreadsFrom(1).asDoubleStream().toArray());
  }

  /** NaN on a closed side. */
  double rowValue(Cell cell, int point, ToDoubleFunction<RebateRow> column) {
    RebateRow row = design.row(cell, nodes.get(point));
    return row == null ? Double.NaN : column.applyAsDouble(row);
  }

  /** The state in which the option has this spread, and every other its most common one. */
  int stateWith(int option, int spreadTicks) {
    return state(other -> other == option ? spreadTicks : shares.mostCommonSpreadTicks(other));
  }

  int state(IntUnaryOperator spreadTicksOf) {
    return model.averaged()
        ? 0
        : SpreadStates.of(book)
            .stateOf(IntStream.range(0, book.options().size()).map(spreadTicksOf).toArray());
  }

  /** A heading and a row of figures for each option shown. */
  DomContent eachOption(IntFunction<DomContent> content) {
    return TagCreator.each(
        options, option -> TagCreator.div(TagCreator.h3(symbol(option)), content.apply(option)));
  }
}
