package rebateadvisor.app.ledger.accrual;


import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Side;

/**
 * A stretch of one maker's time on one side of one option, in which nothing that decides her pay
 * changes. A minute's stretches add up to its accrual.
 *
 * @param symbol as the model spells it
 * @param measure where its seconds count: her class, or why the time is excluded
 * @param rate in price points per lot per second
 * @param money rate × seconds × lot size × multiplier, whether or not it is withheld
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
    String model,
    BigDecimal money,
    @Nullable Withheld withheld) {
  /** Why money is withheld. */
  public enum Withheld implements Labelled {
    UNSEEN_QUOTE,
    NOT_RESTED,
    TRADED_THROUGH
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
    return withheld == null && rate > 0 ? changed(fromNanos, toNanos, money, why) : this;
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
        model,
        newMoney,
        why);
  }
}
