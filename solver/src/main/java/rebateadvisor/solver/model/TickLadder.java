package rebateadvisor.solver.model;

import java.math.BigDecimal;
import java.util.List;

/**
 * The prices that may be quoted, numbered as steps from zero. A spread is a difference of steps.
 */
public record TickLadder(List<Band> bands) {
  /** The upper end of the last band. */
  public static final long UNBOUNDED = Long.MAX_VALUE;

  /** What {@link #stepOf} gives for a price between steps. */
  public static final long OFF_LADDER = -1;

  /** Prices from the previous band's end up to {@code belowNanos} move by {@code tickNanos}. */
  public record Band(long belowNanos, long tickNanos) {}

  public TickLadder {
    bands = List.copyOf(bands);
    Rules.require(!bands.isEmpty(), "tick", "have at least one band", "empty");
    long fromNanos = 0;
    for (int i = 0; i < bands.size(); i++) {
      Band band = bands.get(i);
      Rules.require(band.tickNanos > 0, "tick", "be above 0", Prices.fromNanos(band.tickNanos));
      boolean unbounded = band.belowNanos == UNBOUNDED;
      Object below = unbounded ? "missing" : Prices.fromNanos(band.belowNanos);
      Rules.require(
          unbounded == (i == bands.size() - 1),
          "below",
          "be given for every band but the last",
          below);
      Rules.require(
          unbounded
              || (band.belowNanos > fromNanos
                  && (band.belowNanos - fromNanos) % band.tickNanos == 0),
          "below",
          "lie a whole number of ticks above the band before",
          below);
      fromNanos = band.belowNanos;
    }
  }

  public static TickLadder uniform(BigDecimal tick) {
    return new TickLadder(List.of(new Band(UNBOUNDED, Prices.toNanos(tick))));
  }

  /** The number of steps from zero to the price, or {@link #OFF_LADDER}. */
  public long stepOf(long priceNanos) {
    long steps = 0;
    long fromNanos = 0;
    for (Band band : bands) {
      if (priceNanos < band.belowNanos) {
        long aboveNanos = priceNanos - fromNanos;
        return aboveNanos >= 0 && aboveNanos % band.tickNanos == 0
            ? steps + aboveNanos / band.tickNanos
            : OFF_LADDER;
      }
      steps += (band.belowNanos - fromNanos) / band.tickNanos;
      fromNanos = band.belowNanos;
    }
    return OFF_LADDER;
  }

  /** The inverse of {@link #stepOf}. */
  public long priceNanosAt(long step) {
    long stepsLeft = step;
    long fromNanos = 0;
    for (Band band : bands) {
      long stepsInBand = (band.belowNanos - fromNanos) / band.tickNanos;
      if (stepsLeft < stepsInBand) {
        return fromNanos + stepsLeft * band.tickNanos;
      }
      stepsLeft -= stepsInBand;
      fromNanos = band.belowNanos;
    }
    throw new IllegalArgumentException("no price lies " + step + " steps up the ladder");
  }

  /** The index of the band that holds the price. */
  public int bandOf(long priceNanos) {
    int band = 0;
    while (band < bands.size() - 1 && priceNanos >= bands.get(band).belowNanos) {
      band++;
    }
    return band;
  }
}
