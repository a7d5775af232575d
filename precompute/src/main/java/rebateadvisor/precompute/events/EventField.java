package rebateadvisor.precompute.events;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Labelled;

/** A key of a JSON event, which is also a column of the CSV. */
public enum EventField implements Labelled {
  TYPE,
  TS,
  SYMBOL,
  BID,
  BID_SIZE,
  ASK,
  ASK_SIZE,
  NEXT_BID,
  NEXT_ASK,
  PRICE,
  SIZE,
  AGGRESSOR,
  DELTA,
  VEGA,
  STATE,
  BOOK,
  SPOT,
  VARIANCE,
  MAKER,
  QUANTITY,
  SIDE,
  ID,
  SOURCE,
  COUNTERPARTY,
  SIZE_BEFORE,
  RIGHT,
  STRIKE,
  EXPIRY;

  private static final Map<String, EventField> BY_LABEL =
      Arrays.stream(values()).collect(Collectors.toMap(EventField::label, field -> field));

  private final String label = Labelled.super.label();

  /** Null for a key that events do not have. */
  public static @Nullable EventField labelled(String label) {
    return BY_LABEL.get(label);
  }

  @Override
  public String label() {
    return label;
  }
}
