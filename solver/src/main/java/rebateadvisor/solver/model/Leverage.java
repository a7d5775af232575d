package rebateadvisor.solver.model;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * σ(t, S) of Eq. 1 on a grid: linear between nodes in spot and in time, and flat beyond the edges.
 */
public record Leverage(List<Double> spots, List<Slice> slices) {
  /** The leverage at one time, with one value for each spot. */
  public record Slice(long atNanos, List<Double> values) {
    public Slice {
      values = List.copyOf(values);
      for (double value : values) {
        Rules.require(value > 0 && value <= 100, "values", "be above 0 and at most 100", value);
      }
    }
  }

  public Leverage {
    spots = List.copyOf(spots);
    slices = List.copyOf(slices);
    Rules.between("the number of spots", spots.size(), 1, 1000);
    Rules.between("the number of slices", slices.size(), 1, 1000);
    for (int i = 0; i < spots.size(); i++) {
      Rules.positive("spots", spots.get(i));
      Rules.require(i == 0 || spots.get(i) > spots.get(i - 1), "spots", "rise", spots);
    }
    for (int i = 0; i < slices.size(); i++) {
      Slice slice = slices.get(i);
      Rules.require(
          slice.values().size() == spots.size(),
          "values of slice " + (i + 1),
          "have one entry for each of the " + spots.size() + " spots",
          slice.values());
      Rules.require(
          i == 0 || slice.atNanos() > slices.get(i - 1).atNanos(),
          "the time of slice " + (i + 1),
          "be after that of the slice before",
          Instant.EPOCH.plusNanos(slice.atNanos()));
    }
  }

  /** The leverage at this time, as a function of spot. */
  public DoubleUnaryOperator at(long nanos) {
    int next = 0;
    while (next < slices.size() && slices.get(next).atNanos() <= nanos) {
      next++;
    }
    Slice before = slices.get(Math.max(next - 1, 0));
    Slice after = slices.get(Math.min(next, slices.size() - 1));
    long spanNanos = after.atNanos() - before.atNanos();
    double weight = spanNanos == 0 ? 0 : (double) (nanos - before.atNanos()) / spanNanos;
    return spot -> (1 - weight) * bySpot(before, spot) + weight * bySpot(after, spot);
  }

  public double highest() {
    return slices.stream()
        .mapToDouble(slice -> Collections.max(slice.values()))
        .max()
        .orElseThrow();
  }

  private double bySpot(Slice slice, double spot) {
    int found = Collections.binarySearch(spots, spot);
    int next = found >= 0 ? found + 1 : -found - 1;
    if (next == 0 || next == spots.size()) {
      return slice.values().get(Math.max(next - 1, 0));
    }
    double weight = (spot - spots.get(next - 1)) / (spots.get(next) - spots.get(next - 1));
    return (1 - weight) * slice.values().get(next - 1) + weight * slice.values().get(next);
  }
}
