package rebateadvisor.solver.simulation;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Allotment;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.LotShare;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.RiskGrid;
import rebateadvisor.solver.scheme.SharedLot;

/**
 * A contender and her rivals in one recorded market. Their quotes queue for its trades, and share
 * the lot that is paid for. Each shows one lot, and who reacts first is drawn at random.
 */
final class MakerQueue {
  private final Model model;
  private final Book book;
  private final RecordedMarket market;
  private final Backtest.@Nullable Rivals rivals;
  private final LotShare share;
  private final Random random;

  /** In the order in which they last reacted. */
  private final List<RecordedMaker> makers = new ArrayList<>();

  /** Those who play as the contender does. */
  private final List<RecordedMaker> reported = new ArrayList<>();

  /** Those whose advice allows for their part of the lot. */
  private final Set<RecordedMaker> advised = new HashSet<>();

  private long arrivals;
  private int sidesImproved;
  private int sidesAbsent;
  private double improvingSeconds;
  private double absentSeconds;

  MakerQueue(
      Model model,
      RiskGrid grid,
      RecordedMarket market,
      Backtest.Contender contender,
      Backtest.@Nullable Rivals rivals,
      Backtest.Terms terms) {
    this.model = model;
    this.market = market;
    this.rivals = rivals;
    book = model.book();
    share = rivals == null || rivals.count() == 0 ? LotShare.EACH : rivals.share();
    random = new Random(terms.seed());
    makers.add(new RecordedMaker("0", book, grid, market, contender, terms.requotes()));
    reported.addAll(makers);
    for (int rival = 1; rivals != null && rival <= rivals.count(); rival++) {
      Backtest.Contender follower = new Backtest.Contender(rivals.advice(), contender.payout());
      makers.add(
          new RecordedMaker(String.valueOf(rival), book, grid, market, follower, terms.requotes()));
      advised.add(makers.get(rival));
    }
    if (rivals != null && contender.policy().equals(rivals.advice())) {
      reported.addAll(makers.subList(1, makers.size()));
      advised.addAll(makers);
    }
  }

  /** Once a timestamp has settled. */
  void react(int[] changedOptions) {
    makers.forEach(maker -> maker.react(changedOptions));
    quote(changedOptions);
  }

  /** The clock of a finite take rate has rung. */
  void mayTake() {
    makers.forEach(RecordedMaker::hedge);
    if (makers.stream().anyMatch(RecordedMaker::traded)) {
      quote(new int[0]);
    }
  }

  void rest(double seconds) {
    makers.forEach(maker -> maker.rest(seconds));
    improvingSeconds += sidesImproved * seconds;
    absentSeconds += sidesAbsent * seconds;
  }

  void markUpTo(long tsNanos) {
    makers.forEach(maker -> maker.bySpread().markUpTo(tsNanos));
  }

  /**
   * A trade goes to the better price first, and then by arrival. Positions are whole lots, so
   * sharing by size is a lottery: its winner has the fill and the pay that all would have shared.
   */
  void trade(int option, Side side, Event.Trade trade) {
    shuffle();
    makers.sort(
        Comparator.comparing(
                (RecordedMaker maker) -> maker.quote(option, side).regime != Regime.IMPROVE)
            .thenComparingLong(
                maker -> share == LotShare.SIZE ? 0 : maker.quote(option, side).arrival));
    double left = trade.size();
    double unpaidLots = 1;
    for (RecordedMaker maker : makers) {
      RestingQuote own = maker.quote(option, side);
      double before = own.queue.filledContracts();
      if (maker.isFilledBy(option, side, trade.tsNanos(), left)) {
        double paidLots = share == LotShare.SIZE && own.partOfLot > 0 ? unpaidLots : own.partOfLot;
        unpaidLots -= paidLots;
        maker.fill(option, side, trade.tsNanos(), paidLots);
        makers.forEach(other -> other.quote(option, side).lastFilled = own.queue);
      }
      left -= own.queue.filledContracts() - before;
    }
  }

  /** What has happened since the last call: in all, and then at each spread. */
  List<Outcome> closeBatch() {
    List<List<Outcome>> each = reported.stream().map(RecordedMaker::closeBatch).toList();
    List<Outcome> together = new ArrayList<>();
    for (int part = 0; part <= book.spreadLevels(); part++) {
      Outcome first = each.get(0).get(part);
      Outcome sum = first;
      for (List<Outcome> other : each.subList(1, each.size())) {
        sum = sum.plus(other.get(part));
      }
      together.add(
          part == 0 ? sum.during(first, improvingSeconds, absentSeconds) : sum.during(first, 0, 0));
    }
    improvingSeconds = 0;
    absentSeconds = 0;
    return together;
  }

