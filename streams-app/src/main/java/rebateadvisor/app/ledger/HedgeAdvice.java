package rebateadvisor.app.ledger;

import java.util.BitSet;
import java.util.Collection;
import java.util.stream.IntStream;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.input.OptionMarket;
import rebateadvisor.app.models.catalog.PaySchedule;

/**
 * Follows a book's spreads under one schedule, to tell each maker's account when advice has her
 * hedge.
 */
final class HedgeAdvice {
  private final PaySchedule schedule;
  private final BookState state;
  private final int[] spreadTicks;
  private final BitSet usable = new BitSet();

  HedgeAdvice(PaySchedule schedule, BookState state) {
    this.schedule = schedule;
    this.state = state;
    spreadTicks = new int[schedule.symbols().size()];
    IntStream.range(0, spreadTicks.length).forEach(this::read);
  }

  /** After the market in this option may have moved. */
  void follow(int option, Collection<MakerBook> makers, long nowNanos) {
    if (read(option)) {
      makers.forEach(maker -> advise(maker, option, nowNanos));
    }
  }

  /** After she has been placed. */
  void follow(MakerBook maker, long nowNanos) {
    for (int option = 0;
        option < (schedule.model().averaged() ? spreadTicks.length : 1);
        option++) {
      advise(maker, option, nowNanos);
    }
  }

  private void advise(MakerBook maker, int option, long nowNanos) {
    if (maker.hasPositionThatPaysMore()) {
      // A joint model has one answer for the whole book.
      boolean averaged = schedule.model().averaged();
      boolean advised =
          (averaged ? usable.get(option) : !usable.isEmpty())
              && schedule
                  .of(maker.name)
                  .hedges(schedule.hedgeSlot(option, spreadTicks), maker.node);
      maker.adviseHedge(averaged ? option : 0, advised, nowNanos);
    }
  }

  /** Says whether anything has changed. */
  private boolean read(int option) {
    OptionMarket market = OptionMarket.of(state, schedule, option);
    int ticks = Math.min(market.quotedTicks(), schedule.book().spreadLevels());
    boolean changed = ticks != spreadTicks[option] || market.usable() != usable.get(option);
    spreadTicks[option] = ticks;
    usable.set(option, market.usable());
    return changed;
  }
}
