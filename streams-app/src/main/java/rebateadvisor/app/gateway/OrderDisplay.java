package rebateadvisor.app.gateway;

import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** What an execution report says of whether the market can see its order and trade with it. */
final class OrderDisplay {
  /** More contracts than any order has. */
  static final String ALL_TEXT = "999999999999999";

  static final double ALL = Double.parseDouble(ALL_TEXT);

  private OrderDisplay() {}

  static boolean isShown(FixFields report, long tsNanos) {
    boolean limit = !report.has(FixTag.ORD_TYPE) || report.is(FixTag.ORD_TYPE, "2");
    boolean immediateOrAuction = report.is(FixTag.TIME_IN_FORCE, "2", "3", "4", "7");
    String instructions = report.values(FixTag.EXEC_INST);
    boolean conditional =
        instructions.contains("G")
            || (report.has(FixTag.MIN_QTY) && report.contracts(FixTag.MIN_QTY) > 1);
    boolean waiting =
        instructions.contains("S")
            || report.is(FixTag.WORKING_INDICATOR, "N")
            || (report.has(FixTag.EFFECTIVE_TIME)
                && report.timeNanos(FixTag.EFFECTIVE_TIME) > tsNanos);
    return limit
        && !immediateOrAuction
        && !conditional
        && !waiting
        && !report.is(FixTag.DISPLAY_METHOD, "4");
  }

  /** The most contracts that it shows; empty if the report does not say. */
  static OptionalDouble size(FixFields report) {
    return IntStream.of(FixTag.MAX_FLOOR, FixTag.MAX_SHOW, FixTag.DISPLAY_QTY)
        .filter(report::has)
        .mapToDouble(report::contracts)
        .min();
  }
}
