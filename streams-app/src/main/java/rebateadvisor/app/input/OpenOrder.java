package rebateadvisor.app.input;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.concurrent.TimeUnit;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * What is left of a maker's order on one side of one option, after its fills. Stored as JSON, field
 * by field.
 *
 * <p>Quotes and fills may be stamped by different clocks. A quote stamped just before a fill may
 * already allow for it, so a fill goes first to an order that was replaced within the tolerance. A
 * fill stamped just before its order waits as long for that order.
 */
@JsonInclude(JsonInclude.Include.NON_DEFAULT)
@JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
public final class OpenOrder {
  /** How long a maker has to answer a change in the market, or a fill. */
  public static final long ANSWER_NANOS = TimeUnit.SECONDS.toNanos(1);

  private static final int MAX_RECENT = 16;

  private record Contracts(long tsNanos, long priceNanos, double size) {}

  private long priceNanos;
  private double left;

  /** What is left if the quote allowed for none of the fills that were stamped after it. */
  private double leastLeft;

  private long quotedNanos;
  private long sinceNanos;
  private long usedUpNanos;
  private boolean filled;
  private List<Contracts> replaced = new ArrayList<>();
  private List<Contracts> earlyFills = new ArrayList<>();

  /** When she began to show this price without a break. */
  public long sinceNanos() {
    return sinceNanos;
  }

  /** Whether she quotes this price, or did within the tolerance before her last event. */
  public boolean wasAt(long otherPriceNanos) {
    return otherPriceNanos == priceNanos
        || replaced.stream().anyMatch(order -> order.priceNanos == otherPriceNanos);
  }

  /**
   * Whether fills had used up her size at about this time, or not long before and she has not
   * quoted since.
   */
  public boolean wasUsedUp(long tsNanos, long toleranceNanos) {
    return tsNanos - usedUpNanos <= (leastLeft == 0 ? ANSWER_NANOS : toleranceNanos);
  }

  double left() {
    return left;
  }

  /** Whether it has had a fill since it was quoted. */
  boolean isFilled() {
    return filled;
  }

  /** Whether its last events may still bear on a fill or a trade. */
  boolean isRecent(long nowNanos) {
    return nowNanos - Math.max(quotedNanos, usedUpNanos) <= ANSWER_NANOS
        || earlyFills.stream().anyMatch(fill -> nowNanos - fill.tsNanos <= ANSWER_NANOS);
  }

  void quote(Event.MakerQuote own, Side side, long toleranceNanos) {
    long tsNanos = own.tsNanos();
    long newPriceNanos = own.has(side) ? own.priceNanos(side) : Event.NO_PRICE;
    double size = own.has(side) ? own.size(side) : 0;
    forgetBefore(tsNanos - toleranceNanos);
    boolean reportsFills = filled && newPriceNanos == priceNanos && size == left;
    if (priceNanos != Event.NO_PRICE && !reportsFills) {
      remember(replaced, new Contracts(tsNanos, priceNanos, left));
    }
    sinceNanos = newPriceNanos == priceNanos && left > 0 ? sinceNanos : tsNanos;
    priceNanos = newPriceNanos;
    left = size;
    leastLeft = size;
    quotedNanos = tsNanos;
    filled = false;
    for (Iterator<Contracts> fills = earlyFills.iterator(); fills.hasNext(); ) {
      Contracts fill = fills.next();
      if (fill.tsNanos == tsNanos) {
        fills.remove();
      } else if (fill.priceNanos == priceNanos) {
        fills.remove();
        left = less(left, fill.size);
        count(fill.size, tsNanos);
      }
    }
  }

  /**
   * A fill against her own firm takes contracts, but is never taken to have used up her size. Says
   * whether the standing quote turns out to have topped up the order that was filled.
   */
  boolean fill(Event.Fill fill, boolean ownFirm, long toleranceNanos) {
    long tsNanos = fill.tsNanos();
    long usedUpBefore = usedUpNanos;
    forgetBefore(tsNanos - toleranceNanos);
    double rest = fillReplaced(fill);
    boolean ofReplaced = rest >= 0;
    // A quote allows for every fill up to its own stamp.
    if (tsNanos > quotedNanos && fill.priceNanos() == priceNanos && left > 0) {
      left = ofReplaced ? left : less(left, fill.size());
      count(fill.size(), tsNanos);
    } else if (tsNanos > quotedNanos && !ofReplaced) {
      remember(earlyFills, new Contracts(tsNanos, fill.priceNanos(), fill.size()));
    }
    usedUpNanos = ownFirm ? usedUpBefore : usedUpNanos;
    return ofReplaced && fill.priceNanos() == priceNanos && left > rest;
  }

  /** What the fill leaves of an order that has been replaced; -1 if it is of none. */
  private double fillReplaced(Event.Fill fill) {
    for (ListIterator<Contracts> orders = replaced.listIterator(); orders.hasNext(); ) {
      Contracts order = orders.next();
      if (order.priceNanos == fill.priceNanos() && order.size >= fill.size()) {
        double rest = less(order.size, fill.size());
        usedUpNanos = rest == 0 ? fill.tsNanos() : usedUpNanos;
        // If the standing quote shows just the rest, later fills are its own.
        boolean reported = order.priceNanos == priceNanos && rest == left;
        orders.set(new Contracts(order.tsNanos, order.priceNanos, reported ? 0 : rest));
        return rest;
      }
    }
    return -1;
  }

  private void count(double contracts, long tsNanos) {
    filled = true;
    leastLeft = less(leastLeft, contracts);
    usedUpNanos = leastLeft == 0 ? tsNanos : usedUpNanos;
  }

  private void forgetBefore(long tsNanos) {
    replaced.removeIf(order -> order.tsNanos < tsNanos);
    earlyFills.removeIf(fill -> fill.tsNanos < tsNanos);
  }

  private static void remember(List<Contracts> recent, Contracts contracts) {
    if (recent.size() == MAX_RECENT) {
      recent.remove(0);
    }
    recent.add(contracts);
  }

  /** In decimals, so that fractions of a contract come to 0 exactly. */
  private static double less(double size, double taken) {
    return Math.max(0, Decimals.shortest(size).subtract(Decimals.shortest(taken)).doubleValue());
  }
}
