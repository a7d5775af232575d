package rebateadvisor.precompute.report;

import static j2html.TagCreator.div;
import static j2html.TagCreator.each;
import static j2html.TagCreator.figcaption;
import static j2html.TagCreator.figure;
import static j2html.TagCreator.p;
import static j2html.TagCreator.table;
import static j2html.TagCreator.td;
import static j2html.TagCreator.th;
import static j2html.TagCreator.tr;

import j2html.tags.DomContent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.SpreadStates;

/** What the model says of the market, beside what the data shows. */
final class MarketFigures {
  /** Beyond this the cells of the joint map are too small to see. */
  private static final int MAX_JOINT_STATES = 64;

  private MarketFigures() {}

  static DomContent spreads(Subject subject, @Nullable RecordedSpreads recorded) {
    return each(
        p(
            recorded == null
                ? "The share of time at each spread under the model. Give the report market data to"
                    + " see recorded spreads too."
                : "Recorded spreads, and the share of usable time at each beside the model's. In"
                    + " the shares, the top spread stands for all wider ones."),
        subject.eachOption(
            option -> {
              Chart shares =
                  subject
                      .bySpread("Time at each spread", "Share of time, %")
                      .add("model", i -> 100 * subject.shares.share(option, i + 1));
              if (recorded == null) {
                return Markup.panels(Stream.of(shares.html()));
              }
              shares.add("data", i -> 100 * recorded.share(option, i + 1));
              return Markup.panels(Stream.of(recorded.overTime(option).html(), shares.html()));
            }));
  }

  static DomContent fills(Subject subject) {
    return each(
        p(
            "How often a resting lot is filled. Rebates scale with these rates, and they are the"
                + " least well known part of a model. One tick cannot be improved."),
        subject.eachOption(
            option ->
                Markup.panels(
                    Stream.of(Side.values()).map(side -> fillRates(subject, option, side)))));
  }

  private static DomContent fillRates(Subject subject, int option, Side side) {
    IntFunction<FillRate> rate = i -> subject.model.fillRate(new Cell(option, side, i + 1));
    return subject
        .bySpread(side.label(), "Fills per second")
        .add("touch", i -> rate.apply(i).touchPerSecond())
        .add("improve", i -> i == 0 ? Double.NaN : rate.apply(i).improvePerSecond())
        .html();
  }

  static DomContent transitions(Subject subject) {
    if (!(subject.model.spreads() instanceof SpreadJumps jumps)) {
      return p(
          "The averaged method uses only the share of time at each spread, so the model has no"
              + " transitions.");
    }
    SpreadStates states = jumps.states();
    List<String> levels = subject.spreadsFrom(1).mapToObj(Integer::toString).toList();
    Stream<DomContent> own =
        subject.options.stream()
            .map(
                option ->
                    heatMap(subject.symbol(option), levels, ownFlows(subject, jumps, option)));
    DomContent joint = each();
    if (states.options() > 1 && states.count() <= MAX_JOINT_STATES) {
      double[][] rates = new double[states.count()][states.count()];
      jumps.jumps().forEach(jump -> rates[jump.from()][jump.to()] = jump.perSecond());
      joint =
          heatMap(
              "All options together",
              IntStream.range(0, rates.length).mapToObj(state -> states.label(state, ",")).toList(),
              rates);
    }
    return each(
        p(
            "Where a spread goes when it changes: the probability, in percent, from the row's ticks"
                + " to the column's."),
        Markup.panels(own),
        joint);
  }

  /** One option's jumps per second, over all the spreads of the others. */
  private static double[][] ownFlows(Subject subject, SpreadJumps jumps, int option) {
    SpreadStates states = jumps.states();
    double[][] flows = new double[states.levels()][states.levels()];
    for (SpreadJumps.Jump jump : jumps.jumps()) {
      int from = states.spreadTicks(jump.from(), option) - 1;
      int to = states.spreadTicks(jump.to(), option) - 1;
      if (from != to) {
        flows[from][to] += subject.shares.ofState(jump.from()) * jump.perSecond();
      }
    }
    return flows;
  }

  private static DomContent heatMap(String title, List<String> labels, double[][] flows) {
    List<DomContent> rows = new ArrayList<>();
    for (int from = 0; from < flows.length; from++) {
      double total = Arrays.stream(flows[from]).sum();
      DoubleStream shares = Arrays.stream(flows[from]).map(flow -> flow == 0 ? 0 : flow / total);
      rows.add(tr(th(labels.get(from))).with(shares.mapToObj(MarketFigures::heatCell)));
    }
    return figure(
        figcaption(title),
        div(table(tr(th(), each(labels, label -> th(label)))).with(rows).withClass("heat"))
            .withClass("scroll"));
  }

  private static DomContent heatCell(double probability) {
    return probability == 0
        ? td()
        : td(Long.toString(Math.round(100 * probability)))
            .withStyle("--heat:" + Words.number(probability))
            .withTitle(Words.number(100 * probability) + "%");
  }
}
