package rebateadvisor.solver.calibration;

import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.DayVariation;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/**
 * Estimates how far another day will stray from a calibration. Three estimates of the variance are
 * averaged: that between the days of the data, which counts once for each day after the first; that
 * between its blocks of time, which counts up to twice; and {@link DayVariation#USUAL}, once. So a
 * short or quiet stretch of data never promises a steady market. Not thread-safe.
 */
public final class VariationEstimator {
  /** Long enough to outlast a burst of trades, and short enough for a day to hold several. */
  public static final Duration BLOCK = Duration.ofHours(1);

  private static final double MAX_BLOCKS_WEIGHT = 2;

  /** The exposure at which a variance of a quarter is known about as well as by one more day. */
  private static final double HALF_WEIGHT_EXPOSURE = 20;

  private final Book book;
  private final Periods blocks;
  private final Periods days;
  private final Counts all;
  private Counts day;

  public VariationEstimator(Book book) {
    this.book = book;
    blocks = new Periods();
    days = new Periods();
    all = new Counts(book);
    day = new Counts(book);
  }

  /** Takes the counts of one {@link #BLOCK} or less. */
  public void addBlock(Counts block, boolean endsDay) {
    blocks.add(block);
    all.add(block);
    day.add(block);
    if (endsDay) {
      days.add(day);
      day = new Counts(book);
    }
  }

  /** The sum of the blocks. */
  public Counts counts() {
    return all;
  }

  public DayVariation estimate() {
    double rates =
        blend(Periods::ofFillRates, StrictMath.expm1(square(DayVariation.USUAL.fillRates())));
    double losses = blend(Periods::ofMarkouts, square(DayVariation.USUAL.adverseSelection()));
    return new DayVariation(
        rounded(Math.sqrt(StrictMath.log1p(rates))), rounded(Math.sqrt(losses)));
  }

  private double blend(Function<Periods, Variance> of, double usual) {
    Variance byBlock = of.apply(blocks);
    Variance byDay = of.apply(days);
    double blocksWeight = Math.min(MAX_BLOCKS_WEIGHT, (blocks.count - 1) / 2.0) * byBlock.trust();
    double daysWeight = (days.count - 1) * byDay.trust();
    // The mean of the days is itself off by their variance over their number.
    double ofAnotherDay = byDay.value() * (1 + 1.0 / Math.max(1, days.count));
    return (usual + blocksWeight * byBlock.value() + daysWeight * ofAnotherDay)
        / (1 + blocksWeight + daysWeight);
  }

  private static double square(double value) {
    return value * value;
  }

  private static double rounded(double share) {
    return Math.min(DayVariation.MAX, Math.rint(1000 * share) / 1000);
  }

  /** A squared relative variation, as the two sums of {@link Scatter}. */
  private record Variance(double excess, double exposure) {
    double value() {
      return exposure > 0 ? Math.max(0, excess / exposure) : 0;
    }

    /** From 0 to 1: few fills say little about how their rate varies. */
    double trust() {
      return exposure / (exposure + HALF_WEIGHT_EXPOSURE);
    }
  }

  /** The scatter among periods of one kind. */
  private final class Periods {
    /** By option and spread, of the improving quotes' fills on both sides. */
    private final List<Scatter> fillRates = scatters(book.options().size() * book.spreadLevels());

    /** By option. */
    private final List<Scatter> markouts = scatters(book.options().size());

    private int count;

    void add(Counts period) {
      double seconds = 0;
      for (int option = 0; option < markouts.size(); option++) {
        seconds += period.secondsUsed(option);
        markouts.get(option).add(period.markouts().sum(option), period.markouts().fills(option));
        for (int ticks = 1; ticks <= book.spreadLevels(); ticks++) {
          Cell bid = new Cell(option, Side.BID, ticks);
          Cell ask = new Cell(option, Side.ASK, ticks);
          fillRates
              .get(option * book.spreadLevels() + ticks - 1)
              .add(
                  period.fills(bid, Regime.IMPROVE) + period.fills(ask, Regime.IMPROVE),
                  period.exposureSeconds(bid, Regime.IMPROVE)
                      + period.exposureSeconds(ask, Regime.IMPROVE));
        }
      }
      count += seconds > 0 ? 1 : 0;
    }

    /** A Poisson count's variance is its mean. */
    Variance ofFillRates() {
      return pooled(fillRates, index -> fillRates.get(index).mean());
    }

    Variance ofMarkouts() {
      return pooled(markouts, all.markouts()::variance);
    }

    private static Variance pooled(List<Scatter> scatters, IntToDoubleFunction noise) {
      double excess = 0;
      double exposure = 0;
      for (int i = 0; i < scatters.size(); i++) {
        excess += scatters.get(i).excess(noise.applyAsDouble(i));
        exposure += scatters.get(i).exposure(noise.applyAsDouble(i));
      }
      return new Variance(excess, exposure);
    }

    private static List<Scatter> scatters(int count) {
      return Stream.generate(Scatter::new).limit(count).toList();
    }
  }
}
