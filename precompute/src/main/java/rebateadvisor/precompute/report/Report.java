package rebateadvisor.precompute.report;

import static j2html.TagCreator.a;
import static j2html.TagCreator.body;
import static j2html.TagCreator.document;
import static j2html.TagCreator.each;
import static j2html.TagCreator.footer;
import static j2html.TagCreator.h1;
import static j2html.TagCreator.h2;
import static j2html.TagCreator.head;
import static j2html.TagCreator.iff;
import static j2html.TagCreator.meta;
import static j2html.TagCreator.nav;
import static j2html.TagCreator.p;
import static j2html.TagCreator.rawHtml;
import static j2html.TagCreator.script;
import static j2html.TagCreator.section;
import static j2html.TagCreator.style;
import static j2html.TagCreator.text;

import j2html.TagCreator;
import j2html.tags.DomContent;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.modelfile.CalibratedOn;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.precompute.validation.Cautions;
import rebateadvisor.precompute.validation.Validation;
import rebateadvisor.precompute.validation.Validator;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.DesignSummary;
import rebateadvisor.solver.design.RebateBounds;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * What to report on.
 *
 * @param title names the book, its model's version and any profile
 * @param options those that get figures of their own
 * @param sensitivity whether to design the model again under other assumptions about the maker
 */
public record Report(
    String title,
    Model model,
    List<Integer> options,
    @Nullable Data data,
    double daySeconds,
    boolean sensitivity) {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  /** That of {@code validate}, so that the two agree. */
  private static final long SEED = 1;

  private static final String LOAD_NOTHING =
      "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

  /**
   * Recorded market data.
   *
   * @param reader hands on each of the book's events, in time order
   */
  public record Data(
      Consumer<Consumer<Event>> reader, Duration maxGap, CalibratedOn calibratedOn) {}

  /**
   * What one pass over the data showed. {@code failure} is null unless the schedule failed on some
   * day.
   */
  private record Seen(
      RecordedSpreads spreads,
      MarkoutCurves markouts,
      DomContent validation,
      @Nullable String failure) {}

  private record Section(String heading, DomContent content) {
    String id() {
      return heading.toLowerCase(Locale.ROOT).replace(' ', '-');
    }
  }

  /** Gives a page on the model's design, which loads nothing from elsewhere. */
  public String html(RebateBounds bounds, Design design, int threads) {
    Seen seen = data == null ? null : read(data, design, threads);
    List<Section> parts =
        parts(new Subject(design, options), new Costs(bounds, design, daySeconds, threads), seen);
    return document(
        TagCreator.html(
                head(
                    meta().withCharset("utf-8"),
                    meta().attr("http-equiv", "Content-Security-Policy").withContent(LOAD_NOTHING),
                    meta().withName("viewport").withContent("width=device-width, initial-scale=1"),
                    TagCreator.title(title),
                    style(resource(UPLOT + "uPlot.min.css"), resource("/report/report.css"))),
                body(
                    h1(title),
                    summary(design, seen),
                    nav(
                        each(
                            parts,
                            part -> each(a(part.heading).withHref("#" + part.id()), text(" ")))),
                    each(parts, part -> section(h2(part.heading), part.content).withId(part.id())),
                    footer(
                        p(
                            "Made by Rebate Advisor, after Cohen, Drake, Guo and Reisinger,"
                                + " Liquidity Provision and Rebate Design in Option Markets. Charts"
                                + " by uPlot, © Leon Sorokin, under the MIT licence.")),
                    script(resource(UPLOT + "uPlot.iife.min.js")),
                    script(resource("/report/report.js"))))
            .withLang("en"));
  }

  private Seen read(Data recorded, Design design, int threads) {
    RecordedSpreads spreads = new RecordedSpreads(model.book(), options, recorded.maxGap);
    MarkoutCurves markouts = new MarkoutCurves(model, options, recorded.maxGap);
    Validator validator =
        new Validator(design, recorded.calibratedOn, recorded.maxGap, SEED, threads);
    recorded.reader.accept(spreads.andThen(markouts).andThen(validator));
    try {
      Validation validation = validator.finish();
      long failed = validation.days().size() - validation.daysHeld();
      String warning =
          "the schedule did not hold on %s of the recorded days, so do not pay it as it is"
              .formatted(failed);
      return new Seen(
          spreads, markouts, ValidationFigures.days(validation), failed == 0 ? null : warning);
    } catch (InvalidInputException noDay) {
      // Quotes alone still show the spreads.
      return new Seen(spreads, markouts, p("Not validated: " + noDay.getMessage() + "."), null);
    }
  }

  private List<Section> parts(Subject subject, Costs costs, @Nullable Seen seen) {
    List<Section> parts = new ArrayList<>();
    if (seen != null) {
      parts.add(new Section("Validation", seen.validation));
    }
    parts.add(new Section("Cost per day", costs.perDay()));
    if (sensitivity) {
      parts.add(new Section("Sensitivity", costs.sensitivity()));
    }
    parts.add(new Section("LUB by spread", RebateFigures.bounds(subject)));
    parts.add(new Section("Policy", PolicyMap.of(subject)));
    parts.add(new Section("Schedule", RebateFigures.schedule(subject)));
    parts.add(new Section("Value", ValueFigures.of(subject)));
    parts.add(
        new Section("Spreads", MarketFigures.spreads(subject, seen == null ? null : seen.spreads)));
    parts.add(new Section("Transitions", MarketFigures.transitions(subject)));
    parts.add(new Section("Fill rates", MarketFigures.fills(subject)));
    parts.add(
        new Section(
            "Adverse selection",
            ValidationFigures.adverseSelection(subject, seen == null ? null : seen.markouts)));
    return parts;
  }

  private DomContent summary(Design design, @Nullable Seen seen) {
    DesignSummary summary = design.summary();
    List<String> warnings = new ArrayList<>();
    design
        .failure()
        .ifPresent(why -> warnings.add("the schedule " + why + ", and must not be paid"));
    if (seen != null && seen.failure != null) {
      warnings.add(seen.failure);
    }
    warnings.addAll(summary.warnings());
    warnings.addAll(Cautions.of(design));
    int all = model.book().options().size();
    List<String> objections = design.whyNotPayable();
    return each(
        p(
            objections.isEmpty()
                ? "The schedule is payable."
                : "The schedule is not payable: " + String.join("; ", objections) + "."),
        p(
            String.format(
                Locale.ROOT,
                "The schedule has %,d rows, of which %,d are off target under the maker's true best"
                    + " response. The largest MFR is %s price points per lot per second. In %s of"
                    + " the rows she would rather not quote at all.",
                summary.rows(),
                summary.offTargetNodes(),
                Words.number(summary.largestMfr()),
                Words.percent(summary.negativeQuotingGainShare()))),
        iff(
            options.size() < all,
            p(
                "The figures show %s of the book's %s options; costs are for all."
                    .formatted(options.size(), all))),
        iff(
            design.grid().hasVega(),
            p("At each delta, the figures take the reachable vega nearest to zero.")),
        each(warnings, warning -> p("Warning: " + warning + ".").withClass("warning")));
  }

  private static DomContent resource(String name) {
    try {
      return rawHtml(IOUtils.resourceToString(name, StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
