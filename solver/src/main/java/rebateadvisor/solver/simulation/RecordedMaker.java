package rebateadvisor.solver.simulation;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.RiskGrid;

/** An imagined maker in a recorded market, who follows her policy's first period throughout. */
final class RecordedMaker {
  private static final double NANOS_PER_POINT = 1e9;

  final String name;
  private final Book book;
  private final RecordedMarket market;
  private final MakerPolicy policy;
  private final Payout payout;
  private final boolean requotes;
  private final int nodes;
  private final Exposure exposure;
  private final RestingQuote[][] quotes;
  private final SpreadAccounts bySpread;
  private MakerAccount account;
  private Stance stance = new Stance();
  private boolean traded;

  RecordedMaker(
      String name,
      Book book,
      RiskGrid grid,
      RecordedMarket market,
      Backtest.Contender contender,
      boolean requotes) {
    this.name = name;
    this.book = book;
    this.market = market;
    this.requotes = requotes;
    policy = contender.policy();
    payout = contender.payout();
    nodes = grid.nodes();
    exposure = new Exposure(book, grid);
    account = new MakerAccount(book, exposure);
    bySpread = new SpreadAccounts(book);
    quotes = new RestingQuote[book.options().size()][];
    Arrays.setAll(
        quotes, option -> new RestingQuote[] {new RestingQuote(book), new RestingQuote(book)});
  }

  /** Marks, and hedges if her orders are instant, once a timestamp has settled. */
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
  }

  /** Whether her position has changed since her quotes last {@linkplain #settle settled}. */
  boolean traded() {
    return traded;
  }

  RestingQuote quote(int option, Side side) {
    return quotes[option][side.ordinal()];
  }

  void rest(double seconds) {
    account.rest(stance, seconds);
    bySpread.rest(seconds);
  }

  /** Lets this much of a recorded trade reach her quote. */
  boolean isFilledBy(int option, Side side, long tsNanos, double contracts) {
    RestingQuote own = quote(option, side);
    // A fill earlier in this timestamp may have closed the side.
    return own.regime != Regime.STAND_ASIDE
        && exposure.allows(option, side)
        && own.queue.trade(tsNanos, contracts);
  }

  void fill(int option, Side side, long tsNanos, double paidLots) {
    RestingQuote own = quote(option, side);
    double price = own.priceNanos / NANOS_PER_POINT;
    Cell cell = market.cell(option, side);
    double rebate = paidLots * payout.forFill(cell, own.regime);
    account.fill(option, side, price, rebate);
    bySpread.fill(tsNanos, cell, price, rebate);
    own.regime = Regime.STAND_ASIDE;
    own.priceNanos = Event.NO_PRICE;
    own.filledInInterval = market.interval(option);
    traded = true;
  }

  /** For a whole lot, by the second and by the contract together. */
  double expectedRebatePerSecond(Model model, Cell cell, Regime regime) {
    return payout.expected(model).rebatePerSecond(cell, exposure.node(), regime);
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
  boolean hedge() {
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

  Regime regimeUnder(MakerPolicy any, Cell cell) {
    return any.allowedRegime(0, market.state(), cell, exposure.node());
  }

  /** Asks her policy anew. A quote that it no longer wants is not in a rival's way. */
  void reconsider(int option, Side side) {
    RestingQuote own = quote(option, side);
    boolean closed =
        market.standing(option) == null
            || !exposure.allows(option, side)
            || (!requotes && own.filledInInterval == market.interval(option));
    own.asked = closed ? Regime.STAND_ASIDE : regimeUnder(policy, market.cell(option, side));
    own.stands =
        own.asked != Regime.STAND_ASIDE
            && own.priceNanos == market.priceNanos(option, side, own.asked);
  }

  /**
   * A quote keeps its place behind the recorded size while its interval and its regime last, and
   * its place among the makers' while its price does.
   */
  void show(int option, Side side, Regime regime, long arrival) {
    RestingQuote own = quote(option, side);
    long priceNanos = market.priceNanos(option, side, regime);
    own.stands = regime != Regime.STAND_ASIDE;
    if (own.stands && (regime != own.regime || market.interval(option) != own.interval)) {
      own.queue.join(regime, requireNonNull(market.standing(option)).size(side));
    }
    if (regime != own.regime && own.lastFilled != null) {
      // She is no quicker to take a filled rival's place than that rival is to come back.
      own.queue.waitAsLongAs(own.lastFilled);
    }
    own.arrival = priceNanos == own.priceNanos ? own.arrival : arrival;
    own.priceNanos = priceNanos;
    own.regime = regime;
    own.interval = market.interval(option);
    own.rebatePerSecond =
        own.stands ? payout.forSecond(market.cell(option, side), exposure.node(), regime) : 0;
  }

  /** Her quotes and their parts of the lot hold until the next event. */
  void settle() {
    traded = false;
    stance = new Stance();
    bySpread.withdrawQuotes();
    for (int option = 0; option < quotes.length; option++) {
      if (market.standing(option) != null) {
        for (RestingQuote own : quotes[option]) {
          double rebatePerSecond = own.partOfLot * own.rebatePerSecond;
          stance.add(1, market.spreadTicks(option), own.regime, rebatePerSecond);
          bySpread.quote(market.spreadTicks(option), rebatePerSecond);
        }
      }
    }
  }
}
