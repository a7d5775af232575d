package rebateadvisor.precompute.report;

import static j2html.TagCreator.each;
import static j2html.TagCreator.p;

import j2html.tags.DomContent;
import java.util.stream.Stream;
import rebateadvisor.precompute.text.Words;

/** φ against delta, and how little the spreads change it (the paper's Appendix C). */
final class ValueFigures {
  private ValueFigures() {}

  static DomContent of(Subject subject) {
    Chart value = subject.byDelta("Value function φ", "Price points");
    if (subject.model.averaged()) {
      return each(
          p(
              "What the horizon is worth to a maker on target, beyond her cash and marked"
                  + " positions. The averaged method has one value for all spreads."),
          Markup.panels(
              Stream.of(value.add("any spread", point -> valueAt(subject, 1, point)).html())));
    }
    Chart dependence = subject.byDelta("Dependence on spread: φ less φ at 1 tick", "Price points");
    for (int ticks : subject.spreadsFrom(1).toArray()) {
      value.add(Words.ticks(ticks), point -> valueAt(subject, ticks, point));
      dependence.add(
          Words.ticks(ticks), point -> valueAt(subject, ticks, point) - valueAt(subject, 1, point));
    }
    return each(
        p(
            "What the horizon is worth to a maker on target, beyond her cash and marked positions,"
                + " when every option starts at the same spread. The curves nearly coincide if"
                + " spreads change much faster than she trades."),
        Markup.panels(Stream.of(value.html(), dependence.html())));
  }

  private static double valueAt(Subject subject, int spreadTicks, int point) {
    return subject.design.value(subject.state(option -> spreadTicks), subject.nodes.get(point));
  }
}
