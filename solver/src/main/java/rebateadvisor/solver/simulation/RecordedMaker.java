package rebateadvisor.solver.simulation;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rebateadvisor.solver.internal.fills.QueuedQuote;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.RiskGrid;

/** An imagined maker in a recorded market, who follows her policy's first period throughout. */
final class RecordedMaker {
  private static final double NANOS_PER_POINT = 1e9;

  /** Her quote on one side of one option. */
  private static final class Resting {
    final QueuedQuote queue;
    Regime regime = Regime.STAND_ASIDE;
    double rebatePerSecond;
    long interval;
    long filledInInterval = -1;

    Resting(Book book) {
      queue = new QueuedQuote(book);
    }
  }

  private final Book book;
  private final RecordedMarket market;
  private final MakerPolicy policy;
  private final Payout payout;
  private final boolean requotes;
  private final int nodes;
  private final Exposure exposure;
  private final Resting[][] quotes;
  private final SpreadAccounts bySpread;
  private MakerAccount account;
  private Stance stance = new Stance();
  private boolean traded;

  RecordedMaker(
      Book book,
      RiskGrid grid,
      RecordedMarket market,
      Backtest.Contender contender,
      boolean requotes) {
    this.book = book;
    this.market = market;
    this.requotes = requotes;
    policy = contender.policy();
    payout = contender.payout();
    nodes = grid.nodes();
    exposure = new Exposure(book, grid);
    account = new MakerAccount(book, exposure);
    bySpread = new SpreadAccounts(book);
    quotes = new Resting[book.options().size()][];
    Arrays.setAll(quotes, option -> new Resting[] {new Resting(book), new Resting(book)});
  }

  /** Marks, hedges if her orders are instant, and quotes, once a timestamp has settled. */
  void react(int[] changedOptions) {
    for (int option : changedOptions) {
      Event.Quote quote = market.standing(option);
      if (quote != null) {
        account.mark(option, (quote.bidNanos() + quote.askNanos()) / (2 * NANOS_PER_POINT));
        bySpread.stand(option, quote);
      }
    }
    // Only a policy that goes in circles meets the cap.
    for (int orders = 0; book.maker().takesInstantly() && orders < nodes; orders++) {
      if (!hedge()) {
        break;
      }
    }
    quote(changedOptions);
  }

  /** The clock of a finite take rate has rung. */
  void mayTake() {
    if (hedge()) {
      quote(new int[0]);
    }
  }

  void rest(double seconds) {
    account.rest(stance, seconds);
    bySpread.rest(seconds);
  }

  /** A recorded trade against one side of the standing quote. */
  void trade(int option, Side side, Event.Trade trade, Event.Quote standing) {
    Resting own = quotes[option][side.ordinal()];
    // A fill earlier in this timestamp may have closed the side.
    if (own.regime == Regime.STAND_ASIDE
        || !exposure.allows(option, side)
        || !own.queue.trade(trade.tsNanos(), trade.size())) {
      return;
    }
    long step =
        book.ladder().stepOf(standing.priceNanos(side))
            + (own.regime == Regime.IMPROVE ? side.lotsPerFill() : 0);
    double price = book.ladder().priceNanosAt(step) / NANOS_PER_POINT;
    Cell cell = market.cell(option, side);
    double rebate = payout.forFill(cell, own.regime);
    account.fill(option, side, price, rebate);
    bySpread.fill(trade.tsNanos(), cell, price, rebate);
    own.regime = Regime.STAND_ASIDE;
    own.filledInInterval = market.interval(option);
    traded = true;
  }

  SpreadAccounts bySpread() {
    return bySpread;
  }

  /** What has happened since the last call: in all, and then at each spread. */
  List<Outcome> closeBatch() {
    Outcome whole = account.outcome();
    account = account.next();
    return Stream.concat(Stream.of(whole), bySpread.closeBatch(whole.seconds()).stream()).toList();
  }

  /** An order waits until every option in it has a market. */
  private boolean hedge() {
    if (!market.anyUsable()) {
      return false;
    }
    int[] basket = policy.hedgeLots(0, market.state(), exposure.node());
    if (!exposure.allows(basket)
        || IntStream.range(0, basket.length)
            .anyMatch(option -> basket[option] != 0 && market.standing(option) == null)) {
      return false;
    }
    account.take(
        basket,
        option -> {
          Event.Quote quote = requireNonNull(market.standing(option));
          return (quote.askNanos() - quote.bidNanos()) / NANOS_PER_POINT;
        });
    traded = true;
    return true;
  }

  private void quote(int[] changedOptions) {
    for (int option : traded ? IntStream.range(0, quotes.length).toArray() : changedOptions) {
      place(option, Side.BID);
      place(option, Side.ASK);
    }
    traded = false;
    stance = new Stance();
    bySpread.withdrawQuotes();
    for (int option = 0; option < quotes.length; option++) {
      if (market.standing(option) != null) {
        for (Resting own : quotes[option]) {
          stance.add(1, market.spreadTicks(option), own.regime, own.rebatePerSecond);
          bySpread.quote(market.spreadTicks(option), own.rebatePerSecond);
        }
      }
    }
  }

  /** A quote keeps its place in the queue while its interval and its regime last. */
  private void place(int option, Side side) {
    Resting own = quotes[option][side.ordinal()];
    Event.Quote standing = market.standing(option);
    long interval = market.interval(option);
    if (standing == null
        || !exposure.allows(option, side)
        || (!requotes && own.filledInInterval == interval)) {
      own.regime = Regime.STAND_ASIDE;
      own.rebatePerSecond = 0;
      return;
    }
    Cell cell = market.cell(option, side);
    Regime regime = policy.allowedRegime(0, market.state(), cell, exposure.node());
    if (regime != own.regime || interval != own.interval) {
      own.queue.join(regime, standing.size(side));
    }
    own.regime = regime;
    own.interval = interval;
    own.rebatePerSecond = payout.forSecond(cell, exposure.node(), regime);
  }
}
