package rebateadvisor.app.ledger;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.concurrent.TimeUnit;
import rebateadvisor.solver.market.Event;

/**
 * The life of a maker's order on one side of one option, which tells blinking from following the
 * market. Each change in her situation excuses one early pull within the next second, as her answer
 * may lag it. The excuse is lost if she then puts the same quote back with nothing changed. Stored
 * as JSON, field by field.
 */
@JsonInclude(JsonInclude.Include.NON_DEFAULT)
@JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
final class RestingOrder {
  /** How long she has to answer a change, and how long a fill accounts for her absence. */
  static final long ANSWER_NANOS = TimeUnit.SECONDS.toNanos(1);

  private static final int MAX_EXCUSES = 16;

  /** What became of the order before. */
  enum Fate {
    /** It ended with no fault, or there was none. */
    ENDED,
    /** It ended early, and what she places next decides. */
    IN_DOUBT,
    BLINKED
  }

  long priceNanos;
  long earlierPriceNanos;
  long placedNanos;
  long filledNanos;
  private long situation;
  private long quote;
  private int excuses;
  private long excusedNanos;
  private long releasedNanos;
  private boolean interrupted;
  private boolean inDoubt;

  /** Notes one of her quotes, as it may be replaced at the same instant. */
  void quoted(long quotedNanos) {
    interrupted |= priceNanos != Event.NO_PRICE && quotedNanos != priceNanos;
  }

  /** Lets her next pull pass, as after a fill on either side or the venue's own cancel. */
  void release(long nowNanos) {
    releasedNanos = nowNanos;
  }

  /** Notes a hash of all that her quote may rightly depend on. */
  void see(long newSituation, long nowNanos) {
    if (newSituation != situation) {
      situation = newSituation;
      excuses = Math.min(MAX_EXCUSES, nowNanos - excusedNanos > ANSWER_NANOS ? 1 : excuses + 1);
      excusedNanos = nowNanos;
      inDoubt = false;
    }
  }

  boolean changesTo(long newPriceNanos) {
    return newPriceNanos != priceNanos || interrupted;
  }

  /** Notes a hash of both her prices, where this side's has not changed. */
  void keep(long newQuote) {
    if (priceNanos != Event.NO_PRICE) {
      quote = newQuote;
    }
  }

  /**
   * Takes a change in her order, after all events of this time.
   *
   * @param lifeNanos an order pulled sooner than this is pulled early
   */
  Fate follow(long newPriceNanos, long newQuote, long lifeNanos, long nowNanos) {
    Fate fate = priceNanos == Event.NO_PRICE ? Fate.ENDED : pull(lifeNanos, nowNanos);
    if (newPriceNanos != Event.NO_PRICE) {
      if (inDoubt) {
        fate = newQuote == quote ? Fate.BLINKED : Fate.ENDED;
      }
      inDoubt = false;
      placedNanos = nowNanos;
    }
    priceNanos = newPriceNanos;
    interrupted = false;
    keep(newQuote);
    return fate;
  }

  private Fate pull(long lifeNanos, long nowNanos) {
    earlierPriceNanos = priceNanos;
    boolean released = nowNanos - releasedNanos <= ANSWER_NANOS;
    releasedNanos = 0;
    boolean excused = !released && excuses > 0 && nowNanos - excusedNanos <= ANSWER_NANOS;
    excuses -= excused ? 1 : 0;
    if (released || nowNanos - placedNanos >= lifeNanos) {
      return Fate.ENDED;
    }
    inDoubt = excused;
    return excused ? Fate.IN_DOUBT : Fate.BLINKED;
  }
}
