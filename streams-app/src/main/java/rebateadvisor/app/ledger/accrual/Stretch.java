package rebateadvisor.app.ledger.accrual;

import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Side;

/**
 * A stretch of one maker's time on one side of one option, in which nothing that decides her pay
 * changes. A minute's stretches add up to its accruals. Money for a fill is a stretch of no length.
 *
 * @param symbol as the model spells it
 * @param measure where its seconds count: her class, or why the time is excluded
 * @param rate in price points, per lot per second or per contract filled
 * @param contracts those that it is paid on; null for time under a lot that is not shared
 * @param money rate × contracts × multiplier, and × seconds for time, whether or not it is withheld
 * @param filledNanos the time of the fill; null for a stretch of time
 * @param withheld null if the money is paid
 */
public record Stretch(
    long fromNanos,
    long toNanos,
    String book,
    String maker,
    String symbol,
    Side side,
    Scene scene,
    AccrualMeasure measure,
    int spreadTicks,
    double rate,
    @Nullable BigDecimal contracts,
    String model,
    BigDecimal money,
    @Nullable Withheld withheld,
    @Nullable Long filledNanos) {
  /** Why money is withheld. */
  public enum Withheld implements Labelled {
    UNSEEN_QUOTE,
    NOT_RESTED,
    TRADED_THROUGH,
    TOO_WIDE,
    SELF_TRADE,
    OVER_CAP
  }

  /**
   * How things stood.
   *
   * @param priceNanos hers; {@link Event#NO_PRICE} if she has no quote, and likewise for the
   *     ambient market's
   * @param position contracts of this option
   * @param delta her portfolio's, in lots
   */
  public record Scene(
      long priceNanos,
      double size,
      long marketBidNanos,
      long marketAskNanos,
      double position,
      BigDecimal delta) {}

  public BigDecimal rebate() {
    return withheld == null ? money : BigDecimal.ZERO;
  }

  /**
   * The part that lies within these times, or null. Money is linear in time, so the division is
   * exact.
   */
  public @Nullable Stretch within(long startNanos, long endNanos) {
    if (filledNanos != null) {
      return fromNanos >= startNanos && fromNanos < endNanos ? this : null;
    }
    long from = Math.max(startNanos, fromNanos);
    long to = Math.min(endNanos, toNanos);
    if (from >= to) {
      return null;
    }
    BigDecimal part = money.multiply(BigDecimal.valueOf(to - from));
    BigDecimal whole = BigDecimal.valueOf(toNanos - fromNanos);
    return changed(from, to, part.divide(whole, MathContext.UNLIMITED), withheld);
  }

  public Stretch withheldAs(Withheld why) {
    return withheld == null && money.signum() > 0 ? changed(fromNanos, toNanos, money, why) : this;
  }

  /** The same stretch, paid after all if this was why it was withheld. */
  public Stretch excused(Withheld why) {
    return withheld == why ? changed(fromNanos, toNanos, money, null) : this;
  }

  private Stretch changed(long from, long to, BigDecimal newMoney, @Nullable Withheld why) {
    return new Stretch(
        from,
        to,
        book,
        maker,
        symbol,
        side,
        scene,
        measure,
        spreadTicks,
        rate,
        contracts,
        model,
        newMoney,
        why,
        filledNanos);
  }
}
