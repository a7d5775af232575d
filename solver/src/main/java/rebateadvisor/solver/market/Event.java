package rebateadvisor.solver.market;

import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Side;

/** Something that happened in the market or to a maker. */
public sealed interface Event {
  /** The price of an empty side. */
  long NO_PRICE = 0;

  long tsNanos();

  /** An event about one option. */
  sealed interface OfOption extends Event {
    String symbol();
  }

  /** An event about one maker in one option. */
  sealed interface OfMaker extends OfOption {
    String maker();
  }

  /** A bid and an ask, either of which may be empty. */
  sealed interface TwoSided extends OfOption {
    long bidNanos();

    double bidSize();

    long askNanos();

    double askSize();

    default long priceNanos(Side side) {
      return side == Side.BID ? bidNanos() : askNanos();
    }

    default double size(Side side) {
      return side == Side.BID ? bidSize() : askSize();
    }

    default boolean has(Side side) {
      return priceNanos(side) != NO_PRICE && size(side) > 0;
    }
  }

  /**
   * The market's best prices.
   *
   * @param nextBidNanos the best bid but one, or {@link #NO_PRICE} if the feed does not say
   */
  record Quote(
      long tsNanos,
      String symbol,
      long bidNanos,
      double bidSize,
      long askNanos,
      double askSize,
      long nextBidNanos,
      long nextAskNanos)
      implements TwoSided {
    public Quote(
        long tsNanos, String symbol, long bidNanos, double bidSize, long askNanos, double askSize) {
      this(tsNanos, symbol, bidNanos, bidSize, askNanos, askSize, NO_PRICE, NO_PRICE);
    }
  }

  /**
   * A trade between any two parties.
   *
   * @param restingSide the side that was hit, so a buyer's trade is on the ask; null if not
   *     reported
   */
  record Trade(
      long tsNanos, String symbol, long priceNanos, double size, @Nullable Side restingSide)
      implements OfOption {}

  /** Fresh Greeks; either may be missing. */
  record Greeks(long tsNanos, String symbol, @Nullable Double delta, @Nullable Double vega)
      implements OfOption {}

  /** A change in whether the option trades. */
  record Status(long tsNanos, String symbol, TradingState state) implements OfOption {}

  /** The price, and perhaps the variance, of a book's underlying. */
  record Underlying(long tsNanos, String book, double spot, @Nullable Double variance)
      implements Event {}

  /** A maker's whole position, not a change in it. */
  record Position(long tsNanos, String maker, String symbol, double quantity) implements OfMaker {}

  /** A maker's own resting quote. */
  record MakerQuote(
      long tsNanos,
      String maker,
      String symbol,
      long bidNanos,
      double bidSize,
      long askNanos,
      double askSize)
      implements OfMaker, TwoSided {}

  /** An execution of a maker's resting quote. */
  record Fill(
      long tsNanos,
      String maker,
      String symbol,
      Side side,
      long priceNanos,
      double size,
      @Nullable String id)
      implements OfMaker {}
}
