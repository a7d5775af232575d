package rebateadvisor.precompute.report;

import static j2html.TagCreator.each;
import static j2html.TagCreator.iff;
import static j2html.TagCreator.p;

import j2html.tags.DomContent;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/** The schedule, and the bounds that it comes from. */
final class RebateFigures {

  private static final int TABLE_DELTAS = 9;

  private RebateFigures() {}

  static DomContent bounds(Subject subject) {
    return each(
        p(
            "The LUB is the most that the regime off target may be paid before the maker prefers"
                + " it, at any time and whatever the other options' spreads. Below zero it is a"
                + " charge. A curve ends where one more fill would pass her limit."),
        subject.eachOption(
            option ->
                Markup.panels(
                    subject.spreadsFrom(2).mapToObj(ticks -> bound(subject, option, ticks)))));
  }

  static DomContent schedule(Subject subject) {
    List<Integer> points =
        IntStream.range(0, TABLE_DELTAS)
            .mapToObj(i -> (subject.nodes.size() - 1) * i / (TABLE_DELTAS - 1))
            .distinct()
            .toList();
    List<String> header = new ArrayList<>(List.of("Spread", "Side", "Regime"));
    points.forEach(point -> header.add("Δ " + Decimals.format(subject.delta(point))));
    return each(
        p(
            "Rebates in price points per lot per second of resting quote, at a few portfolio"
                + " deltas. A dash marks a side closed by her limit. The export command gives every"
                + " row."),
        iff(
            subject.options.stream().anyMatch(subject.model::paysPerContract),
            p(
                "An option that is paid per contract has one rate for each spread and side instead,"
                    + " on the fills of an improving quote, whatever her position.")),
        subject.eachOption(
            option ->
                subject.model.paysPerContract(option)
                    ? perContract(subject, option)
                    : Markup.grid(header, rows(subject, option, points))));
  }

  private static DomContent perContract(Subject subject, int option) {
    List<List<String>> rows = new ArrayList<>();
    for (int ticks = 2; ticks <= subject.book.spreadLevels(); ticks++) {
      List<String> row = new ArrayList<>(List.of(Words.ticks(ticks)));
      for (Side side : Side.values()) {
        row.add(
            Words.number(
                subject
                    .design
                    .schedule()
                    .rebatePerContract(new Cell(option, side, ticks), Regime.IMPROVE)));
      }
      rows.add(row);
    }
    return Markup.grid(
        List.of("Spread", "Bid, points per contract", "Ask, points per contract"), rows);
  }

  private static DomContent bound(Subject subject, int option, int ticks) {
    Chart chart =
        subject.byDelta(
            Words.ticks(ticks),
            subject.model.paysPerContract(option)
                ? "Points per contract"
                : "Points per lot per second");
    for (Side side : Side.values()) {
      chart.add(
          side.label(),
          point -> subject.rowValue(new Cell(option, side, ticks), point, RebateRow::lub));
    }
    return chart.html();
  }

  private static List<List<String>> rows(Subject subject, int option, List<Integer> points) {
    List<List<String>> rows = new ArrayList<>();
    for (int ticks = 1; ticks <= subject.book.spreadLevels(); ticks++) {
      for (Side side : Side.values()) {
        for (Regime regime :
            ticks == 1 ? List.of(Regime.TOUCH) : List.of(Regime.IMPROVE, Regime.TOUCH)) {
          List<String> row =
              new ArrayList<>(List.of(Words.ticks(ticks), side.label(), regime.label()));
          for (int point : points) {
            int node = subject.nodes.get(point);
            Cell cell = new Cell(option, side, ticks);
            row.add(
                subject.design.grid().after(node, option, side) < 0
                    ? "–"
                    : Words.number(subject.design.schedule().rebatePerSecond(cell, node, regime)));
          }
          rows.add(row);
        }
      }
    }
    return rows;
  }
}
