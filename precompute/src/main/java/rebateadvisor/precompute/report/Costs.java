package rebateadvisor.precompute.report;

import static j2html.TagCreator.each;
import static j2html.TagCreator.h3;
import static j2html.TagCreator.iff;
import static j2html.TagCreator.p;

import j2html.tags.DomContent;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateBounds;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.exchange.Performance;
import rebateadvisor.solver.internal.work.Parallel;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.simulation.Payout;

/**
 * What a day of the schedule costs and buys, and how that rests on the assumptions about the maker.
 */
final class Costs {
  private static final List<Double> FACTORS = List.of(0.1, 1.0, 10.0);

  /** Designs up to this size take little memory, and gain little from threads of their own. */
  private static final int MAX_ENTRIES_SIDE_BY_SIDE = 200_000;

  private record Variant(String label, Maker maker) {}

  private final RebateBounds bounds;
  private final Design design;
  private final Performance performance;
  private final double daySeconds;
  private final int threads;

  Costs(RebateBounds bounds, Design design, double daySeconds, int threads) {
    this.bounds = bounds;
    this.design = design;
    this.daySeconds = daySeconds;
    this.threads = threads;
    performance = Performance.of(design);
  }

  DomContent perDay() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(dayRow("No rebates", under(Schedule.UNPAID)));
    ExistingSchedule existing = design.model().book().rebate().existing();
    if (existing != null) {
      rows.add(dayRow("Existing", under(Payout.of(existing).expected(design.model()))));
    }
    rows.add(dayRow("Designed", performance));
    return each(
        p(
            "Expected money for one maker who starts flat and plays her best response, over a day of %s hours. Improving is her share of all time, over options and sides. The quoted spread is the market's, less a tick for each side that she improves."
                .formatted(Words.number(daySeconds / 3600))),
        Markup.grid(
            List.of(
                "Schedule",
                "Rebates per day",
                "Fees per day",
                "Lots filled per day",
                "Improving",
                "Quoted spread, ticks"),
            rows),
        iff(
            performance.quotedSpreadTicks() < 1,
            p(
                "A quoted spread under one tick means that she locks her own market at two ticks."
                    + " Set rebate.two_tick to one_side.")));
  }

  DomContent sensitivity() {
    Maker maker = design.model().book().maker();
    double rate = maker.takesInstantly() ? 1 : maker.takeRatePerSecond();
    List<Variant> rates = new ArrayList<>();
    for (double other :
        Stream.concat(FACTORS.stream().map(factor -> factor * rate), Stream.of(Maker.INSTANT))
            .toList()) {
      Maker changed =
          new Maker(
              maker.horizonSeconds(), maker.delta(), maker.vega(), maker.maxTakeLots(), other);
      rates.add(new Variant(other == Maker.INSTANT ? "instant" : Words.number(other), changed));
    }
    List<Variant> aversions = new ArrayList<>();
    for (double factor : Stream.concat(Stream.of(0.01), FACTORS.stream()).toList()) {
      RiskLimit delta = scaled(maker.delta(), factor);
      RiskLimit vega = maker.vega() == null ? null : scaled(maker.vega(), factor);
      Maker changed =
          new Maker(
              maker.horizonSeconds(), delta, vega, maker.maxTakeLots(), maker.takeRatePerSecond());
      aversions.add(new Variant("× " + Words.number(factor), changed));
    }
    boolean small =
        (long) (design.states() + design.model().book().cellCount()) * design.grid().nodes()
            <= MAX_ENTRIES_SIDE_BY_SIDE;
    List<List<String>> rows =
        Parallel.map(
            Stream.concat(rates.stream(), aversions.stream()).toList(),
            small ? threads : 1,
            variant -> variantRow(variant.label, variant.maker, small ? 1 : threads));
    List<List<String>> byRate = rows.subList(0, rates.size());
    List<List<String>> byAversion = rows.subList(rates.size(), rows.size());
    return each(
        p(
            "The exchange cannot observe how fast the maker hedges or how much she minds risk. Each"
                + " row is designed anew with one of them changed. The MFR is how much more the"
                + " target regime must be paid than the other, in price points per lot per"
                + " second."),
        p(
            "A maker on target is paid the target rate, so under the paper's schedule the cost"
                + " hardly moves: the MFR is the threat that keeps her there."),
        h3("Take rate"),
        p(
            "A large rate does not approach instant: at any finite rate she meets the terminal"
                + " penalty unhedged."),
        Markup.grid(header("take_rate, per second"), byRate),
        h3("Risk aversion"),
        Markup.grid(header("All penalties"), byAversion));
  }

  private Performance under(Schedule schedule) {
    return Performance.of(RebateDesigner.verify(bounds, schedule, threads));
  }

  private List<String> dayRow(String name, Performance of) {
    return List.of(
        name,
        Markup.money(of.rebatesPerSecond() * daySeconds),
        Markup.money(of.feesPerSecond() * daySeconds),
        Words.number(of.fillsPerSecond() * daySeconds),
        Words.percent(of.improvingShare()),
        Words.number(of.quotedSpreadTicks()));
  }

  private static List<String> header(String changed) {
    return List.of(changed, "Largest MFR", "Rebates per day", "Rows off target");
  }

  private List<String> variantRow(String label, Maker maker, int ownThreads) {
    Book book = design.model().book();
    if (maker.equals(book.maker())) {
      return designRow(label + " (this model)", design, performance);
    }
    // Steps that suit one take rate are too coarse for a faster one.
    boolean faster =
        !maker.takesInstantly()
            && (book.maker().takesInstantly()
                || maker.takeRatePerSecond() > book.maker().takeRatePerSecond());
    Numerics numerics = faster ? book.numerics().withTimeSteps(null) : book.numerics();
    try {
      Design variant =
          RebateDesigner.design(
              design.model().withBook(book.withOnlyMaker(maker).withNumerics(numerics)),
              ownThreads);
      return designRow(label, variant, Performance.of(variant));
    } catch (InvalidInputException e) {
      return List.of(label, "–", "–", "not solved: " + e.getMessage());
    }
  }

  private List<String> designRow(String label, Design of, Performance itsPerformance) {
    return List.of(
        label,
        Words.number(of.summary().largestMfr()),
        Markup.money(itsPerformance.rebatesPerSecond() * daySeconds),
        Long.toString(of.summary().offTargetNodes()));
  }

  private static RiskLimit scaled(RiskLimit risk, double factor) {
    return new RiskLimit(
        risk.limit(), factor * risk.runningPenalty(), factor * risk.terminalPenalty());
  }
}
