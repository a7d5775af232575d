package rebateadvisor.app.gateway;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.RejectReason;
import rebateadvisor.solver.model.Side;

/**
 * Turns the report of an order in several options into a report for each leg. Such an order is in
 * no option's own book, so only its trades matter.
 */
final class ComplexOrders {
  private static final int MAX_LEGS = 100;

  /** For each tag of a leg, that of a single option. */
  private static final Map<Integer, Integer> SINGLE_TAGS =
      Map.of(
          FixTag.LEG_SYMBOL, FixTag.SYMBOL,
          FixTag.LEG_SECURITY_ID, FixTag.SECURITY_ID,
          FixTag.LEG_CFI_CODE, FixTag.CFI_CODE,
          FixTag.LEG_MATURITY_MONTH_YEAR, FixTag.MATURITY_MONTH_YEAR,
          FixTag.LEG_MATURITY_DATE, FixTag.MATURITY_DATE,
          FixTag.LEG_STRIKE_PRICE, FixTag.STRIKE_PRICE,
          FixTag.LEG_PUT_OR_CALL, FixTag.PUT_OR_CALL);

  private ComplexOrders() {}

  static boolean isLeg(FixFields report) {
    return report.is(FixTag.MULTI_LEG_REPORTING_TYPE, "2");
  }

  static boolean isWhole(FixFields report) {
    return report.is(FixTag.MULTI_LEG_REPORTING_TYPE, "3")
        || ((report.is(FixTag.SECURITY_TYPE, "MLEG") || report.has(FixTag.LEG_SYMBOL))
            && !isLeg(report));
  }

  /** None if the report prices no leg: the standard then has each in a report of its own. */
  static List<FixFields> legs(FixFields whole, VenueHabits.LegFills meaning) {
    boolean tookLegs =
        meaning == VenueHabits.LegFills.AS_TRADED || meaning == VenueHabits.LegFills.AS_BOUGHT;
    if (tookLegs && (ExecutionReports.isTrade(whole) || ExecutionReports.undoes(whole))) {
      whole.text(FixTag.LEG_LAST_PX);
    }
    if (!(ExecutionReports.isTrade(whole) || ExecutionReports.undoes(whole))
        || !whole.has(FixTag.LEG_LAST_PX)
        || meaning == VenueHabits.LegFills.SEPARATE) {
      return List.of();
    }
    if (meaning == VenueHabits.LegFills.UNKNOWN) {
      throw new BadEventException(
          RejectReason.BAD_VALUE,
          "it has the trades of a complex order's legs, which venues give in different ways; set"
              + " the session's LegFills to as_traded, as_bought or separate");
    }
    whole.text(FixTag.LEG_SYMBOL);
    List<FixFields> legs = whole.entries(FixTag.LEG_SYMBOL);
    if (legs.size() > MAX_LEGS) {
      throw new BadEventException(
          RejectReason.TOO_LARGE, "a complex order may have at most " + MAX_LEGS + " legs");
    }
    boolean reversed =
        meaning == VenueHabits.LegFills.AS_BOUGHT && ExecutionReports.side(whole) == Side.ASK;
    return legs.stream().map(leg -> single(whole, leg, reversed)).toList();
  }

  private static FixFields single(FixFields whole, FixFields leg, boolean reversed) {
    FixFields single = whole.with(FixTag.MULTI_LEG_REPORTING_TYPE, "2");
    for (Map.Entry<Integer, Integer> tags : SINGLE_TAGS.entrySet()) {
      single = single.with(tags.getValue(), leg.find(tags.getKey()));
    }
    Side side = ExecutionReports.side(leg.with(FixTag.SIDE, leg.text(FixTag.LEG_SIDE)));
    // LegQty is the order's, so it serves only where nothing tells the trade's.
    BigDecimal size =
        leg.has(FixTag.LEG_LAST_QTY)
            ? leg.decimal(FixTag.LEG_LAST_QTY)
            : leg.has(FixTag.LEG_RATIO_QTY)
                ? leg.decimal(FixTag.LEG_RATIO_QTY).multiply(whole.decimal(FixTag.LAST_QTY))
                : leg.decimal(FixTag.LEG_QTY);
    return single
        .with(FixTag.SIDE, (side == Side.BID) != reversed ? "1" : "2")
        .with(FixTag.LAST_PX, leg.text(FixTag.LEG_LAST_PX))
        .with(FixTag.LAST_QTY, size.toPlainString());
  }
}
