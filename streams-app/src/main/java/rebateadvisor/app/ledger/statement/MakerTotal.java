package rebateadvisor.app.ledger.statement;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.Accrual;
import rebateadvisor.app.ledger.AccrualMeasure;
import rebateadvisor.app.ledger.Tally;

/** The sum of one maker's accruals in one book. */
public final class MakerTotal {
  private static final int QUOTIENT_PLACES = 9;

  private final String book;
  private final String maker;
  private final Tally tally = new Tally();
  private final SortedSet<String> models = new TreeSet<>();
  private final SortedSet<String> corrections = new TreeSet<>();
  private BigDecimal corrected = BigDecimal.ZERO;
  private Instant newestMinute = Instant.EPOCH;

  MakerTotal(String book, String maker) {
    this.book = book;
    this.maker = maker;
  }

  void add(Accrual accrual) {
    tally.add(accrual.tally());
    models.addAll(accrual.models());
    if (accrual.minute().isAfter(newestMinute)) {
      newestMinute = accrual.minute();
    }
    if (accrual.correction() != null) {
      corrections.add(accrual.correction());
      corrected = corrected.add(accrual.tally().get(AccrualMeasure.REBATE));
    }
  }

  public String book() {
    return book;
  }

  public String maker() {
    return maker;
  }

  public Tally tally() {
    return tally;
  }

  public List<String> models() {
    return List.copyOf(models);
  }

  /** The reasons that operators gave. */
  public List<String> corrections() {
    return List.copyOf(corrections);
  }

  /** The money that corrections added to the rebate, which already includes it. */
  public BigDecimal corrected() {
    return corrected;
  }

  /** The end of the newest minute that has an accrual. */
  public Instant through() {
    return newestMinute.plus(Accrual.LENGTH);
  }

  /** The rebate before charges. */
  public BigDecimal earned() {
    return tally.get(AccrualMeasure.REBATE).subtract(tally.get(AccrualMeasure.CHARGES));
  }

  /** In price points, weighted by time; null if she never quoted both sides. */
  public @Nullable BigDecimal meanWidth() {
    return quotient(
        tally.get(AccrualMeasure.WIDTH_SECONDS), tally.get(AccrualMeasure.BOTH_QUOTED_SECONDS));
  }

  /** In contracts a side, weighted by time; null if she never quoted. */
  public @Nullable BigDecimal meanSize() {
    return quotient(
        tally.get(AccrualMeasure.SIZE_SECONDS), tally.get(AccrualMeasure.QUOTED_SECONDS));
  }

  /** Decided on the exact times. Null if there is no obligation, or no time was due. */
  public @Nullable Boolean meets(@Nullable BigDecimal minPresence) {
    TimeShare presence = TimeShare.twoSided(tally);
    if (minPresence == null || presence.outOfSeconds().signum() == 0) {
      return null;
    }
    return presence.seconds().compareTo(minPresence.multiply(presence.outOfSeconds())) >= 0;
  }

  static @Nullable BigDecimal quotient(BigDecimal numerator, BigDecimal denominator) {
    return denominator.signum() == 0
        ? null
        : numerator.divide(denominator, QUOTIENT_PLACES, RoundingMode.DOWN);
  }
}
