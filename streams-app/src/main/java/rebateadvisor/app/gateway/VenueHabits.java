package rebateadvisor.app.gateway;

import java.util.Set;

/**
 * Where a venue departs from the standard. The rest of the gateway reads standard messages, which
 * this makes of the venue's own.
 *
 * @param ignoredTypes the MsgTypes that the operator says change no order, quote or position
 * @param maxFloorZeroShowsAll whether a MaxFloor of 0 means that nothing is hidden
 */
public record VenueHabits(
    Dialect dialect, Set<String> ignoredTypes, boolean maxFloorZeroShowsAll, LegFills legFills) {
  public static final VenueHabits STANDARD =
      new VenueHabits(Dialect.STANDARD, Set.of(), false, LegFills.UNKNOWN);

  private static final String WRAPPER_START = "<RTRF>";
  private static final String WRAPPER_END = "</RTRF>";
  private static final int CME_REFERENCE_CHARS = 9;

  /** A venue whose habits are known by name. */
  public enum Dialect {
    STANDARD,
    CME,
    CBOE
  }

  /** What the legs in a complex order's trade report mean. */
  public enum LegFills {
    UNKNOWN,
    /** Each LegSide is the side that she traded. */
    AS_TRADED,
    /** Each LegSide is the buyer's, so a seller traded the other. */
    AS_BOUGHT,
    /** Each leg also comes in a report of its own. */
    SEPARATE
  }

  /** Only CME wraps its messages, so one that is wrapped needs no setting. */
  VenueHabits of(FixFields sent) {
    return isWrapped(sent)
        ? new VenueHabits(Dialect.CME, ignoredTypes, maxFloorZeroShowsAll, legFills)
        : this;
  }

  /** The message as the standard would have it. */
  FixFields standard(FixFields sent) {
    FixFields message = isWrapped(sent) ? unwrap(sent) : sent;
    if (dialect == Dialect.CME && message.values(FixTag.QUOTE_STATUS).matches("100|[A-H]")) {
      // Cancelled by quote set, or by the exchange's protections. Sets are not kept, so all end.
      return message.with(FixTag.QUOTE_STATUS, "4");
    }
    if (dialect == Dialect.CBOE && message.is(FixTag.MSG_TYPE, "UCC")) {
      boolean corrects = message.is(FixTag.EXEC_TRANS_TYPE, "2");
      return message.with(FixTag.MSG_TYPE, "8").with(FixTag.EXEC_TYPE, corrects ? "G" : "H");
    }
    return maxFloorZeroShowsAll && message.values(FixTag.MAX_FLOOR).matches("0+(\\.0*)?")
        ? message.with(FixTag.MAX_FLOOR, OrderDisplay.ALL_TEXT)
        : message;
  }

  /** Whether a bust that has this ExecRefID may mean any ExecID that ends so. */
  boolean isShortened(String reference) {
    return dialect == Dialect.CME && reference.length() == CME_REFERENCE_CHARS;
  }

  private static boolean isWrapped(FixFields sent) {
    return sent.is(FixTag.MSG_TYPE, "n") && sent.values(FixTag.XML_DATA).startsWith(WRAPPER_START);
  }

  private static FixFields unwrap(FixFields sent) {
    FixFields inner =
        FixFields.parse(
            sent.text(FixTag.XML_DATA).substring(WRAPPER_START.length()).replace(WRAPPER_END, ""));
    return inner
        .with(FixTag.POSS_DUP_FLAG, sent.find(FixTag.POSS_DUP_FLAG))
        .with(FixTag.POSS_RESEND, sent.find(FixTag.POSS_RESEND))
        .with(
            FixTag.SENDING_TIME,
            inner.has(FixTag.SENDING_TIME) ? null : sent.find(FixTag.SENDING_TIME));
  }
}
