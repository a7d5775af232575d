package rebateadvisor.precompute.listing;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;

/** The options of a model that lend their figures to another option, each with its weight. */
record Neighbours(List<Integer> options, List<Double> weights) {
  private static final int MOST = 3;

  /** So much delta counts as far as twice the time to expiry. */
  private static final double DELTA_SCALE = 0.1;

  /** Keeps an exact match from taking an infinite weight. */
  private static final double LEAST_DISTANCE = 0.1;

  private static final MathContext DIGITS = new MathContext(6);

  /** For an option that stays, and keeps its own figures. */
  static Neighbours itself(int option) {
    return new Neighbours(List.of(option), List.of(1.0));
  }

  /**
   * Up to three of one tick, by inverse distance, and with rates of their own if any has. Nearest
   * first.
   */
  static Neighbours nearest(
      Model model, double delta, long expiryNanos, long nowNanos, ZoneId zone) {
    Book book = model.book();
    List<Option> all = book.options();
    boolean anyOwn = all.stream().anyMatch(option -> !option.listing().borrowedRates());
    double[] distances = new double[all.size()];
    for (int option = 0; option < distances.length; option++) {
      double byDelta = Math.abs(all.get(option).delta().doubleValue() - delta) / DELTA_SCALE;
      double byExpiry = doublings(expiryNanos, book.expiryNanos(option, zone), nowNanos);
      distances[option] = LEAST_DISTANCE + byDelta + byExpiry;
    }
    List<Integer> ranked =
        IntStream.range(0, all.size())
            .filter(option -> !anyOwn || !all.get(option).listing().borrowedRates())
            .boxed()
            .sorted(Comparator.comparingDouble(option -> distances[option]))
            .toList();
    // Spreads and losses at another tick mean something else.
    List<Integer> chosen =
        ranked.stream()
            .filter(option -> model.tick(option) == model.tick(ranked.get(0)))
            .limit(MOST)
            .toList();
    double sum = chosen.stream().map(option -> 1 / distances[option]).reduce(0.0, Double::sum);
    return new Neighbours(
        chosen, chosen.stream().map(option -> 1 / distances[option] / sum).toList());
  }

  int nearest() {
    return options.get(0);
  }

  /** Rounded, so that a model's text stays short. A lone neighbour's figure is kept exactly. */
  double mean(IntToDoubleFunction ofOption) {
    if (options.size() == 1) {
      return ofOption.applyAsDouble(nearest());
    }
    double mean = 0;
    for (int index = 0; index < options.size(); index++) {
      mean += weights.get(index) * ofOption.applyAsDouble(options.get(index));
    }
    return rounded(mean);
  }

  /** Over the neighbours' cells of this one's side and spread. */
  double mean(Cell cell, ToDoubleFunction<Cell> figure) {
    return mean(option -> figure.applyAsDouble(new Cell(option, cell.side(), cell.spreadTicks())));
  }

  static double rounded(double figure) {
    return new BigDecimal(figure).round(DIGITS).doubleValue();
  }

  /**
   * Counted with a day added, so that an option that has just expired stands for one that is about
   * to.
   */
  private static double doublings(long oneNanos, long otherNanos, long nowNanos) {
    if (oneNanos == Long.MAX_VALUE || otherNanos == Long.MAX_VALUE) {
      return 0;
    }
    double dayNanos = (double) TimeUnit.DAYS.toNanos(1);
    return Math.abs(
            StrictMath.log(
                (dayNanos + (double) Math.max(0, oneNanos - nowNanos))
                    / (dayNanos + (double) Math.max(0, otherNanos - nowNanos))))
        / StrictMath.log(2);
  }
}
