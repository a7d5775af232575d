package rebateadvisor.precompute.review;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.text.Words;

/**
 * What a programme paid after its start, against what it bought and what was planned.
 *
 * @param paid money, before any monthly limit
 * @param withheld likewise
 * @param forecast null if no plan was given
 */
public record Spending(Review review, double paid, double withheld, @Nullable Planned forecast) {
  private static final double NOTABLE_MISS = 0.15;
  private static final double NOTABLE_WITHHELD = 0.03;

  /**
   * A plan's figures. Its ticks are those that the rebates buy, beyond what a maker does unpaid.
   */
  public record Planned(double costPerHour, double ticksBought) {
    public double costPerTick() {
      return costPerHour / ticksBought;
    }
  }

  public double costPerHour() {
    return paid / review.hours(true);
  }

  public double ticksSaved() {
    return ticksOf(MeasuredEffect::value);
  }

  /** Only a plan tells each option's own tick. */
  private double ticksOf(ToDoubleFunction<MeasuredEffect> figure) {
    return forecast == null
        ? -figure.applyAsDouble(review.effect(MarketMeasure.QUOTED_SPREAD)) / review.tick()
        : -figure.applyAsDouble(review.effect(MarketMeasure.SPREAD_TICKS));
  }

  /** For an hour. NaN unless the spread clearly narrowed. */
  public double costPerTick() {
    return ticksOf(MeasuredEffect::high) > 0 ? costPerHour() / ticksSaved() : Double.NaN;
  }

  public List<String> advice() {
    if (paid == 0 && withheld == 0) {
      return List.of(
          "No maker earned anything in these options. Check that makers' quotes reach the ledger,"
              + " and that the accruals are of these days.");
    }
    List<String> advice = new ArrayList<>();
    MeasuredEffect spread = review.effect(MarketMeasure.QUOTED_SPREAD);
    if (forecast != null && costPerHour() > (1 + NOTABLE_MISS) * forecast.costPerHour) {
      advice.add(
          "It cost %s more than was forecast. Check that ledger.share is time or size. Then calibrate on these days, and plan again."
              .formatted(Words.percent(costPerHour() / forecast.costPerHour - 1)));
    }
    boolean boughtLess =
        forecast != null
            && ticksOf(MeasuredEffect::low) < (1 - NOTABLE_MISS) * forecast.ticksBought;
    if (forecast != null && costPerHour() < (1 - NOTABLE_MISS) * forecast.costPerHour) {
      advice.add(
          "It cost %s less than was forecast. %s"
              .formatted(
                  Words.percent(1 - costPerHour() / forecast.costPerHour),
                  boughtLess
                      ? "Makers took up less of it than expected: validate the schedule on these"
                          + " days, and raise rebate.line_confidence if it fails."
                      : "Calibrate on these days and plan again, and the budget will buy more"
                          + " lines."));
    } else if (boughtLess) {
      advice.add(
          "The money was spent, but the spread narrowed less than was forecast. Look in the alerts"
              + " for makers who are paid without trading, and check that the data includes the"
              + " makers' quotes.");
    }
    if (withheld > NOTABLE_WITHHELD * (paid + withheld)) {
      advice.add(
          "%s of what makers earned was withheld. explain gives the reason for each minute."
              .formatted(Words.percent(withheld / (paid + withheld))));
    }
    if (!spread.isClear()) {
      advice.add(
          "The data cannot tell what the money bought. Review more days%s."
              .formatted(
                  review.controls() == 0 ? ", and leave some options unpaid as a control" : ""));
    } else if (spread.low() > 0) {
      advice.add("The spread widened. Do not renew the programme as it is.");
    }
    return advice.isEmpty()
        ? List.of(
            forecast == null
                ? "Nothing in these figures calls for a change. Give --plan to compare them with"
                    + " the forecast."
                : "Nothing: the programme is doing what was planned.")
        : advice;
  }
}
