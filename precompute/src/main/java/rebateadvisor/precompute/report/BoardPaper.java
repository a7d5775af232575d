package rebateadvisor.precompute.report;

import static j2html.TagCreator.each;
import static j2html.TagCreator.p;

import j2html.tags.DomContent;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.modelfile.CalibratedOn;
import rebateadvisor.precompute.plan.BookOutlook;
import rebateadvisor.precompute.plan.Forecast;
import rebateadvisor.precompute.plan.Outlook;
import rebateadvisor.precompute.plan.Plan;
import rebateadvisor.precompute.plan.Sensitivity;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.model.ExistingSchedule;

/** A plan, for those who must approve its budget. */
public final class BoardPaper {
  private static final int FEW_DAYS = 5;

  private BoardPaper() {}

  /** {@code data} is in the order of the plan's books. */
  public static String html(Plan plan, List<CalibratedOn> data, @Nullable Sensitivity sensitivity) {
    Outlook outlook = plan.outlook();
    CostFigures figures = new CostFigures(outlook);
    return Page.of(
        "A rebate programme for " + Markup.money(plan.budget(), outlook.currency()) + " a month",
        each(
            figures.headline(),
            p(
                "The exchange can make the budget a hard limit. If a month would pass it, every"
                    + " firm's pay is then cut by the same share.")),
        List.of(
            new Page.Section("What it buys", figures.comparison()),
            new Page.Section("Where the money goes", books(outlook)),
            new Page.Section("What another budget would buy", curve(plan)),
            new Page.Section(
                "What the forecast rests on", each(evidence(data), figures.grounds(sensitivity)))));
  }

  private static DomContent evidence(List<CalibratedOn> data) {
    CalibratedOn least = Collections.min(data, Comparator.comparingDouble(BoardPaper::hours));
    if (least.spans().isEmpty()) {
      return p(
          "Some model does not say what market data it was measured on, so its figures may be made"
              + " up.");
    }
    int days = least.spans().size();
    return p(
        "The market was measured over %s%s hours of %s, up to %s.%s"
            .formatted(
                data.size() > 1 ? "at least " : "",
                Words.number(hours(least)),
                days == 1 ? "one day" : days + " days",
                Timestamps.format(least.spans().get(days - 1).toNanos())
                    .substring(0, "2000-01-01".length()),
                days < FEW_DAYS
                    ? " That is too little to show how days differ, so treat the cost as a first"
                        + " estimate."
                    : ""));
  }

  private static double hours(CalibratedOn data) {
    return data.spans().stream()
        .mapToDouble(span -> (double) (span.toNanos() - span.fromNanos()) / 3600e9)
        .sum();
  }

  private static DomContent books(Outlook outlook) {
    List<List<String>> rows = new ArrayList<>();
    for (BookOutlook book : outlook.books()) {
      Forecast forecast = book.planned();
      long paid =
          IntStream.range(0, forecast.options())
              .filter(
                  option ->
                      IntStream.rangeClosed(1, book.book().spreadLevels())
                          .anyMatch(ticks -> forecast.costOf(option, ticks) > 0))
              .count();
      rows.add(
          List.of(
              book.book().name(),
              paid + " of " + forecast.options(),
              book.book().rebate().per() == ExistingSchedule.Per.CONTRACT
                  ? "each contract traded"
                  : "time on the screen",
              Markup.money(outlook.hours() * forecast.cost(), outlook.currency()),
              Words.number(forecast.spreadTicks()),
              Words.number(forecast.spreadTicks() - forecast.ticksSaved())));
    }
    return each(
        p(
            "The plan pays in the options, and at the spreads, where a tick is cheapest. The filing"
                + " lists them."),
        Markup.grid(
            List.of(
                "Options on",
                "Paid at some spread",
                "Paid for",
                "Cost a month",
                "Spread before",
                "Spread after"),
            rows));
  }

  private static DomContent curve(Plan plan) {
    List<Plan.Point> curve = plan.curve();
    String currency = plan.outlook().currency();
    double own = plan.outlook().costPerMonth();
    Chart chart =
        new Chart(
                "Ticks saved for each budget",
                Chart.Kind.LINES,
                "Cost a month" + (currency == null ? "" : ", " + currency),
                "Ticks saved",
                curve.stream().mapToDouble(Plan.Point::costPerMonth).toArray())
            .add("Other budgets", point -> curve.get(point).ticksSaved())
            .mark(
                "This plan",
                point ->
                    curve.get(point).costPerMonth() == own
                        ? curve.get(point).ticksSaved()
                        : Double.NaN);
    List<List<String>> rows =
        DoubleStream.of(0.5 * plan.budget(), own, 2 * plan.budget(), Double.MAX_VALUE)
            .boxed()
            .flatMap(
                budget ->
                    curve.stream()
                        .filter(point -> point.costPerMonth() <= budget)
                        .reduce((cheaper, dearer) -> dearer)
                        .stream())
            .distinct()
            .sorted(Comparator.comparingDouble(Plan.Point::costPerMonth))
            .map(
                point ->
                    List.of(
                        Markup.money(point.costPerMonth(), currency)
                            + (point.costPerMonth() == own ? " (this plan)" : ""),
                        Words.number(point.ticksSaved())))
            .toList();
    return each(
        p(
            "The cheapest ticks are bought first, so each further sum buys less. Paying in every option at every spread would cost %s a month.%s"
                .formatted(
                    Markup.money(plan.fullCost(), currency),
                    plan.exhaustive() ? "" : " Points other than this plan are estimates.")),
        Markup.panels(
            Stream.of(chart.html(), Markup.grid(List.of("Cost a month", "Ticks saved"), rows))));
  }
}
