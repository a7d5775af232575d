package rebateadvisor.app.ledger.surveillance;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * Notices a feed that includes the makers when the settings say that it does not, which would have
 * them paid as if they only joined the best price. Such a feed <em>echoes</em> each order that
 * betters it, with the makers' exact size. An order that it does not echo counts against. Nothing
 * is stored, so after a restart the count begins again.
 */
public final class FeedEchoes {
  private static final int ECHOES_TO_ALERT = 10;

  /** A feed may lag an order by this much. */
  private static final long LAG_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** One side of one option. */
  private static final class Watched {
    /** Of the first order inside the feed's best price since that was last judged. */
    long orderPriceNanos;

    long orderNanos;

    long bestPriceNanos;
    long narrowedNanos;
    long echoNanos;
  }

  private final Alerts alerts;
  private final Map<String, List<Watched>> bySymbol = new HashMap<>();
  private int score;

  public FeedEchoes(Alerts alerts) {
    this.alerts = alerts;
    score = alerts.stands(AlertKind.FEED_INCLUDES_MAKERS, "") ? ECHOES_TO_ALERT : 0;
  }

  /** Takes a quote, the feed's or a maker's, once the standing quotes have it. */
  public void accept(Event.TwoSided quote, StandingQuotes quotes, long toleranceNanos) {
    List<Watched> sides =
        quote instanceof Event.MakerQuote
            ? bySymbol.computeIfAbsent(
                quote.symbol(), symbol -> List.of(new Watched(), new Watched()))
            : bySymbol.get(quote.symbol());
    Event.Quote feed = sides == null ? null : quotes.ofFeed(quote.symbol());
    if (sides == null || feed == null) {
      return;
    }
    long nowNanos = quote.tsNanos();
    for (Side side : Side.values()) {
      Watched watched = sides.get(side.ordinal());
      long bestNanos = feed.priceNanos(side);
      if (isInside(side, bestNanos, watched.bestPriceNanos)) {
        watched.narrowedNanos = feed.tsNanos();
      }
      watched.bestPriceNanos = bestNanos;
      // Their clocks differ, so the echo may be stamped first.
      boolean ordered =
          quote instanceof Event.MakerQuote
              ? quote.priceNanos(side) == bestNanos
                  && nowNanos - watched.narrowedNanos <= toleranceNanos
              : watched.orderPriceNanos == bestNanos && nowNanos - watched.orderNanos <= LAG_NANOS;
      if (ordered && feed.has(side) && quotes.makersSize(quote.symbol(), side) == feed.size(side)) {
        watched.orderPriceNanos = Event.NO_PRICE;
        // A price that flickers is one piece of evidence.
        if (nowNanos - watched.echoNanos >= LAG_NANOS) {
          watched.echoNanos = nowNanos;
          count(1);
        }
      } else if (watched.orderPriceNanos != Event.NO_PRICE
          && nowNanos - watched.orderNanos > LAG_NANOS) {
        watched.orderPriceNanos = Event.NO_PRICE;
        count(-1);
      }
      if (watched.orderPriceNanos == Event.NO_PRICE
          && isInside(side, quote.priceNanos(side), bestNanos)) {
        watched.orderPriceNanos = quote.priceNanos(side);
        watched.orderNanos = nowNanos;
      }
    }
  }

  /** For when the settings say that the feed includes the makers. */
  public void forget() {
    count(-score);
  }

  private static boolean isInside(Side side, long priceNanos, long bestNanos) {
    return priceNanos != Event.NO_PRICE
        && bestNanos != Event.NO_PRICE
        && side.lotsPerFill() * (priceNanos - bestNanos) > 0;
  }

  private void count(int echoes) {
    int before = score;
    score = Math.max(0, Math.min(ECHOES_TO_ALERT, score + echoes));
    if (score == ECHOES_TO_ALERT && before < score) {
      alerts.raise(
          AlertKind.FEED_INCLUDES_MAKERS,
          "",
          "the feed's best prices keep showing exactly the makers' own prices and sizes, so makers"
              + " who improve are paid as if they did not; if the feed includes them, set"
              + " feed_includes_makers: true, and settle the days again");
    } else if (score == 0 && before > score) {
      alerts.clear(AlertKind.FEED_INCLUDES_MAKERS, "");
    }
  }
}
