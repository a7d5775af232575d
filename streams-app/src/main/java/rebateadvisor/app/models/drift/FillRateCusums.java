package rebateadvisor.app.models.drift;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;

/**
 * Tests each fill rate of one source, and their sums by option and book, which find a general
 * change far sooner.
 */
final class FillRateCusums {
  private static final double[] CELL_RATIOS = {2, 0.5};
  private static final double[] POOL_RATIOS = {2, 0.5, 1.3, 1 / 1.3};

  /** One rate's counts since the last check. */
  record Sample(double fills, double expectedFills, double seconds) {}

  private record Pool(List<Cell> cells, Regime regime) {}

  private final List<Pool> pools = new ArrayList<>();
  final RateAlarm alarm;

  FillRateCusums(Book book, DriftSettings settings) {

    List<RateAlarm.Rate> rates = new ArrayList<>();
    for (Regime regime : List.of(Regime.IMPROVE, Regime.TOUCH)) {
      String what = regime.label() + " fill rate";
      if (book.options().size() > 1) {
        pools.add(new Pool(book.cells(), regime));
        rates.add(RateAlarm.Rate.of(what + ", all options", POOL_RATIOS));
      }
      for (int option = 0; option < book.options().size(); option++) {
        String name = book.options().get(option).symbol() + " " + what;
        List<Cell> ofOption = book.cells(option);
        pools.add(new Pool(ofOption, regime));
        rates.add(RateAlarm.Rate.of(name + ", all spreads", POOL_RATIOS));
        for (Cell cell : ofOption) {
          pools.add(new Pool(List.of(cell), regime));
          rates.add(
              RateAlarm.Rate.of(
                  name + ", " + cell.side().label() + ", " + Words.ticks(cell.spreadTicks()),
                  CELL_RATIOS));
        }
      }
    }
    alarm = new RateAlarm(rates, settings);
  }

  void add(BiFunction<Cell, Regime, Sample> samples) {
    for (int i = 0; i < pools.size(); i++) {
      Pool pool = pools.get(i);
      double seen = 0;
      double expected = 0;
      double seconds = 0;
      for (Cell cell : pool.cells) {
        Sample sample = samples.apply(cell, pool.regime);
        seen += sample.fills;
        expected += sample.expectedFills;
        seconds += sample.seconds;
      }
      alarm.add(i, seen, expected, seconds);
    }
    alarm.decide();
  }
}
