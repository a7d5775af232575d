package rebateadvisor.precompute.calibration;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import rebateadvisor.precompute.modelfile.CalibratedOn;
import rebateadvisor.solver.market.Event;

/**
 * Finds the stretches that have quotes but too long a lack of trades to be chance, as when a file
 * of trades is missing or cut short. Time is counted in slots of 10 s, so that a burst of trades
 * counts once.
 */
final class TradeCoverage {
  private static final long SLOT_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final int LEAST_TRADED_SLOTS = 5;
  private static final int LEAST_SLOTS = 30;

  /** By chance, a stretch that should have had so many trades has none twice in a billion times. */
  private static final double LEAST_EXPECTED = 20;

  /**
   * A real market has lulls, and leaving one out would raise the rebates. So between a day's trades
   * it takes far more.
   */
  private static final double LEAST_EXPECTED_WITHIN_DAY = 100;

  private record Lack(CalibratedOn.Span span, long quotedSlots, boolean withinDay) {}

  private final TradingDays days = new TradingDays();
  private final List<Lack> lacks = new ArrayList<>();
  private long slots;
  private long tradedSlots;
  private long lastSlot = -1;
  private long lastTradedSlot = -1;
  private long lastNanos;
  private long fromNanos = -1;
  private long slotsAtFrom;
  private boolean tradedToday;

  /** Events come in time order. */
  void add(Event event) {
    if (!event.showsMarket()) {
      return;
    }
    long tsNanos = event.tsNanos();
    if (fromNanos < 0 || days.endsDay(tsNanos)) {
      endLack(lastNanos + 1, false);
      fromNanos = tsNanos;
      tradedToday = false;
    }
    days.add(tsNanos);
    lastNanos = tsNanos;
    slots += tsNanos / SLOT_NANOS == lastSlot ? 0 : 1;
    lastSlot = tsNanos / SLOT_NANOS;
    if (event instanceof Event.Trade) {
      tradedSlots += lastSlot == lastTradedSlot ? 0 : 1;
      lastTradedSlot = lastSlot;
      endLack(tsNanos - SLOT_NANOS, tradedToday);
      fromNanos = tsNanos + SLOT_NANOS;
      tradedToday = true;
    }
  }

  /** Call it once, at the end. They are in time order, and each excludes its end. */
  List<CalibratedOn.Span> uncovered() {
    endLack(lastNanos + 1, false);
    lacks.sort(Comparator.comparingLong(Lack::quotedSlots).reversed());
    List<CalibratedOn.Span> found = new ArrayList<>();
    long covered = slots;
    int lastFound = -1;
    for (int index = 0; index < lacks.size() && tradedSlots >= LEAST_TRADED_SLOTS; index++) {
      Lack lack = lacks.get(index);
      covered -= lack.quotedSlots;
      // The rate is taken without the longer stretches, or several missing days would hide each
      // other.
      if ((double) tradedSlots / (double) covered * (double) lack.quotedSlots
          >= (lack.withinDay ? LEAST_EXPECTED_WITHIN_DAY : LEAST_EXPECTED)) {
        lastFound = index;
      }
    }
    lacks.subList(0, lastFound + 1).forEach(lack -> found.add(lack.span));
    found.sort(Comparator.comparingLong(CalibratedOn.Span::fromNanos));
    return found;
  }

  private void endLack(long toNanos, boolean withinDay) {
    if (slots - slotsAtFrom > (withinDay ? LEAST_EXPECTED_WITHIN_DAY : LEAST_SLOTS)) {
      lacks.add(
          new Lack(new CalibratedOn.Span(fromNanos, toNanos), slots - slotsAtFrom - 1, withinDay));
    }
    slotsAtFrom = slots;
  }
}
