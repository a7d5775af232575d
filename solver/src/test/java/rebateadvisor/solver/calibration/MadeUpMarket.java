package rebateadvisor.solver.calibration;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Fees;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.SpreadShares;
import rebateadvisor.solver.model.SpreadStates;
import rebateadvisor.solver.model.TickLadder;

/** Small books and models, and events written in seconds and decimals. */
final class MadeUpMarket {
  static final long SECOND = 1_000_000_000;
  static final TickLadder LADDER =
      new TickLadder(
          List.of(
              new TickLadder.Band(nanos("3"), nanos("0.05")),
              new TickLadder.Band(TickLadder.UNBOUNDED, nanos("0.10"))));

  private MadeUpMarket() {}

  /** Three spread levels, on a ladder of 0.05 below 3.00 and 0.10 from there. */
  static Book book(Numerics.Method method, String... symbols) {
    return new Book(
        "TEST",
        LADDER,
        3,
        Stream.of(symbols).map(symbol -> Option.of(symbol, new BigDecimal("0.5"))).toList(),
        new Maker(5, new RiskLimit(new BigDecimal("3"), 0.05, 0.05), null, 2, 1),
        new Fees(0.001, 0.00001),
        new RebateTerms(List.of(0.0, 0.001, 0.002), 1e-6, RebateTerms.TwoTick.BOTH),
        new Numerics(7, new BigDecimal("0.01"), null, method),
        1,
        BigDecimal.ONE);
  }

  static Book joint(String... symbols) {
    return book(Numerics.Method.JOINT, symbols);
  }

  /** Options A and B, one in each band, with a different rate for every jump and cell. */
  static Model model(Numerics.Method method, double fillScale) {
    Book book = book(method, "A", "B");
    book =
        book.withOptions(
            List.of(
                book.options().get(0).withTick(new BigDecimal("0.05")),
                book.options().get(1).withTick(new BigDecimal("0.1"))));
    SplittableRandom random = new SplittableRandom(1);
    List<FillRate> fills = new ArrayList<>();
    for (int cell = 0; cell < book.cellCount(); cell++) {
      fills.add(
          new FillRate(
              fillScale * random.nextDouble(0.05, 0.2), fillScale * random.nextDouble(0.5, 1)));
    }
    if (method == Numerics.Method.AVERAGED) {
      return new Model(
          book, fills, new SpreadShares(List.of(List.of(0.2, 0.5, 0.3), List.of(0.6, 0.3, 0.1))));
    }
    List<SpreadJumps.Jump> jumps = new ArrayList<>();
    for (int from = 0; from < 9; from++) {
      for (int step : new int[] {1, 3, 8}) {
        jumps.add(new SpreadJumps.Jump(from, (from + step) % 9, random.nextDouble(0.3, 1.2)));
      }
    }
    return new Model(book, fills, new SpreadJumps(SpreadStates.of(book), jumps));
  }

  static Event.Quote quote(long seconds, String symbol, String bid, String ask) {
    return new Event.Quote(seconds * SECOND, symbol, nanos(bid), 5, nanos(ask), 5);
  }

  static Event trade(long seconds, String symbol, String price, double size) {
    return new Event.Trade(seconds * SECOND, symbol, nanos(price), size, null);
  }

  static Event status(long seconds, String symbol, TradingState state) {
    return new Event.Status(seconds * SECOND, symbol, state);
  }

  static Counts count(Book book, Event... events) {
    MarketCounter counter = new MarketCounter(book, MarketCounter.DEFAULT_MAX_GAP);
    Stream.of(events).forEach(counter::accept);
    counter.finish();
    return counter.takeCounts();
  }

  static long nanos(String price) {
    return Prices.toNanos(new BigDecimal(price));
  }
}