  private void quote(int[] changedOptions) {
    int options = book.options().size();
    boolean traded = makers.stream().anyMatch(RecordedMaker::traded);
    shuffle();
    for (int option : traded ? IntStream.range(0, options).toArray() : changedOptions) {
      for (Side side : Side.values()) {
        makers.forEach(maker -> maker.reconsider(option, side));
      }
      // Those who improve go first, since a quote at the touch behind them is paid nothing.
      for (Regime asked : List.of(Regime.IMPROVE, Regime.TOUCH, Regime.STAND_ASIDE)) {
        for (RecordedMaker maker : makers) {
          for (Side side : Side.values()) {
            if (maker.quote(option, side).asked == asked) {
              maker.show(option, side, advice(maker, option, side), ++arrivals);
            }
          }
        }
      }
      for (Side side : Side.values()) {
        allot(option, side);
      }
    }
    makers.forEach(RecordedMaker::settle);
    countSides();
  }

  private Regime advice(RecordedMaker maker, int option, Side side) {
    Regime asked = maker.quote(option, side).asked;
    if (asked == Regime.STAND_ASIDE || makers.size() == 1) {
      return asked;
    }
    Cell cell = market.cell(option, side);
    long priceNanos = market.priceNanos(option, side, asked);
    if (locksRival(maker, option, side, priceNanos)) {
      return advised.contains(maker) ? unpaid(maker, cell) : Regime.TOUCH;
    }
    if (!advised.contains(maker) || share == LotShare.EACH) {
      return asked;
    }
    double part = allotment(option, side).partOfOrder(maker.name, priceNanos);
    return SharedLot.pays(
            model, cell, asked, maker.expectedRebatePerSecond(model, cell, asked), part)
        ? asked
        : unpaid(maker, cell);
  }

  /** What she does with no rebate, short of improving. */
  private Regime unpaid(RecordedMaker maker, Cell cell) {
    Regime regime = maker.regimeUnder(requireNonNull(rivals).unpaid(), cell);
    return regime == Regime.IMPROVE ? Regime.TOUCH : regime;
  }

  /** At two ticks, a bid and an ask that both improve would trade with each other. */
  private boolean locksRival(RecordedMaker maker, int option, Side side, long priceNanos) {
    Side opposite = side == Side.BID ? Side.ASK : Side.BID;
    return maker.quote(option, opposite).asked != Regime.IMPROVE
        && makers.stream()
            .map(other -> other.quote(option, opposite))
            .anyMatch(other -> other.stands && other.priceNanos == priceNanos);
  }

  private void allot(int option, Side side) {
    Allotment allotment = share == LotShare.EACH ? null : allotment(option, side);
    for (RecordedMaker maker : makers) {
      maker.quote(option, side).partOfLot =
          allotment == null
              ? 1
              : allotment.contracts(maker.name).doubleValue()
                  / book.contractsPerLot().doubleValue();
    }
  }

  private Allotment allotment(int option, Side side) {
    Map<String, LotShare.Order> orders = new HashMap<>();
    for (RecordedMaker maker : makers) {
      RestingQuote own = maker.quote(option, side);
      if (own.stands) {
        orders.put(
            maker.name,
            new LotShare.Order(own.priceNanos, book.contractsPerLot().doubleValue(), own.arrival));
      }
    }
    return share.allot(side, orders, book.contractsPerLot());
  }

  /** A side is a tick better however many makers improve it. */
  private void countSides() {
    sidesImproved = 0;
    sidesAbsent = 0;
    for (int option = 0; option < book.options().size(); option++) {
      for (Side side : Side.values()) {
        boolean improved = false;
        boolean absent = market.standing(option) != null;
        for (RecordedMaker maker : reported) {
          improved |= maker.quote(option, side).regime == Regime.IMPROVE;
          absent &= maker.quote(option, side).regime == Regime.STAND_ASIDE;
        }
        sidesImproved += improved ? 1 : 0;
        sidesAbsent += absent ? 1 : 0;
      }
    }
  }

  private void shuffle() {
    Collections.shuffle(makers, random);
  }
}
