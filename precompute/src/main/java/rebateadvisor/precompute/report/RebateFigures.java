package rebateadvisor.precompute.report;

import static j2html.TagCreator.each;
import static j2html.TagCreator.iff;
import static j2html.TagCreator.p;

import j2html.tags.DomContent;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/** The schedule, and the bounds that it comes from. */
final class RebateFigures {

  /** For one side and spread: more than any tiered schedule of the solver's has. */
  private static final int MOST_LINES = 12;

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
    return each(
        p(
            "A rate per hour is money for an hour in which one lot rests one tick inside the best"
                + " price, or at the touch, which is the best price itself. It may depend on the"
                + " maker's portfolio delta, in lots. A rate per contract is money for each"
                + " contract filled one tick inside, at any position. Lines that pay nothing are"
                + " left out."),
        subject.eachOption(
            option ->
                subject.model.paysPerContract(option)
                    ? perContract(subject, option)
                    : perSecond(subject, option)));
  }

  private static DomContent perSecond(Subject subject, int option) {
    List<List<String>> rows = new ArrayList<>();
    boolean thinned = false;
    for (Cell cell : subject.book.cells(option)) {
      List<List<String>> lines = lines(subject, cell);
      int step = Math.max(1, (lines.size() + MOST_LINES - 1) / MOST_LINES);
      thinned |= step > 1;
      IntStream.range(0, lines.size())
          .filter(line -> line % step == 0)
          .forEach(line -> rows.add(lines.get(line)));
    }
    return each(
        Markup.grid(
            List.of("Side", "Spread", "Delta", "Improving, an hour", "At the touch, an hour"),
            rows),
        iff(
            thinned,
            p(
                "This schedule has a line for nearly every delta, so only some are shown. The"
                    + " export command gives them all.")));
  }

  /** One for each run of deltas that pay alike. */
  private static List<List<String>> lines(Subject subject, Cell cell) {
    List<List<String>> lines = new ArrayList<>();
    double money = 3600 * subject.book.moneyPerPoint();
    IntFunction<List<Double>> rates =
        point ->
            List.of(
                subject.rowValue(cell, point, RebateRow::improveRebate),
                subject.rowValue(cell, point, RebateRow::touchRebate));
    int end;
    for (int start = 0; start < subject.nodes.size(); start = end + 1) {
      List<Double> paid = rates.apply(start);
      end = start;
      while (end + 1 < subject.nodes.size() && rates.apply(end + 1).equals(paid)) {
        end++;
      }
      if (paid.stream().anyMatch(rate -> Math.abs(rate) > 0)) {
        lines.add(
            List.of(
                cell.side().label(),
                Words.ticks(cell.spreadTicks()),
                Decimals.format(subject.delta(start))
                    + (end > start ? " to " + Decimals.format(subject.delta(end)) : ""),
                cell.spreadTicks() == 1 ? "–" : Markup.amount(money * paid.get(0)),
                Markup.amount(money * paid.get(1))));
      }
    }
    return lines;
  }

  private static DomContent perContract(Subject subject, int option) {
    List<List<String>> rows = new ArrayList<>();
    for (int ticks = 2; ticks <= subject.book.spreadLevels(); ticks++) {
      List<String> row = new ArrayList<>(List.of(Words.ticks(ticks)));
      for (Side side : Side.values()) {
        row.add(
            Words.number(
                subject.book.multiplier().doubleValue()
                    * subject
                        .design
                        .schedule()
                        .rebatePerContract(new Cell(option, side, ticks), Regime.IMPROVE)));
      }
      rows.add(row);
    }
    return Markup.grid(List.of("Spread", "Bid, a contract", "Ask, a contract"), rows);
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
}
