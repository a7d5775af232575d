package rebateadvisor.app.ledger;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.accrual.Measure;
import rebateadvisor.app.catalog.ServedBook;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.precompute.tables.TableReader;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.market.Spreads;
import rebateadvisor.solver.market.Standing;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.model.Side;

/** Says what a maker's quote counts as, and what it earns, under one version of the tables. */
final class Classifier {
  private final ServedBook served;
  private final Book book;
  private final Map<String, TableReader> ratesByMaker = new HashMap<>();
  private final double minSize;
  private final long maxWidthNanos;

  Classifier(ServedBook served, LedgerSettings settings) {
    this.served = served;
    book = served.book();

    minSize = Objects.requireNonNullElse(settings.minSize(), (double) book.lotSize());
    maxWidthNanos =
        settings.maxWidth() == null ? Long.MAX_VALUE : Prices.toNanos(settings.maxWidth());
  }

  ServedBook served() {
    return served;
  }

  /** Why no maker's time counts in this market, or null if it does. */
  static @Nullable Measure exclusion(Event.@Nullable Quote ambient, TradingState state) {
    return switch (state) {
      case HALTED -> Measure.HALTED_SECONDS;
      case CLOSED -> Measure.CLOSED_SECONDS;
      case OPEN ->
          QuoteCondition.of(ambient, state) == QuoteCondition.OK ? null : Measure.NO_MARKET_SECONDS;
    };
  }

  /** The bid's stint and the ask's, in a market with no {@link #exclusion}. */
  List<Stint> classify(
      String maker, int option, Event.Quote ambient, Event.@Nullable MakerQuote own, int node) {
    TableReader rates =
        ratesByMaker.computeIfAbsent(maker, name -> served.tables().of(name).newReader());
    Stint bid = side(rates, option, Side.BID, ambient, own, node);
    Stint ask = side(rates, option, Side.ASK, ambient, own, node);
    return List.of(bid.eligible() && ask.eligible() ? bid.with(pair(own)) : bid, ask);
  }

  private Stint side(
      TableReader rates,
      int option,
      Side side,
      Event.Quote ambient,
      Event.@Nullable MakerQuote own,
      int node) {
    int ticks = Math.min(book.spreadLevels(), Spreads.ticks(ambient, book.ladder()));
    RebateRow row = rates.anyRow(new Cell(option, side, ticks), node);
    if (row == null) {
      return Stint.excluded(Measure.AT_LIMIT_SECONDS);
    }
    double size = own != null && own.has(side) ? own.size(side) : 0;
    Standing standing = Standing.of(own, side, ambient, minSize);
    if (standing == Standing.ABSENT) {
      // Outside the band she chooses her regime, but may stay away
      // only if she is free not to quote.
      boolean excused = row.free() && book.rebate().kind().freeToQuote();
      return new Stint(Measure.ABSENT_SECONDS, excused, 0, size, null);
    }
    if (ticks == 1) {
      return new Stint(Measure.TOUCH_SECONDS, true, row.touchRebate(), size, null);
    }
    boolean improves = standing == Standing.IMPROVE;
    return new Stint(
        improves ? Measure.IMPROVE_SECONDS : Measure.TOUCH_SECONDS,
        row.free() || standing.regime() == row.target(),
        improves ? row.improveRebate() : row.touchRebate(),
        size,
        null);
  }

  private Stint.Pair pair(Event.@Nullable MakerQuote own) {
    if (own == null
        || !own.has(Side.BID)
        || !own.has(Side.ASK)
        || own.askNanos() < own.bidNanos()) {
      return new Stint.Pair(-1, false);
    }
    long widthNanos = own.askNanos() - own.bidNanos();
    return new Stint.Pair(
        widthNanos,
        widthNanos <= maxWidthNanos && Math.min(own.bidSize(), own.askSize()) >= minSize);
  }
}
