package rebateadvisor.solver.market;

import java.util.Collection;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.TickLadder;

/** Takes the monitored makers' own quotes out of a feed that includes them. */
public final class Ambient {
  /** Fractional sizes add up with rounding. */
  private static final double SIZE_TOLERANCE = 1e-9;

  private Ambient() {}

  /**
   * The market without these makers. A side that they alone make falls back to the feed's next
   * price or, failing that, by one tick. The size there is unknown, so the size shown stands in.
   */
  public static Event.Quote of(
      Event.Quote feed, Collection<Event.MakerQuote> makers, TickLadder ladder) {
    double bidRest = othersSize(feed, Side.BID, makers);
    double askRest = othersSize(feed, Side.ASK, makers);
    boolean bidAlone = feed.has(Side.BID) && bidRest == 0;
    boolean askAlone = feed.has(Side.ASK) && askRest == 0;
    return new Event.Quote(
        feed.tsNanos(),
        feed.symbol(),
        bidAlone ? behind(feed, Side.BID, feed.nextBidNanos(), ladder) : feed.bidNanos(),
        bidAlone ? feed.bidSize() : bidRest,
        askAlone ? behind(feed, Side.ASK, feed.nextAskNanos(), ladder) : feed.askNanos(),
        askAlone ? feed.askSize() : askRest);
  }

  private static double othersSize(
      Event.Quote feed, Side side, Collection<Event.MakerQuote> makers) {
    double size = feed.size(side);
    for (Event.MakerQuote own : makers) {
      if (own.priceNanos(side) == feed.priceNanos(side)) {
        size -= own.size(side);
      }
    }
    return size > SIZE_TOLERANCE ? size : 0;
  }

  private static long behind(Event.Quote feed, Side side, long nextNanos, TickLadder ladder) {
    boolean nextIsBehind =
        nextNanos != Event.NO_PRICE && side.lotsPerFill() * (feed.priceNanos(side) - nextNanos) > 0;
    if (nextIsBehind && ladder.stepOf(nextNanos) != TickLadder.OFF_LADDER) {
      return nextNanos;
    }
    long step = ladder.stepOf(feed.priceNanos(side));
    return step == TickLadder.OFF_LADDER
        ? feed.priceNanos(side)
        : ladder.priceNanosAt(step - side.lotsPerFill());
  }
}
