package rebateadvisor.app.ledger.statement;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.accrual.Tally;

/** The sum of one maker's accruals in one book, or of a firm's in all. */
public final class MakerTotal {
  private static final int QUOTIENT_PLACES = 9;

  private final String book;
  private final String maker;
  private final @Nullable StatementTerms terms;
  private final Tally tally = new Tally();
  private final SortedSet<String> models = new TreeSet<>();
  private final SortedSet<String> corrections = new TreeSet<>();
  private BigDecimal corrected = BigDecimal.ZERO;
  private BigDecimal adjustments = BigDecimal.ZERO;

  /** Money by {@link Accrual#cause}: of this period's corrections, and for closed months. */
  final Map<String, BigDecimal> correctedBy = new TreeMap<>();

  final Map<String, BigDecimal> adjustedBy = new TreeMap<>();
  private final SortedSet<String> makers = new TreeSet<>();
  private Instant newestMinute = Instant.EPOCH;

  /** The terms say whose firm she is in; null for a sum that is not of one firm's maker. */
  MakerTotal(String book, String maker, @Nullable StatementTerms terms) {
    this.terms = terms;
    this.book = book;
    this.maker = maker;
  }

  /** Stands for a firm that has money in a period but no accrual, so it has no book. */
  static MakerTotal idle(String firm, StatementTerms terms, StatementPeriod period) {
    MakerTotal idle = new MakerTotal("", terms.anyMakerOf(firm), terms);
    idle.newestMinute = period.from().minus(Accrual.LENGTH);
    return idle;
  }

  void add(Accrual accrual) {
    count(accrual);
    if (accrual.correction() != null) {
      correctedBy.merge(
          accrual.cause(), accrual.tally().get(AccrualMeasure.REBATE), BigDecimal::add);
    }
  }

  private void count(Accrual accrual) {
    tally.add(accrual.tally());
    makers.add(accrual.maker());
    models.addAll(accrual.models());
    if (accrual.minute().isAfter(newestMinute)) {
      newestMinute = accrual.minute();
    }
    if (accrual.correction() != null) {
      corrections.add(accrual.correction());
      corrected = corrected.add(accrual.tally().get(AccrualMeasure.REBATE));
    }
  }

  /** Takes the money alone of a record of a closed month. */
  void adjust(Accrual accrual) {
    Tally money = new Tally();
    Stream.of(
            AccrualMeasure.REBATE,
            AccrualMeasure.CHARGES,
            AccrualMeasure.WITHHELD,
            AccrualMeasure.FILL_REBATE)
        .forEach(measure -> money.add(measure, accrual.tally().get(measure)));
    count(accrual.corrected(money, accrual.correction(), null));
    adjustedBy.merge(accrual.cause(), money.get(AccrualMeasure.REBATE), BigDecimal::add);
    adjustments = adjustments.add(money.get(AccrualMeasure.REBATE));
  }

  void add(MakerTotal other) {
    tally.add(other.tally);
    models.addAll(other.models);
    makers.addAll(other.makers);
    corrections.addAll(other.corrections);
    corrected = corrected.add(other.corrected);
    adjustments = adjustments.add(other.adjustments);
    newestMinute = Collections.max(List.of(newestMinute, other.newestMinute));
  }

  /** The money for closed months, which the rebate already includes. */
  public BigDecimal adjustments() {
    return adjustments;
  }

  public List<String> makers() {
    return List.copyOf(makers);
  }

  /** Those of the month that the money is for, which name her firm. */
  public StatementTerms terms() {
    return requireNonNull(terms);
  }

  public String firm() {
    return terms().firmOf(maker);
  }

  /** Empty for a firm. */
  public String book() {
    return book;
  }

  /** Or the firm. */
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
    return tally.earned();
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
    return presence.reaches(minPresence);
  }

  static @Nullable BigDecimal quotient(BigDecimal numerator, BigDecimal denominator) {
    return denominator.signum() == 0
        ? null
        : numerator.divide(denominator, QUOTIENT_PLACES, RoundingMode.DOWN);
  }
}
