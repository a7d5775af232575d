package rebateadvisor.app.ledger.accrual;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.InvalidInputException;

/** A sum for each {@link AccrualMeasure}. Mutable. */
public final class Tally {
  private static final Set<AccrualMeasure> KEPT_WHEN_EXCLUDED =
      EnumSet.of(
          AccrualMeasure.EXCLUDED_SECONDS, AccrualMeasure.FILLS, AccrualMeasure.FILLED_CONTRACTS);

  private static final Map<String, AccrualMeasure> BY_LABEL =
      Stream.of(AccrualMeasure.values())
          .collect(Collectors.toMap(AccrualMeasure::label, each -> each));

  private final Map<AccrualMeasure, BigDecimal> sums = new EnumMap<>(AccrualMeasure.class);

  /** Reads the measures among a record's fields. */
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public static Tally of(Map<String, @Nullable Object> fields) {
    Tally tally = new Tally();
    fields.forEach(tally::read);
    return tally;
  }

  /** Takes one of a record's fields, if it is a measure. The last of two stands. */
  void read(String key, @Nullable Object value) {
    AccrualMeasure measure = BY_LABEL.get(key);
    if (measure == null) {
      return;
    }
    if (!(value instanceof Number number)) {
      throw new InvalidInputException(key + " must be a number, but is " + value);
    }
    sums.put(
        measure, number instanceof BigDecimal exact ? exact : new BigDecimal(number.toString()));
  }

  public BigDecimal get(AccrualMeasure measure) {
    return sums.getOrDefault(measure, BigDecimal.ZERO);
  }

  /** The time that was not excluded. */
  public BigDecimal eligibleSeconds() {
    return get(AccrualMeasure.IMPROVE_SECONDS)
        .add(get(AccrualMeasure.TOUCH_SECONDS))
        .add(get(AccrualMeasure.ABSENT_SECONDS));
  }

  /** The rebate before charges. */
  public BigDecimal earned() {
    return get(AccrualMeasure.REBATE).subtract(get(AccrualMeasure.CHARGES));
  }

  public void withhold(BigDecimal money) {
    if (money.signum() != 0) {
      add(AccrualMeasure.REBATE, money.negate());
      add(AccrualMeasure.WITHHELD, money);
    }
  }

  /**
   * What an operator's exclusion adds to these sums. It cancels money and quoting. Fills happened,
   * and excluded time keeps its reason.
   */
  public Tally exclusion() {
    Tally change = new Tally();
    sums.forEach(
        (measure, sum) -> {
          if (!AccrualMeasure.REASONS.contains(measure) && !KEPT_WHEN_EXCLUDED.contains(measure)) {
            change.add(measure, sum.negate());
          }
        });
    change.add(AccrualMeasure.OPERATOR_SECONDS, eligibleSeconds());
    change.add(AccrualMeasure.EXCLUDED_SECONDS, eligibleSeconds());
    return change;
  }

  public Tally copy() {
    Tally copy = new Tally();
    copy.sums.putAll(sums);
    return copy;
  }

  public void add(AccrualMeasure measure, BigDecimal amount) {
    sums.merge(measure, amount, BigDecimal::add);
  }

  public void add(Tally other) {
    other.sums.forEach(this::add);
  }

  public void subtract(Tally other) {
    other.sums.forEach((measure, amount) -> add(measure, amount.negate()));
  }

  public boolean isZero() {
    return sums.values().stream().allMatch(sum -> sum.signum() == 0);
  }

  /** The measures by label, without those that are zero and may be left out. */
  @JsonValue
  public Map<String, BigDecimal> fields() {
    Map<String, BigDecimal> fields = new LinkedHashMap<>();
    for (AccrualMeasure measure : AccrualMeasure.values()) {
      if (measure.alwaysWritten() || get(measure).signum() != 0) {
        fields.put(measure.label(), get(measure).stripTrailingZeros());
      }
    }
    return fields;
  }

  @Override
  public String toString() {
    return fields().toString();
  }
}
