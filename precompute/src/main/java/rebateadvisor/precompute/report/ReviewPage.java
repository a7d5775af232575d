package rebateadvisor.precompute.report;

import static j2html.TagCreator.each;
import static j2html.TagCreator.iff;
import static j2html.TagCreator.li;
import static j2html.TagCreator.p;
import static j2html.TagCreator.strong;
import static j2html.TagCreator.ul;

import j2html.tags.DomContent;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.review.MarketMeasure;
import rebateadvisor.precompute.review.MeasuredEffect;
import rebateadvisor.precompute.review.Review;
import rebateadvisor.precompute.review.Spending;
import rebateadvisor.precompute.text.Words;

/** What a programme did to its market, in words and charts. The command prints the same words. */
public record ReviewPage(Review review, @Nullable Spending spending) {
  private static final double MOST_OUTSIDE_SHARE = 0.2;

  private static String name(MarketMeasure measure) {
    return switch (measure) {
      case QUOTED_SPREAD, SPREAD_TICKS -> "Quoted spread";
      case DEPTH -> "Depth";
      case EFFECTIVE_SPREAD -> "Effective spread";
      case VOLUME_PER_HOUR -> "Volume an hour";
    };
  }

  public String conclusion() {
    MeasuredEffect effect = review.effect(MarketMeasure.QUOTED_SPREAD);
    String against = review.controls() == 0 ? "" : ", against the control";
    if (Double.isNaN(effect.standardError())) {
      return "There is too little data to tell whether the quoted spread changed" + against + ".";
    }
    return effect.isClear()
        ? "The quoted spread %s by %s price points%s, or %s of what it was."
            .formatted(
                effect.value() < 0 ? "narrowed" : "widened",
                Words.number(Math.abs(effect.value())),
                against,
                Words.percent(
                    Math.abs(effect.value())
                        / review.steady().mean(false, MarketMeasure.QUOTED_SPREAD)))
        : "The data cannot tell whether the quoted spread changed%s: any change from %s to %s price points would fit it."
            .formatted(against, Words.number(effect.low()), Words.number(effect.high()));
  }

  public String scope() {
    return "Options reviewed: %s, with %s as a control. Trading hours: %s before %s, and %s after. The 95%% intervals come from how %s differ."
        .formatted(
            review.options(),
            review.controls() == 0 ? "none" : review.controls(),
            Words.number(review.hours(false)),
            Timestamps.format(review.startNanos()),
            Words.number(review.hours(true)),
            review.byDays() ? "the days" : "blocks of time");
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (review.controls() == 0) {
      warnings.add(
          "with no control, a change may be the whole market's or the time of day's, and not the"
              + " programme's");
    }
    List<String> unsteady = review.unsteady();
    if (!unsteady.isEmpty()) {
      warnings.add(
          "options that are quoted for much more of one period than of the other, as after a listing or an expiry, count before and after but not in the effects: %s, such as %s"
              .formatted(unsteady.size(), unsteady.get(0)));
    }
    if (review.outsideShare() > MOST_OUTSIDE_SHARE) {
      warnings.add(
          "%s of the volume traded outside the standing quote, so the effective spread may be too high; the clocks of trades and quotes may disagree"
              .formatted(Words.percent(review.outsideShare())));
    }
    List<String> slow =
        MarketMeasure.REPORTED.stream()
            .filter(review::wanders)
            .map(measure -> name(measure).toLowerCase(Locale.ROOT))
            .toList();
    if (!slow.isEmpty()) {
      warnings.add(
          "these drift within each period, so their intervals may be too narrow until there are"
              + " three days on each side: "
              + String.join(", ", slow));
    }
    return warnings;
  }

  public List<String> header() {
    List<String> header = new ArrayList<>(List.of("Measure", "Before", "After"));
    if (review.controls() > 0) {
      header.addAll(List.of("Control before", "Control after"));
    }
    header.addAll(List.of("Effect", "95% interval", "Finding"));
    return header;
  }

