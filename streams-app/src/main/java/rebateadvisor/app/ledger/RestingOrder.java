package rebateadvisor.app.ledger;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonInclude;
import rebateadvisor.app.input.OpenOrder;
import rebateadvisor.solver.market.Event;

/**
 * The life of a maker's order on one side of one option, which tells blinking from following the
 * market. Each change in her situation excuses one early pull within the next second, as her answer
 * may lag it. The excuse is lost if she then puts the same quote back with no further change to
 * answer. Stored as JSON, field by field.
 */
@JsonInclude(JsonInclude.Include.NON_DEFAULT)
@JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
final class RestingOrder {
  /** How many excuses she can save up, beyond those of the last second or two. */
  private static final int MAX_SAVED_EXCUSES = 16;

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
  private int recentChanges;
  private long recentSinceNanos;

  /** The shortest time that her situation has lately lasted, and when that ended. */
  private long briefestNanos;

  private long briefestEndNanos;
  private long pulledNanos;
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
    inDoubt = false;
  }

  /** Notes a hash of all that her quote may rightly depend on. */
  void see(long newSituation, long nowNanos) {
    if (newSituation != situation) {
      situation = newSituation;
      if (nowNanos - recentSinceNanos > OpenOrder.ANSWER_NANOS) {
        excuses = Math.min(excuses, MAX_SAVED_EXCUSES + recentChanges);
        recentChanges = 0;
        recentSinceNanos = nowNanos;
      }
      if (nowNanos - excusedNanos <= briefestNanos
          || nowNanos - briefestEndNanos > OpenOrder.ANSWER_NANOS) {
        briefestNanos = nowNanos - excusedNanos;
        briefestEndNanos = nowNanos;
      }
      recentChanges++;
      excuses = nowNanos - excusedNanos > OpenOrder.ANSWER_NANOS ? 1 : excuses + 1;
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
        // The market may have gone and come back before she answered either change. Then she is
        // away about as long as it was.
        boolean mayFollow = 2 * (nowNanos - pulledNanos) >= briefestNanos;
        fate =
            newQuote == quote && !(mayFollow && spendExcuse(nowNanos)) ? Fate.BLINKED : Fate.ENDED;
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
    pulledNanos = nowNanos;
    boolean released = nowNanos - releasedNanos <= OpenOrder.ANSWER_NANOS;
    releasedNanos = 0;
    boolean excused = !released && spendExcuse(nowNanos);
    if (released || nowNanos - placedNanos >= lifeNanos) {
      return Fate.ENDED;
    }
    inDoubt = excused;
    return excused ? Fate.IN_DOUBT : Fate.BLINKED;
  }

  private boolean spendExcuse(long nowNanos) {
    boolean any = excuses > 0 && nowNanos - excusedNanos <= OpenOrder.ANSWER_NANOS;
    excuses -= any ? 1 : 0;
    return any;
  }
}
