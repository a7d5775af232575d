package rebateadvisor.app.ledger;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.models.catalog.ServedBook;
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

/**
 * Says what a maker's quote counts as (improving, at the touch, absent or excluded) and the rate
 * that it earns, under one version of the tables. {@link Ledger} calls it whenever a quote or a
 * position moves, on its own thread.
 */
final class QuoteClassifier {
  /**
   * One maker's rows of the tables. They are kept while she stays at one node, as spreads recur.
   */
  private static final class MakerRates {
    private final TableReader reader;
    private final Map<Cell, Optional<RebateRow>> rows = new HashMap<>();
    private int rowsNode;

    MakerRates(TableReader reader) {
      this.reader = reader;
    }

    @Nullable RebateRow row(Cell cell, int node) {
      if (node != rowsNode) {
        rows.clear();
        rowsNode = node;
      }
      return rows.computeIfAbsent(cell, unused -> Optional.ofNullable(reader.anyRow(cell, node)))
          .orElse(null);
    }
  }

  private final ServedBook served;
  private final Book book;
  private final Map<String, MakerRates> ratesByMaker = new HashMap<>();
  private final double minSize;
  private final long maxWidthNanos;

  QuoteClassifier(ServedBook served, LedgerSettings settings) {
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
  static @Nullable AccrualMeasure exclusion(Event.@Nullable Quote ambient, TradingState state) {
    return switch (state) {
      case HALTED -> AccrualMeasure.HALTED_SECONDS;
      case CLOSED -> AccrualMeasure.CLOSED_SECONDS;
      case OPEN ->
          QuoteCondition.of(ambient, state) == QuoteCondition.OK
              ? null
              : AccrualMeasure.NO_MARKET_SECONDS;
    };
  }

  /** The bid's terms and the ask's, in a market with no {@link #exclusion}. */
  List<AccrualTerms> classify(
      String maker, int option, Event.Quote ambient, Event.@Nullable MakerQuote own, int node) {
    MakerRates rates =
        ratesByMaker.computeIfAbsent(
            maker, name -> new MakerRates(served.tables().of(name).newReader()));
    AccrualTerms bid = side(rates, option, Side.BID, ambient, own, node);
    AccrualTerms ask = side(rates, option, Side.ASK, ambient, own, node);
    return List.of(bid.eligible() && ask.eligible() ? bid.with(pair(own)) : bid, ask);
  }

  private AccrualTerms side(
      MakerRates rates,
      int option,
      Side side,
      Event.Quote ambient,
      Event.@Nullable MakerQuote own,
      int node) {
    int ticks = Math.min(book.spreadLevels(), Spreads.ticks(ambient, book.ladder()));
    RebateRow row = rates.row(new Cell(option, side, ticks), node);
    if (row == null) {
      return AccrualTerms.excluded(AccrualMeasure.AT_LIMIT_SECONDS);
    }
    double size = own != null && own.has(side) ? own.size(side) : 0;
    Standing standing = Standing.of(own, side, ambient, minSize);
    if (standing == Standing.ABSENT) {
      // Outside the band she chooses her regime, but may stay away
      // only if she is free not to quote.
      boolean excused = row.free() && book.rebate().kind().freeToQuote();
      return new AccrualTerms(AccrualMeasure.ABSENT_SECONDS, excused, 0, size, null);
    }
    if (ticks == 1) {
      return new AccrualTerms(AccrualMeasure.TOUCH_SECONDS, true, row.touchRebate(), size, null);
    }
    boolean improves = standing == Standing.IMPROVE;
    return new AccrualTerms(
        improves ? AccrualMeasure.IMPROVE_SECONDS : AccrualMeasure.TOUCH_SECONDS,
        row.free() || standing.regime() == row.target(),
        improves ? row.improveRebate() : row.touchRebate(),
        size,
        null);
  }

  private AccrualTerms.Pair pair(Event.@Nullable MakerQuote own) {
    if (own == null
        || !own.has(Side.BID)
        || !own.has(Side.ASK)
        || own.askNanos() < own.bidNanos()) {
      return new AccrualTerms.Pair(-1, false);
    }
    long widthNanos = own.askNanos() - own.bidNanos();
    return new AccrualTerms.Pair(
        widthNanos,
        widthNanos <= maxWidthNanos && Math.min(own.bidSize(), own.askSize()) >= minSize);
  }
}
