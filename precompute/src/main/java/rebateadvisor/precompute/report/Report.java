package rebateadvisor.precompute.report;

import static j2html.TagCreator.each;
import static j2html.TagCreator.iff;
import static j2html.TagCreator.p;

import j2html.tags.DomContent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.modelfile.CalibratedOn;
import rebateadvisor.precompute.plan.BookOutlook;
import rebateadvisor.precompute.plan.Designed;
import rebateadvisor.precompute.plan.Outlook;
import rebateadvisor.precompute.plan.Sensitivity;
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
    double hoursPerMonth,
    boolean sensitivity) {
  /** That of {@code validate}, so that the two agree. */
  private static final long SEED = 1;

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

  /** Gives a page on the model's design, which loads nothing from elsewhere. */
  public String html(RebateBounds bounds, Design design, int threads) {
    Seen seen = data == null ? null : read(data, design, threads);
    Outlook outlook =
        new Outlook(List.of(BookOutlook.of(new Designed(bounds, design), threads)), hoursPerMonth);
    CostFigures costs = new CostFigures(outlook);
    Subject subject = new Subject(design, options);
    List<Page.Section> parts = new ArrayList<>();
    parts.add(new Page.Section("What it buys", costs.comparison()));
    if (seen != null) {
      parts.add(new Page.Section("Validation", seen.validation));
    }
    parts.add(
        new Page.Section(
            "What the forecast rests on",
            costs.grounds(sensitivity ? Sensitivity.of(outlook, threads) : null)));
    parts.add(new Page.Section("Schedule", RebateFigures.schedule(subject)));
    parts.add(new Page.Section("Verification", verification(design)));
    parts.addAll(mathematics(subject, seen));
    return Page.of(title, each(costs.headline(), verdict(design, seen)), parts);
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

  private static List<Page.Section> mathematics(Subject subject, @Nullable Seen seen) {
    List<Page.Section> parts = new ArrayList<>();
    parts.add(new Page.Section("LUB by spread", RebateFigures.bounds(subject)));
    parts.add(new Page.Section("Policy", PolicyMap.of(subject)));

    parts.add(new Page.Section("Value", ValueFigures.of(subject)));
    parts.add(
        new Page.Section(
            "Spreads", MarketFigures.spreads(subject, seen == null ? null : seen.spreads)));
    parts.add(new Page.Section("Transitions", MarketFigures.transitions(subject)));
    parts.add(new Page.Section("Fill rates", MarketFigures.fills(subject)));
    parts.add(
        new Page.Section(
            "Adverse selection",
            ValidationFigures.adverseSelection(subject, seen == null ? null : seen.markouts)));
    return parts;
  }

  private static DomContent verdict(Design design, @Nullable Seen seen) {
    List<String> warnings = new ArrayList<>();
    design
        .failure()
        .ifPresent(why -> warnings.add("the schedule " + why + ", and must not be paid"));
    if (seen != null && seen.failure != null) {
      warnings.add(seen.failure);
    }
    List<String> objections = design.whyNotPayable();
    if (!objections.isEmpty()) {
      warnings.add("an exchange could not file this schedule: " + String.join("; ", objections));
    }
    return Markup.warnings(warnings);
  }

  private DomContent verification(Design design) {
    DesignSummary summary = design.summary();
    int all = model.book().options().size();
    return each(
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
        Markup.warnings(summary.warnings()),
        Markup.warnings(Cautions.of(design)));
  }
}
