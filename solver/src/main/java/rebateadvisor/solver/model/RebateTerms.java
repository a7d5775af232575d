package rebateadvisor.solver.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the exchange fixes before the design starts: step (a) of the paper's section 3.4.
 *
 * @param targetRates price points per second for quoting on target, at 1..m ticks
 * @param margin how far below the LUB the touch rebate is set, in price points per second
 * @param confidence the {@link #lineConfidence} of a payable schedule, and the {@link
 *     #scheduleConfidence} of any other
 * @param payable the solver chooses the band and the tiers where {@code kind} gives none
 * @param per what the rebates are paid for. Per contract is always payable, and the target rates
 *     then count only for options with too few fills
 */
public record RebateTerms(
    List<Double> targetRates,
    double margin,
    TwoTick twoTick,
    @Nullable Double confidence,
    @Nullable ExistingSchedule existing,
    ScheduleKind kind,
    boolean payable,
    ExistingSchedule.Per per) {
  public static final double DEFAULT_MARGIN = 1e-6;
  public static final double PAYABLE_CONFIDENCE = 0.8;

  /**
   * Higher, because a bad day strikes all rates per contract at once, where the errors of rates per
   * second offset each other.
   */
  public static final double PER_CONTRACT_CONFIDENCE = 0.95;

  /** What to ask for at two ticks, where improving both sides locks the maker's own market. */
  public enum TwoTick implements Labelled {
    /** Both sides, as the paper does. */
    BOTH,
    /** Only the side whose fill has the opposite sign to her delta; at zero, the ask. */
    ONE_SIDE
  }

  public RebateTerms {
    targetRates = List.copyOf(targetRates);
    for (double rate : targetRates) {
      Rules.require(Double.isFinite(rate), "target_rate", "be finite", rate);
    }
    Rules.notNegative("margin", margin);
    if (confidence != null) {
      Rules.require(
          confidence >= 0.5 && confidence <= 0.999,
          "confidence",
          "be from 0.5 to 0.999",
          confidence);
    }
    if (existing != null) {
      Rules.require(
          existing.touch().size() == targetRates.size(),
          "existing",
          "have one entry for each spread, as target_rate does",
          existing.touch());
    }
    for (RateOverride override : kind.overrides()) {
      Rules.require(
          override.targetRates().size() == targetRates.size(),
          "overrides",
          "have one target_rate for each spread",
          override.targetRates());
    }
    Rules.require(
        !kind.constant() || twoTick == TwoTick.BOTH,
        "constant",
        "be left out with two_tick: one_side, whose target depends on delta (tiers: 1 is the"
            + " nearest)",
        true);
    Rules.require(
        per == ExistingSchedule.Per.SECOND || (payable && kind.freeToQuote()),
        "per",
        "be second if payable or free_to_quote is false, since a maker paid per contract must be"
            + " free to stand aside",
        per.label());
  }

  /** Terms for rebates per second. */
  public RebateTerms(
      List<Double> targetRates,
      double margin,
      TwoTick twoTick,
      @Nullable Double confidence,
      @Nullable ExistingSchedule existing,
      ScheduleKind kind,
      boolean payable) {
    this(
        targetRates,
        margin,
        twoTick,
        confidence,
        existing,
        kind,
        payable,
        ExistingSchedule.Per.SECOND);
  }

  public RebateTerms(
      List<Double> targetRates,
      double margin,
      TwoTick twoTick,
      @Nullable Double confidence,
      @Nullable ExistingSchedule existing,
      ScheduleKind kind) {
    this(targetRates, margin, twoTick, confidence, existing, kind, false);
  }

  /** Terms for the paper's kind of schedule. */
  public RebateTerms(
      List<Double> targetRates,
      double margin,
      TwoTick twoTick,
      @Nullable Double confidence,
      @Nullable ExistingSchedule existing) {
    this(targetRates, margin, twoTick, confidence, existing, ScheduleKind.PAPER);
  }

  /** The paper's terms. */
  public RebateTerms(List<Double> targetRates, double margin, TwoTick twoTick) {
    this(targetRates, margin, twoTick, null, null);
  }

  /**
   * Terms for a schedule that an exchange can file. Target rates of 0 give the least that works.
   */
  public static RebateTerms payable(List<Double> targetRates) {
    return new RebateTerms(
        targetRates, DEFAULT_MARGIN, TwoTick.ONE_SIDE, null, null, ScheduleKind.PAYABLE, true);
  }

  /**
   * The share of plausible markets in which the whole schedule must hold at once. Null takes the
   * estimates as true, and a payable schedule has none.
   */
  public @Nullable Double scheduleConfidence() {
    return payable ? null : confidence;
  }

  /**
   * The share of days on which each line of a payable schedule must hold by itself. Null takes
   * {@link #PAYABLE_CONFIDENCE} or {@link #PER_CONTRACT_CONFIDENCE} where the model has counts, and
   * no other schedule has one.
   */
  public @Nullable Double lineConfidence() {
    return payable ? confidence : null;
  }

  public RebateTerms withKind(ScheduleKind newKind) {
    return new RebateTerms(
        targetRates, margin, twoTick, confidence, existing, newKind, payable, per);
  }

  /** Per contract needs {@link #payable(List) payable} terms. */
  public RebateTerms withPer(ExistingSchedule.Per newPer) {
    return new RebateTerms(
        targetRates, margin, twoTick, confidence, existing, kind, payable, newPer);
  }

  /** Before any override or lift. What is paid is in the design's schedule. */
  public double targetRate(int spreadTicks) {
    return targetRates.get(spreadTicks - 1);
  }
}
