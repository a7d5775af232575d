package rebateadvisor.solver.simulation;

import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.Side;

/** One maker's cash, marks and running totals (Eq. 5-11), kept trade by trade. */
final class MakerAccount {
  private final Exposure exposure;
  private final Book book;
  private final double[] mids;

  /** Since the account was opened, when her positions were worth {@link #openingValue}. */
  private double cash;

  private double openingValue;
  private double priceMoves;
  private double rebates;
  private double takeFees;
  private double penalties;
  private long fills;
  private long marketOrders;
  private long lotsTaken;
  private double seconds;
  private double sideSeconds;
  private double sideTickSeconds;
  private double improvingSeconds;
  private double absentSeconds;
  private double squaredDeltaSeconds;
  private double squaredVegaSeconds;

  /** Opens with every mid at zero. */
  MakerAccount(Book book, Exposure exposure) {
    this.book = book;
    this.exposure = exposure;
    mids = new double[book.options().size()];
  }

  private MakerAccount(MakerAccount before) {
    book = before.book;
    exposure = before.exposure;
    mids = before.mids.clone();
    openingValue = before.positionsValue();
  }

  /** An account that goes on from here, with the same positions and marks. */
  MakerAccount next() {
    return new MakerAccount(this);
  }

  double mid(int option) {
    return mids[option];
  }

  void mark(int option, double mid) {
    priceMoves += exposure.lots(option) * (mid - mids[option]);
    mids[option] = mid;
  }

  void rest(Stance stance, double forSeconds) {
    seconds += forSeconds;
    sideSeconds += stance.sides * forSeconds;
    sideTickSeconds += stance.spreadTicks * forSeconds;
    improvingSeconds += stance.improving * forSeconds;
    absentSeconds += stance.absent * forSeconds;
    rebates += stance.rebatePerSecond * forSeconds;
    squaredDeltaSeconds += exposure.delta() * exposure.delta() * forSeconds;
    squaredVegaSeconds += exposure.vega() * exposure.vega() * forSeconds;
    penalties += penalty(RiskLimit::runningPenalty) * forSeconds;
  }

  void fill(int option, Side side, double price, double rebate) {
    fills++;
    cash -= side.lotsPerFill() * price;
    rebates += rebate;
    exposure.add(option, side.lotsPerFill());
  }

  /** Buys at the ask and sells at the bid, half a spread from each mid. */
  void take(int[] basket, IntToDoubleFunction spreadOfOption) {
    marketOrders++;
    for (int option = 0; option < basket.length; option++) {
      int lots = basket[option];
      if (lots != 0) {
        double price =
            mids[option] + Integer.signum(lots) * spreadOfOption.applyAsDouble(option) / 2;
        double fees = Math.abs(lots) * book.fees().perContract() + book.fees().perOrder();
        cash -= lots * price + fees;
        takeFees += fees;
        lotsTaken += Math.abs(lots);
      }
    }
    exposure.add(basket);
  }

  void reachHorizon() {
    penalties += penalty(RiskLimit::terminalPenalty);
  }

  Outcome outcome() {
    return new Outcome(
        seconds,
        sideSeconds / 2,
        sideTickSeconds / 2,
        improvingSeconds,
        absentSeconds,
        fills,
        marketOrders,
        lotsTaken,
        takeFees,
        rebates,
        cash + rebates + positionsValue() - openingValue,
        priceMoves,
        squaredDeltaSeconds,
        squaredVegaSeconds,
        penalties);
  }

  private double positionsValue() {
    double value = 0;
    for (int option = 0; option < mids.length; option++) {
      value += exposure.lots(option) * mids[option];
    }
    return value;
  }

  private double penalty(ToDoubleFunction<RiskLimit> gamma) {
    RiskLimit vega = book.maker().vega();
    return gamma.applyAsDouble(book.maker().delta()) * exposure.delta() * exposure.delta()
        + (vega == null ? 0 : gamma.applyAsDouble(vega) * exposure.vega() * exposure.vega());
  }
}
