package rebateadvisor.precompute.calibration;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.marketdata.rows.RowTally;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;
import rebateadvisor.solver.calibration.Counts;
import rebateadvisor.solver.calibration.DropReason;
import rebateadvisor.solver.calibration.Estimate;
import rebateadvisor.solver.calibration.FillUse;
import rebateadvisor.solver.calibration.PriorShare;
import rebateadvisor.solver.calibration.TradeUse;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.DayVariation;
import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RateBasis;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/** What a calibration saw, as plain text. */
public final class CalibrationReport {
  /** Below this many fills, a rate's standard error is over a fifth of it. */
  private static final int FEW_FILLS = 25;

  private final Book book;
  private final Counts counts;
  private final RowTally rows;
  private final Estimate estimate;
  private final List<String> doubts;

  public CalibrationReport(FileCounts seen, Estimate estimate) {
    book = estimate.model().book();
    counts = seen.counts();
    rows = seen.rows();
    doubts = seen.warnings();
    this.estimate = estimate;
  }

  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    addRows(lines);
    addTime(lines);
    lines.add("");
    lines.add(
        format(
            "Trades: %,.0f used, %,.0f inside the spread with no aggressor, %,.0f in dropped time",
            counts.trades(TradeUse.USED),
            counts.trades(TradeUse.INSIDE_SPREAD),
            counts.trades(TradeUse.NO_MARKET)));
    if (reportedMakerFills() > 0) {
      lines.add(
          format(
              "Makers' fills: %,.0f used, %,.0f with no quote at or inside the best, %,.0f in"
                  + " dropped time, %,.0f after an outage",
              counts.makers().fills(FillUse.USED),
              counts.makers().fills(FillUse.ABSENT),
              counts.makers().fills(FillUse.NO_MARKET),
              counts.makers().fills(FillUse.AFTER_OUTAGE)));
    }
    lines.add(
        format(
            "Fill rates: %,d from the makers' own fills (marked *), %,d from trades by the queue"
                + " rule",
            directRates(), 2L * book.cellCount() - directRates()));
    lines.add(
        format(
            "Spread jumps: %,.0f", counts.jumps().stream().mapToDouble(Counts.Jump::count).sum()));
    for (int option = 0; option < book.options().size(); option++) {
      addOption(lines, option);
      if (book.requoteSeconds() != null) {
        addMarkouts(lines, option);
      }
    }
    lines.add("");
    lines.add("Prior");
    lines.add(
        prior(
            estimate.model().averaged() ? "options' shares" : "spread states",
            estimate.spreadPrior()));
    lines.add(prior("fill rates", estimate.fillPrior()));
    DayVariation variation = estimate.model().variation();
    if (variation != null) {
      lines.add("");
      lines.add(
          format(
              "Another day: fill rates are taken to vary by %.0f%%, and adverse selection by"
                  + " %.0f%%",
              100 * variation.fillRates(), 100 * variation.adverseSelection()));
    }
    return lines;
  }

  /** Reasons to doubt the model. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(doubts);
    if (counts.trades(TradeUse.USED) == 0) {
      warnings.add(
          "the data has NO USABLE TRADES, so every fill rate "
              + (directRates() > 0
                  ? "without enough makers' fills is 0"
                  : "is 0 and rebates solved from this model mean nothing")
              + "; add the trades and calibrate again");
    } else {
      warnOf(
          warnings,
          option -> improveFills(option) < FEW_FILLS,
          "fewer than "
              + FEW_FILLS
              + " fills, and rebates move in step with fill rates; use more data");
    }
    if (book.requoteSeconds() != null) {
      warnOf(
          warnings,
          option -> improveFills(option) >= FEW_FILLS && markedFills(option) < FEW_FILLS,
          "fewer than "
              + FEW_FILLS
              + " fills with 10 s of market after them, so adverse selection is hardly known; use"
              + " more data");
    }
    warnOf(
        warnings,
        option ->
            counts.secondsAtSpread(option, book.spreadLevels()) > counts.secondsUsed(option) / 2,
        "over half of the time at the top spread level; check tick and spread_levels");
    if (counts.makers().fills(FillUse.ABSENT) > reportedMakerFills() / 2) {
      warnings.add(
          "most of the makers' fills met no quote of theirs at or inside the best price; check that"
              + " their maker_quote events are there, and on the market's clock");
    }
    rows.firstLookAlike()
        .ifPresent(
            row ->
                warnings.add(
                    row.place()
                        + ": "
                        + BadEventException.shown(RowTally.symbolOf(row))
                        + " looks like a symbol of the book but is spelt otherwise, so its rows"
                        + " were skipped"));
    return warnings;
  }

  /** The warnings, as lines to follow others in the head of a model's file. */
  public String warningLines() {
    return warnings().stream()
        .map(warning -> "\nWarning: " + warning + ".")
        .collect(Collectors.joining());
  }

  private void warnOf(List<String> warnings, IntPredicate applies, String what) {
    int[] options = IntStream.range(0, book.options().size()).filter(applies).toArray();
    if (options.length > 0) {
      String others = options.length > 1 ? " and " + (options.length - 1) + " more" : "";
      warnings.add(book.options().get(options[0]).symbol() + others + ": " + what);
    }
  }

  private double reportedMakerFills() {
    return Arrays.stream(FillUse.values()).mapToDouble(counts.makers()::fills).sum();
  }

  private long directRates() {
    return estimate.model().fillBases().stream()
        .flatMap(basis -> Stream.of(basis.touch(), basis.improve()))
        .filter(RateBasis::direct)
        .count();
  }

  private double improveFills(int option) {
    return book.cells(option).stream()
        .mapToDouble(cell -> estimate.model().basis(cell, Regime.IMPROVE).fills())
        .sum();
  }

  private void addRows(List<String> lines) {
    lines.add(format("Rows: %,d", rows.total()));
    for (Fate fate : Fate.values()) {
      if (!fate.isAlwaysShown() && rows.count(fate) == 0) {
        continue;
      }
      boolean faulty =
          fate == Fate.LATE
              || fate == Fate.AHEAD
              || fate == Fate.OFF_LADDER
              || fate == Fate.OUTSIDE_QUOTE;
      String first = faulty && rows.count(fate) > 0 ? "  first at " + rows.first(fate).place() : "";
      lines.add(format("  %-20s%,14d%s", words(fate), rows.count(fate), first));
    }
  }

  private void addTime(List<String> lines) {
    int options = book.options().size();
    boolean averaged = estimate.model().averaged();
    double used = IntStream.range(0, averaged ? options : 1).mapToDouble(counts::secondsUsed).sum();
    Map<String, Double> seconds = new LinkedHashMap<>(Map.of("used", used));
    for (DropReason reason : DropReason.values()) {
      seconds.put(
          "dropped: " + words(reason),
          IntStream.range(0, options).mapToDouble(i -> counts.secondsDropped(i, reason)).sum());
    }
    double total = seconds.values().stream().mapToDouble(part -> part).sum();
    lines.add("");
    lines.add(
        format(
            "Time: %,.3f s%s",
            total, averaged ? ", summed over the options (averaged method)" : ""));
    seconds.forEach(
        (what, part) ->
            lines.add(format("  %-20s%,14.3f s %6.1f%%", what, part, 100 * part / total)));
  }

  private void addOption(List<String> lines, int option) {
    lines.add("");
    BigDecimal tick = BigDecimal.valueOf(estimate.model().tick(option)).stripTrailingZeros();
    String symbol = book.options().get(option).symbol();
    lines.add(
        format(
            "%s, tick %s: fills, and their estimated rate per second",
            symbol, tick.toPlainString()));
    lines.add(
        format(
            "  %5s %12s %6s%17s%18s%18s%18s",
            "ticks", "seconds", "share", "bid touch", "bid improve", "ask touch", "ask improve"));
    for (int ticks = 1; ticks <= book.spreadLevels(); ticks++) {
      double seconds = counts.secondsAtSpread(option, ticks);
      String orMore = ticks == book.spreadLevels() ? "+" : " ";
      double percent = 100 * seconds / counts.secondsUsed(option);
      StringBuilder line =
          new StringBuilder(format("  %4d%s %,12.3f %5.1f%%", ticks, orMore, seconds, percent));
      for (Side side : Side.values()) {
        Cell cell = new Cell(option, side, ticks);
        for (Regime regime : Regime.QUOTED) {
          RateBasis basis = estimate.model().basis(cell, regime);
          line.append(
              format(
                  " %,8.0f %7.4f%s",
                  basis.direct() ? counts.makers().fills(cell, regime) : counts.fills(cell, regime),
                  estimate.model().fillRate(cell).perSecond(regime),
                  basis.direct() ? "*" : " "));
        }
      }
      lines.add(line.toString().stripTrailing());
    }
  }

  private void addMarkouts(List<String> lines, int option) {
    Model model = estimate.model();
    for (Regime regime : Regime.QUOTED) {
      StringBuilder line =
          new StringBuilder(format("  %-34s", "ticks lost on a fill, " + regime.label() + ":"));
      for (int ticks = 1; ticks <= book.spreadLevels(); ticks++) {
        Cell cell = new Cell(option, Side.BID, ticks);
        double loss = model.lossPerFill(cell, regime);
        line.append(
            format(
                " %.2f%s",
                loss / model.tick(option), loss == model.proxyLoss(cell, regime) ? " " : "*"));
      }
      lines.add(line.toString().stripTrailing());
    }
  }

  private double markedFills(int option) {
    return IntStream.rangeClosed(1, book.spreadLevels())
        .mapToObj(ticks -> new Cell(option, Side.BID, ticks))
        .mapToDouble(
            cell ->
                Math.max(
                    counts.markouts().fillsOfBothSides(cell, Regime.IMPROVE),
                    counts.makers().markouts().fillsOfBothSides(cell, Regime.IMPROVE)))
        .sum();
  }

  private static String prior(String what, PriorShare share) {
    return format(
        "  %,d %s: %,d never seen, %,d mostly prior; weighted by time, %.2f%% is prior",
        share.estimates(), what, share.unseen(), share.mostlyPrior(), 100 * share.timeWeighted());
  }

  private static String words(Labelled constant) {
    return constant.label().replace('_', ' ');
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
