package rebateadvisor.solver.market;

import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.Side;

/** Something that happened in the market or to a maker. */
public sealed interface Event {
  /** The price of an empty side. */
  long NO_PRICE = 0;

  long tsNanos();

  /**
   * Whether it shows that the options' market is alive. Greeks and the underlying go on without
   * one.
   */
  default boolean showsMarket() {
    return this instanceof Quote || this instanceof Trade || this instanceof Status;
  }

  /** An event that names its book. */
  sealed interface OfBook extends Event {
    String book();
  }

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
      implements Event, OfBook {}

  /**
   * A series joins a book. It has a delta, or else contract terms from which to compute one.
   *
   * @param spot the underlying's price to compute it at; null takes the model's
   */
  record Listing(
      long tsNanos,
      String book,
      String symbol,
      @Nullable Double delta,
      @Nullable Double vega,
      Contract.@Nullable Type right,
      @Nullable Double strike,
      @Nullable Long expiryNanos,
      @Nullable Double spot)
      implements OfBook {
    public Listing(
        long tsNanos, String book, String symbol, double delta, @Nullable Long expiryNanos) {
      this(tsNanos, book, symbol, delta, null, null, null, expiryNanos, null);
    }
  }

  /**
   * A maker's whole position, not a change in it.
   *
   * @param clearing whether it comes from the clearing house, and not from her
   */
  record Position(long tsNanos, String maker, String symbol, double quantity, boolean clearing)
      implements OfMaker {
    public Position(long tsNanos, String maker, String symbol, double quantity) {
      this(tsNanos, maker, symbol, quantity, false);
    }
  }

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

  /**
   * An execution of a maker's resting quote.
   *
   * @param counterparty the other side's maker or firm; null if not reported
   */
  record Fill(
      long tsNanos,
      String maker,
      String symbol,
      Side side,
      long priceNanos,
      double size,
      @Nullable String id,
      @Nullable String counterparty)
      implements OfMaker {
    public Fill(
        long tsNanos,
        String maker,
        String symbol,
        Side side,
        long priceNanos,
        double size,
        @Nullable String id) {
      this(tsNanos, maker, symbol, side, priceNanos, size, id, null);
    }

    public Fill withSize(double newSize) {
      return new Fill(tsNanos, maker, symbol, side, priceNanos, newSize, id, counterparty);
    }
  }

  /**
   * The venue's cancelling or correcting of the fill with this id.
   *
   * @param size what the fill now is; 0 if it is cancelled
   * @param side the fill's, once that has been looked up
   * @param sizeBefore likewise, what it was
   */
  record Bust(
      long tsNanos,
      String maker,
      String symbol,
      String id,
      double size,
      @Nullable Side side,
      double sizeBefore)
      implements OfMaker {
    public Bust(long tsNanos, String maker, String symbol, String id, double size) {
      this(tsNanos, maker, symbol, id, size, null, 0);
    }

    /** The same bust, once its fill has been looked up. */
    public Bust ofFill(Side fillSide, double fillSize) {
      return new Bust(tsNanos, maker, symbol, id, size, fillSide, fillSize);
    }

    /** The contracts that it adds to her position; 0 until its fill has been looked up. */
    public double bought() {
      return side == null ? 0 : side.lotsPerFill() * (size - sizeBefore);
    }
  }

  /**
   * The end of all of a maker's quotes. It names no option, so its symbol is empty.
   *
   * @param book null for every book
   */
  record CancelAll(long tsNanos, String maker, @Nullable String book) implements OfMaker {
    @Override
    public String symbol() {
      return "";
    }
  }
}
