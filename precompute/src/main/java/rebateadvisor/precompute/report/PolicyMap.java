package rebateadvisor.precompute.report;

import static j2html.TagCreator.div;
import static j2html.TagCreator.each;
import static j2html.TagCreator.figcaption;
import static j2html.TagCreator.figure;
import static j2html.TagCreator.p;
import static j2html.TagCreator.span;
import static j2html.TagCreator.text;

import j2html.tags.DomContent;
import j2html.tags.specialized.DivTag;
import j2html.tags.specialized.FigureTag;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.design.Policy;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.RiskGrid;

/** What the maker does at each delta and spread, as strips of colour, and her market orders. */
final class PolicyMap {
  /** Her regime under the schedule, and whether it is the schedule's doing. */
  private enum Behaviour implements Labelled {
    IMPROVES_FOR_REBATE("improves because of the rebate"),
    IMPROVES_ANYWAY("improves, and would unpaid"),
    TOUCH("quotes at the touch"),
    STANDS_ASIDE("stands aside");

    private final String words;

    Behaviour(String words) {
      this.words = words;
    }
  }

  private PolicyMap() {}

  static DomContent of(Subject subject) {
    int commonest = subject.state(subject.shares::mostCommonSpreadTicks);
    int[][] hedges = subject.design.policy().hedgeLots(commonest);
    Chart orders =
        subject.byDelta("Her market order, at the most common spreads", "Delta bought, lots");
    orders.add(
        "all options", point -> deltaOf(hedges[subject.nodes.get(point)], subject.design.grid()));
    return each(
        p(
            "Her best response at the start of her horizon, which is what live advice gives, with"
                + " the other options at their most common spreads."),
        p(
            each(
                List.of(Behaviour.values()),
                conduct ->
                    span(span().withClasses("swatch", conduct.label()), text(conduct.words))
                        .withClass("key"))),
        subject.eachOption(
            option ->
                Markup.panels(Stream.of(Side.values()).map(side -> map(subject, option, side)))),
        Markup.panels(Stream.of(orders.html())));
  }

  private static double deltaOf(int[] lots, RiskGrid grid) {
    return IntStream.range(0, lots.length)
        .mapToDouble(option -> lots[option] * grid.optionDelta(option).doubleValue())
        .sum();
  }

  private static DomContent map(Subject subject, int option, Side side) {
    int last = subject.nodes.size() - 1;
    FigureTag map = figure(figcaption(side.label()));
    for (int ticks : subject.spreadsFrom(1).toArray()) {
      DomContent strip = strip(subject, new Cell(option, side, ticks));
      map.with(div(span(Words.ticks(ticks)), strip).withClass("strip"));
    }
    DivTag ends = div().withClass("ends");
    for (int point : List.of(0, last / 2, last)) {
      ends.with(span(Decimals.format(subject.delta(point))));
    }
    return map.with(div(span("Delta"), ends).withClass("strip"));
  }

  private static DomContent strip(Subject subject, Cell cell) {
    int state = subject.stateWith(cell.option(), cell.spreadTicks());
    List<Behaviour> conducts =
        subject.nodes.stream()
            .map(node -> conduct(subject.design.policy(), state, cell, node))
            .toList();
    List<DomContent> runs = new ArrayList<>();
    int start = 0;
    for (int end = 1; end <= conducts.size(); end++) {
      Behaviour conduct = conducts.get(start);
      if (end == conducts.size() || conducts.get(end) != conduct) {
        String from = Decimals.format(subject.delta(start));
        String to = Decimals.format(subject.delta(end - 1));
        String title = "Delta %s to %s: %s".formatted(from, to, conduct.words);
        runs.add(
            span().withClass(conduct.label()).withStyle("flex:" + (end - start)).withTitle(title));
        start = end;
      }
    }
    return div().with(runs);
  }

  private static Behaviour conduct(Policy policy, int state, Cell cell, int node) {
    return switch (policy.regime(state, cell, node)) {
      case TOUCH -> Behaviour.TOUCH;
      case STAND_ASIDE -> Behaviour.STANDS_ASIDE;
      case IMPROVE ->
          policy.unpaidRegime(state, cell, node) == Regime.IMPROVE
              ? Behaviour.IMPROVES_ANYWAY
              : Behaviour.IMPROVES_FOR_REBATE;
    };
  }
}
