package rebateadvisor.solver.simulation;

import java.util.List;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Labelled;

/** What schedules are compared on. Money is price points × lot size × multiplier. */
public enum Measure implements Labelled {
  /** Without her quotes, averaged over time and options. */
  AMBIENT_SPREAD_TICKS,
  /** With them. */
  QUOTED_SPREAD_TICKS,
  /** Of the time, averaged over options and sides. */
  IMPROVING_SHARE,
  ABSENT_SHARE,
  FILLS_PER_HOUR,
  MARKET_ORDERS_PER_HOUR,
  TAKE_FEES_PER_HOUR,
  /** Eq. 10, with rebates and fees. */
  PNL_PER_HOUR,
  /** The part of it from moves of the mids. */
  PRICE_MOVES_PER_HOUR,
  /** The standard deviation of an hour's PnL. */
  PNL_DEVIATION,
  /** The root of the mean square over time. */
  RMS_DELTA,
  RMS_VEGA,
  /** The exchange's cost. */
  REBATES_PER_HOUR;

  private static final double HOUR_SECONDS = 3600;

  public Figure of(List<Outcome> batches, Book book) {
    double money = book.moneyPerPoint();
    return switch (this) {
      case AMBIENT_SPREAD_TICKS ->
          Figure.ratio(batches, Outcome::spreadTickSeconds, Outcome::optionSeconds);
      case QUOTED_SPREAD_TICKS ->
          Figure.ratio(
              batches,
              batch -> batch.spreadTickSeconds() - batch.improvingSeconds(),
              Outcome::optionSeconds);
      case IMPROVING_SHARE ->
          Figure.ratio(batches, Outcome::improvingSeconds, Outcome::optionSeconds).times(0.5);
      case ABSENT_SHARE ->
          Figure.ratio(batches, Outcome::absentSeconds, Outcome::optionSeconds).times(0.5);
      case FILLS_PER_HOUR -> Figure.per(HOUR_SECONDS, batches, batch -> (double) batch.fills());
      case MARKET_ORDERS_PER_HOUR ->
          Figure.per(HOUR_SECONDS, batches, batch -> (double) batch.marketOrders());
      case TAKE_FEES_PER_HOUR -> Figure.per(HOUR_SECONDS, batches, Outcome::takeFees).times(money);
      case PNL_PER_HOUR -> Figure.per(HOUR_SECONDS, batches, Outcome::pnl).times(money);
      case PRICE_MOVES_PER_HOUR ->
          Figure.per(HOUR_SECONDS, batches, Outcome::priceMoves).times(money);
      case PNL_DEVIATION -> pnlVariance(batches).root().times(money);
      case RMS_DELTA -> Figure.per(1, batches, Outcome::squaredDeltaSeconds).root();
      case RMS_VEGA -> Figure.per(1, batches, Outcome::squaredVegaSeconds).root();
      case REBATES_PER_HOUR -> Figure.per(HOUR_SECONDS, batches, Outcome::rebates).times(money);
    };
  }

  /** NaN for one batch. */
  private static Figure pnlVariance(List<Outcome> batches) {
    double perSecond = Figure.per(1, batches, Outcome::pnl).value();
    int count = batches.size();
    return Figure.per(
            HOUR_SECONDS, batches, batch -> Math.pow(batch.pnl() - perSecond * batch.seconds(), 2))
        .times(count < 2 ? Double.NaN : count / (count - 1.0));
  }
}
