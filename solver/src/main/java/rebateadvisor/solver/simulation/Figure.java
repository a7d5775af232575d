package rebateadvisor.solver.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * An estimate from batches that are taken to be independent. It keeps each batch's part in its
 * error, so that the difference of two figures from the same markets gets a paired standard error.
 */
public final class Figure {
  private final double value;
  private final double[] errors;

  private Figure(double value, double[] errors) {
    this.value = value;
    this.errors = errors;
  }

  /** The total of one quantity over the total of another. */
  public static Figure ratio(
      List<Outcome> batches, ToDoubleFunction<Outcome> top, ToDoubleFunction<Outcome> bottom) {
    double total = batches.stream().mapToDouble(bottom).sum();
    double ratio = batches.stream().mapToDouble(top).sum() / total;
    return new Figure(
        ratio,
        batches.stream()
            .mapToDouble(
                batch -> (top.applyAsDouble(batch) - ratio * bottom.applyAsDouble(batch)) / total)
            .toArray());
  }

  /** The mean of a quantity for each so many seconds. */
  public static Figure per(
      double seconds, List<Outcome> batches, ToDoubleFunction<Outcome> quantity) {
    return ratio(batches, quantity, Outcome::seconds).times(seconds);
  }

  public double value() {
    return value;
  }

  /** NaN with fewer than two batches. */
  public double standardError() {
    int count = errors.length;
    return count < 2
        ? Double.NaN
        : Math.sqrt(Arrays.stream(errors).map(error -> error * error).sum() * count / (count - 1));
  }

  /** For a figure from the same paths or stretches of time. */
  public Figure minus(Figure other) {
    if (errors.length != other.errors.length) {
      throw new IllegalArgumentException("only figures from the same batches can be paired");
    }
    return new Figure(
        value - other.value,
        IntStream.range(0, errors.length).mapToDouble(i -> errors[i] - other.errors[i]).toArray());
  }

  /** Likewise. It is not finite if the other is 0. */
  public Figure over(Figure other) {
    double ratio = value / other.value;
    return minus(other.times(ratio)).mapped(ratio, 1 / other.value);
  }

  public Figure times(double factor) {
    return mapped(value * factor, factor);
  }

  Figure root() {
    double root = Math.sqrt(value);
    return mapped(root, root > 0 ? 0.5 / root : 0);
  }

  private Figure mapped(double newValue, double slope) {
    return new Figure(newValue, Arrays.stream(errors).map(error -> error * slope).toArray());
  }
}