  public List<List<String>> rows() {
    List<List<String>> rows = new ArrayList<>();
    for (MarketMeasure measure : MarketMeasure.REPORTED) {
      MeasuredEffect effect = review.effect(measure);
      List<String> row =
          new ArrayList<>(
              List.of(
                  name(measure),
                  Markup.amount(review.mean(false, measure)),
                  Markup.amount(review.mean(true, measure))));
      if (review.controls() > 0) {
        row.addAll(
            List.of(
                Markup.amount(review.controlMean(false, measure)),
                Markup.amount(review.controlMean(true, measure))));
      }
      row.addAll(
          List.of(
              Markup.amount(effect.value()),
              Double.isNaN(effect.low())
                  ? "–"
                  : Markup.amount(effect.low()) + " to " + Markup.amount(effect.high()),
              !effect.isClear() ? "cannot tell" : effect.value() < 0 ? "fell" : "rose"));
      rows.add(row);
    }
    return rows;
  }

  /** With their header first. */
  public static List<List<String>> costRows(Spending spending) {
    Spending.Planned plan = spending.forecast();
    return Stream.of(
            List.of("", "Actual", "Forecast"),
            List.of(
                "Cost an hour",
                Markup.amount(spending.costPerHour()),
                plan == null ? "" : Markup.amount(plan.costPerHour())),
            List.of(
                "Ticks saved",
                Markup.amount(spending.ticksSaved()),
                plan == null ? "" : Markup.amount(plan.ticksBought())),
            List.of(
                "Cost of a tick, an hour",
                Markup.amount(spending.costPerTick()),
                plan == null ? "" : Markup.amount(plan.costPerTick())))
        .map(row -> row.subList(0, plan == null ? 2 : 3))
        .toList();
  }

  public String html() {
    List<Page.Section> parts = new ArrayList<>();
    parts.add(
        new Page.Section(
            "Before and after",
            each(
                Markup.grid(header(), rows()),
                p(
                    "The quoted spread is the best offer less the best bid. Depth is the contracts"
                        + " at the best price, on one side. Both are averages over time and"
                        + " options. The effective spread is twice a trade's distance from the"
                        + " middle of the market, averaged over contracts: it is what customers"
                        + " really paid. Spreads are in price points, and volume is in contracts."),
                iff(
                    review.controls() > 0,
                    p(
                        "The control is a set of options that the programme does not pay. The"
                            + " effect is the change in the programme's options less the change in"
                            + " the control, which takes out what happened to the whole market. The"
                            + " control's volume is scaled to the same number of options.")))));
    if (spending != null) {
      List<List<String>> costs = costRows(spending);
      parts.add(
          new Page.Section(
              "What it cost",
              each(
                  p(
                      "Makers earned %s after the start. A tick is %s."
                          .formatted(
                              Markup.amount(spending.paid()),
                              spending.forecast() == null
                                  ? "taken to be "
                                      + Words.number(review.tick())
                                      + ", the smallest step in the prices"
                                  : "each option's smallest step of price")),
                  Markup.grid(costs.get(0), costs.subList(1, costs.size())))));
      parts.add(
          new Page.Section(
              "What to change", ul(each(spending.advice(), sentence -> li(sentence)))));
    }
    parts.add(
        new Page.Section(
            "Over time", Markup.panels(MarketMeasure.REPORTED.stream().map(this::chart))));
    return Page.of(
        "What the programme bought",
        each(
            p(strong(conclusion())).withClass("headline"), p(scope()), Markup.warnings(warnings())),
        parts);
  }

  private DomContent chart(MarketMeasure measure) {
    List<Review.Reading> course = review.course(measure);
    Chart chart =
        new Chart(
            name(measure),
            Chart.Kind.LINES,
            "Trading hours from the start",
            measure == MarketMeasure.DEPTH || measure == MarketMeasure.VOLUME_PER_HOUR
                ? "Contracts"
                : "Price points",
            course.stream().mapToDouble(Review.Reading::hoursFromStart).toArray());
    chart
        .add(
            "Before",
            point ->
                course.get(point).hoursFromStart() < 0 ? course.get(point).programme() : Double.NaN)
        .add(
            "After",
            point ->
                course.get(point).hoursFromStart() < 0
                    ? Double.NaN
                    : course.get(point).programme());
    return (review.controls() == 0
            ? chart
            : chart.add("Control", point -> course.get(point).control()))
        .html();
  }
}
