package rebateadvisor.app.models.drift;

import java.util.ArrayList;
import java.util.List;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.calibration.Counts;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.SpreadStates;

/** Tests the rates at which each option's spread widens and narrows from each level. */
final class JumpWatch extends RateAlarm implements SpreadWatch {
  private static final double[] RATIOS = {2, 0.5};

  private final SpreadJumps chain;
  private final SpreadStates states;

  JumpWatch(Model served, DriftSettings settings) {
    super(rates(served.book()), settings);
    chain = (SpreadJumps) served.spreads();
    states = chain.states();
  }

  private static List<Rate> rates(Book book) {
    List<Rate> rates = new ArrayList<>();
    for (Option option : book.options()) {
      for (int ticks = 1; ticks <= book.spreadLevels(); ticks++) {
        for (String way : List.of("narrowing", "widening")) {
          rates.add(
              Rate.of(option.symbol() + " spread " + way + " from " + Words.ticks(ticks), RATIOS));
        }
      }
    }
    return rates;
  }

  @Override
  public void update(Counts latest, Counts remembered) {
    double[] seen = new double[states.options() * states.levels() * 2];
    double[] expected = new double[seen.length];
    latest.jumps().forEach(jump -> tally(seen, jump.from(), jump.to(), jump.count()));
    for (SpreadJumps.Jump jump : chain.jumps()) {
      tally(
          expected, jump.from(), jump.to(), jump.perSecond() * latest.secondsInState(jump.from()));
    }
    for (int i = 0; i < seen.length; i++) {
      double seconds = latest.secondsAtSpread(i / 2 / states.levels(), i / 2 % states.levels() + 1);
      add(i, seen[i], expected[i], seconds);
    }
    decide();
  }

  private void tally(double[] byRate, int from, int to, double jumps) {
    for (int option = 0; jumps > 0 && option < states.options(); option++) {
      int before = states.spreadTicks(from, option);
      int after = states.spreadTicks(to, option);
      if (after != before) {
        byRate[(option * states.levels() + before - 1) * 2 + (after > before ? 1 : 0)] += jumps;
      }
    }
  }
}
