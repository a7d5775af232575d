package rebateadvisor.solver.calibration;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.internal.state.StateCodec;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.market.Spreads;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Side;

/**
 * One option as the counter sees it. Quotes and halts take effect at {@link #settle}, so that a
 * trade meets the market that stood before its timestamp.
 */
final class OptionWatch {
  private final Book book;
  private final int option;
  private final ImaginedQuotes bids;
  private final ImaginedQuotes asks;

  /** Null in a book without a requote time. */
  private final @Nullable OptionMarks marks;

  private final OptionMakers makers;
  private Event.@Nullable Quote newest;
  private TradingState tradingState = TradingState.OPEN;
  private long standingBidNanos;
  private long standingAskNanos;
  private int spreadTicks;

  /** The standing spread, even beyond the top level. */
  private int widthTicks;

  OptionWatch(Book book, int option, Duration markoutWait) {
    this.book = book;
    this.option = option;
    bids = ImaginedQuotes.of(book);
    asks = ImaginedQuotes.of(book);
    marks = book.requoteSeconds() == null ? null : new OptionMarks(book, markoutWait);
    makers = new OptionMakers(book);
  }

  int option() {
    return option;
  }

  OptionMakers makers() {
    return makers;
  }

  void quote(Event.Quote quote) {
    newest = quote;
  }

  void status(TradingState state) {
    tradingState = state;
  }

  /** Why the newest quote is of no use, or null if it is usable. */
  @Nullable DropReason fault() {
    return DropReason.of(QuoteCondition.of(newest, tradingState));
  }

  /**
   * Lets the newest quote, which has no fault, stand, and gives its spread, at most the top level.
   */
  int settle() {
    Event.Quote quote = requireNonNull(newest);
    if (quote.bidNanos() != standingBidNanos || quote.askNanos() != standingAskNanos) {
      standingBidNanos = quote.bidNanos();
      standingAskNanos = quote.askNanos();
      widthTicks = Spreads.ticks(quote, book.ladder());
      spreadTicks = Math.min(book.spreadLevels(), widthTicks);
    }
    bids.settle(quote.bidSize());
    asks.settle(quote.askSize());
    return spreadTicks;
  }

  /**
   * Marks the fills that fall due from a settled timestamp until the next one. The option's own
   * quote decides, whatever the others of the book do.
   *
   * @param unbroken false if a gap or the end of the data follows
   */
  void mark(long settledNanos, long nextNanos, boolean unbroken, Counts counts) {
    if (marks == null) {
      return;
    }
    if (unbroken && tradingState == TradingState.OPEN) {
      marks.markUpTo(nextNanos - 1, counts);
    } else {
      marks.markUpTo(settledNanos, counts);
      marks.abandon();
    }
  }

  /** Call when a timestamp has settled, even if another option leaves the book with no market. */
  void settleMid() {
    if (marks != null && fault() == null) {
      marks.stand(requireNonNull(newest));
    }
  }

  void makerFill(Event.Fill fill, boolean usable, Counts counts) {
    makers.fill(
        fill,
        usable,
        counts,
        (regime, lots) -> {
          if (marks != null && lots > 0) {
            int slot = Counts.slot(cellIndex(fill.side()), regime);
            marks.fill(fill.tsNanos(), fill.side(), slot, lots, true);
          }
        });
  }

  void startInterval() {
    Event.Quote quote = requireNonNull(newest);
    bids.join(quote.bidSize());
    asks.join(quote.askSize());
  }

  void pass(long nanos, Counts counts) {
    int band = book.ladder().bandOf((standingBidNanos + standingAskNanos) / 2);
    counts.addOptionTime(option, widthTicks, band, nanos);
    bids.rest(nanos, cellIndex(Side.BID), counts);
    asks.rest(nanos, cellIndex(Side.ASK), counts);
  }

  void restMakers(long nanos) {
    makers.rest(requireNonNull(newest), nanos);
  }

  /** Call before {@link #settle}, while the spread that they met still stands. */
  void confirmMakers(Counts counts) {
    makers.confirm(this::cellIndex, counts);
  }

  TradeUse trade(Event.Trade trade, Counts counts) {
    Side hit = FillQueue.sideHit(trade, standingBidNanos, standingAskNanos);
    if (hit == null) {
      return TradeUse.INSIDE_SPREAD;
    }
    (hit == Side.BID ? bids : asks)
        .trade(
            trade,
            regime -> {
              counts.addFill(cellIndex(hit), regime);
              makers.proxyFill(hit, regime);
              if (marks != null) {
                marks.fill(trade.tsNanos(), hit, Counts.slot(cellIndex(hit), regime), 1, false);
              }
            });
    return TradeUse.USED;
  }

  private int cellIndex(Side side) {
    return book.cellIndex(option, side, spreadTicks);
  }

  void transfer(StateCodec codec, Function<String, MakerStretch> stretches) throws IOException {
    String symbol = book.canonicalSymbol(option);
    if (codec.value(newest != null)) {
      newest =
          transferQuote(codec, newest != null ? newest : new Event.Quote(0, symbol, 0, 0, 0, 0));
    }
    tradingState = TradingState.valueOf(codec.value(tradingState.name()));
    standingBidNanos = codec.value(standingBidNanos);
    standingAskNanos = codec.value(standingAskNanos);
    spreadTicks = codec.octet(spreadTicks);
    if (codec.reads() && spreadTicks > 0) {
      widthTicks =
          Spreads.ticks(
              new Event.Quote(0, symbol, standingBidNanos, 1, standingAskNanos, 1), book.ladder());
    }
    bids.transfer(codec);
    asks.transfer(codec);
    makers.transfer(codec, symbol, stretches);
    if (marks != null) {
      marks.transfer(codec);
    }
  }

  static Event.Quote transferQuote(StateCodec codec, Event.TwoSided quote) throws IOException {
    return new Event.Quote(
        codec.value(quote.tsNanos()),
        quote.symbol(),
        codec.value(quote.bidNanos()),
        codec.value(quote.bidSize()),
        codec.value(quote.askNanos()),
        codec.value(quote.askSize()));
  }
}
