package rebateadvisor.precompute.marketdata;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Labelled;

/** A key of a JSON event, which is also a column of the CSV. */
enum Field implements Labelled {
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
  ID;

  private static final Map<String, Field> BY_LABEL =
      Arrays.stream(values()).collect(Collectors.toMap(Field::label, field -> field));

  private final String label = Labelled.super.label();

  /** Null for a key that events do not have. */
  static @Nullable Field labelled(String label) {
    return BY_LABEL.get(label);
  }

  @Override
  public String label() {
    return label;
  }
}
