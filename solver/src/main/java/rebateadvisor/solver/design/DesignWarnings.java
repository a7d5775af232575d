package rebateadvisor.solver.design;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.scheme.RiskGrid;
import rebateadvisor.solver.scheme.Schedule;

/** What a user should know before paying a schedule, although it could be designed. */
final class DesignWarnings {
  /** Algorithm 1 counts the empty order as a market order, which slows every loss by about ρh. */
  private static final double MAX_TAKES_PER_STEP = 0.05;

  private DesignWarnings() {}

  static List<String> of(
      RebateBounds bounds,
      Schedule schedule,
      long rows,
      long infeasible,
      long offTarget,
      int waivedLines) {
    Book book = bounds.book();
    List<String> warnings = new ArrayList<>();
    if (rows == 0) {
      warnings.add("every side is closed, because one lot of any option passes the maker's limits");
    }
    if (infeasible > 0 && book.rebate().payable()) {
      warnings.add(
          "the rates that the model holds leave her off target in %s of %s rows; take out held_rates to design them again"
              .formatted(infeasible, rows));
    } else if (infeasible > 0) {
      warnings.add(
          "%s of %s rows are infeasible: the target is the touch, but she gains by improving whatever is paid; %s rows are off target"
              .formatted(infeasible, rows, offTarget));
    }
    if (waivedLines > 0) {
      warnings.add(
          "some lines are left free (%s in all): their target would be the touch, but she gains by improving whatever is paid"
              .formatted(waivedLines));
    }

    if (book.rebate().kind().hasBand() && !bounds.band().equals(book.rebate().kind().band())) {
      warnings.add(
          "no rates settle within rebate.band, so it was narrowed; raise maker.delta.limit to keep"
              + " it");
    }
    if (book.rebate().per() == ExistingSchedule.Per.CONTRACT) {
      warnOfPayPerContract(bounds, schedule, warnings);
    }
    if (bounds.problem().model().spreads() instanceof SpreadJumps jumps) {
      warnOfAbsorbingStates(jumps, warnings);
    } else {
      warnings.add(approximation(book.numerics().averagingAllowance()));
    }
    BigDecimal vegaResolution = bounds.grid().vegaResolution();
    if (vegaResolution != null
        && book.numerics().vegaResolution() == null
        && roundsVega(book, bounds.grid())) {
      warnings.add(
          "vegas were rounded to multiples of "
              + vegaResolution.toPlainString()
              + "; numerics.vega_resolution sets that");
    }
    Maker maker = book.maker();
    double takesPerStep =
        maker.takeRatePerSecond() * maker.horizonSeconds() / bounds.time().steps();
    if (book.numerics().timeSteps() != null
        && !maker.takesInstantly()
        && takesPerStep > MAX_TAKES_PER_STEP) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "take_rate times the time step is %.3g, which biases Algorithm 1; raise"
                  + " numerics.time_steps or leave it out",
              takesPerStep));
    }
    return warnings;
  }

  private static void warnOfPayPerContract(
      RebateBounds bounds, Schedule schedule, List<String> warnings) {
    Book book = bounds.book();
    List<String> thin =
        book.cells().stream()
            .filter(bounds.pay()::designedPerSecond)
            .map(cell -> book.options().get(cell.option()).symbol())
            .distinct()
            .toList();
    if (!thin.isEmpty()) {
      warnings.add(
          "%s of %s options, such as %s, have too few fills for a rebate per contract, and are paid per second"
              .formatted(thin.size(), book.options().size(), thin.get(0)));
    }
    Cell dearest =
        Collections.max(
            bounds.cells(),
            Comparator.comparingDouble(cell -> schedule.rebatePerContract(cell, Regime.IMPROVE)));
    double rate = schedule.rebatePerContract(dearest, Regime.IMPROVE);
    if (rate > book.fees().perContract()) {
      warnings.add(
          "a rebate of %s a contract, on %s, is above the taker's fee of %s, so it would pay a maker to trade with a friend; watch the ledger's alerts, or raise the fee"
              .formatted(
                  BigDecimal.valueOf(rate).stripTrailingZeros().toPlainString(),
                  book.options().get(dearest.option()).symbol(),
                  BigDecimal.valueOf(book.fees().perContract())
                      .stripTrailingZeros()
                      .toPlainString()));
    }
  }

  private static String approximation(double allowance) {
    return "the averaged method is an approximation whose error verification cannot see; "
        + (allowance == 0
            ? "set numerics.averaging_allowance, usually to %s, before paying this schedule"
                .formatted(Numerics.USUAL_ALLOWANCE)
            : "numerics.averaging_allowance of %s covers it only if spreads change much faster than fills come"
                .formatted(allowance));
  }

  private static void warnOfAbsorbingStates(SpreadJumps jumps, List<String> warnings) {
    double[] exits = jumps.exitRates();
    int[] absorbing = IntStream.range(0, exits.length).filter(state -> exits[state] == 0).toArray();
    if (absorbing.length > 0) {
      warnings.add(
          "spread_jumps never leaves %s of its %s states, such as \"%s\"; a state that lasts forever can set the LUB"
              .formatted(absorbing.length, exits.length, jumps.states().label(absorbing[0], ",")));
    }
  }

  private static boolean roundsVega(Book book, RiskGrid grid) {
    return IntStream.range(0, book.options().size())
        .anyMatch(
            option ->
                grid.optionVega(option).compareTo(requireNonNull(book.options().get(option).vega()))
                    != 0);
  }
}
