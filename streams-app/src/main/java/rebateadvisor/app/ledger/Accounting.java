package rebateadvisor.app.ledger;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.ordering.BufferedEvent;
import rebateadvisor.app.input.ordering.FeedGapDetector;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.SplitBookStore;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.feed.AmbientFeed;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.TickLadder;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * One book's {@link Ledger} with what goes by it: the accrual records written, the day's sums, and
 * the alerts about makers. It also loads and saves them all. The book's engine calls it with events
 * in time order, on the stream thread that runs the book.
 */
public final class Accounting {
  private static final StoredJson<Ledger.Stored> STORED =
      StoredJson.of("ledger", Ledger.Stored.class);

  private final String book;
  private final BookStore store;
  private final ServiceConfig config;
  private final TablesTimeline timeline;
  private final Consumer<Accrual> out;
  private final ProvisionalAccruals provisional;
  private final DayTotals totals;
  private final MakerSurveillance surveillance;
  private final Ledger ledger;
  private boolean accrualsChanged;

  /** Null unless the feed includes the makers. */
  private final @Nullable AmbientFeed ambientFeed;

  public Accounting(
      String book,
      BookStore store,
      ServiceConfig config,
      TablesTimeline timeline,
      Alerts alerts,
      Consumer<Accrual> out) {
    this.book = book;
    // The standing events and open accounts grow with makers times options.
    this.store = new SplitBookStore(store);
    this.config = config;
    this.timeline = timeline;
    this.out = out;
    ambientFeed = config.feedIncludesMakers() ? new AmbientFeed(config.grace()) : null;
    provisional = new ProvisionalAccruals(this.store);
    totals = new DayTotals(store, config.ledger(), alerts);
    surveillance = new MakerSurveillance(store, config.alerts(), alerts);
    ledger =
        new Ledger(
            book,
            this.store.read(STORED).orElse(Ledger.Stored.EMPTY),
            config,
            timeline,
            new Findings());
  }

  private final class Findings implements Ledger.Listener {
    @Override
    public void closed(List<Accrual> minute) {
      write(provisional.settle(minute));
      surveillance.closed(minute);
    }

    @Override
    public void quoted(Event.MakerQuote own, Event.@Nullable Quote ambient) {
      surveillance.quoted(own, ambient);
    }

    @Override
    public void placed(String maker, RiskGrid.Placement placement, Maker limits) {
      surveillance.placed(maker, placement, limits);
    }
  }

  /**
   * Takes an event that the watermark has passed. Refuses it, for now, if it falls in a silence
   * whose length is not yet certain.
   *
   * @param observers get the event too, with quotes made ambient
   */
  public boolean accept(BufferedEvent waiting, FeedGapDetector ahead, Consumer<Event> observers) {
    long nextMarketNanos = ahead.nextMarketNanos(waiting, ledger.lastMarketNanos());
    if (nextMarketNanos == FeedGapDetector.UNCERTAIN) {
      return false;
    }
    Event event = waiting.event();
    ServedBook served = timeline.at(waiting.atNanos());
    if (ambientFeed != null && served != null && event instanceof Event.TwoSided quote) {
      TickLadder ladder = served.book().ladder();
      Event.Quote before = ledger.state().ambientQuote(quote.symbol(), ladder);
      ledger.apply(waiting, nextMarketNanos);
      Event.Quote after = ledger.state().ambientQuote(quote.symbol(), ladder);
      ambientFeed
          .inPlaceOf(quote, waiting.atNanos(), before, after, ledger.lastMarketNanos())
          .forEach(observers);
    } else {
      ledger.apply(waiting, nextMarketNanos);
      observers.accept(event);
    }
    return true;
  }

  /**
   * Writes what the events that still wait would accrue if no other came. A later one is made up
   * for.
   */
  public void writeAhead(List<BufferedEvent> waiting, FeedGapDetector ahead) {
    List<Accrual> soFar = new ArrayList<>();
    Ledger provisionalLedger = new Ledger(book, ledger.stored(), config, timeline, soFar::addAll);
    waiting.forEach(
        each ->
            provisionalLedger.apply(
                each, ahead.nextMarketNanos(each, provisionalLedger.lastMarketNanos())));
    soFar.addAll(provisionalLedger.openMinute());
    write(provisional.advance(soFar));
  }

  /** The time of the last event taken. */
  public long nowNanos() {
    return ledger.nowNanos();
  }

  public BigDecimal spendToday() {
    return totals.spend();
  }

  public LedgerStatus status(long tsNanos, double driftScore, @Nullable String waitingFor) {
    return new LedgerStatus(
        book, Timestamps.format(tsNanos), driftScore, totals.day(), totals.byMaker(), waitingFor);
  }

  public void save() {
    store.write(STORED, ledger.stored());
    if (accrualsChanged) {
      provisional.save();
      totals.save();
      accrualsChanged = false;
    }
    surveillance.save();
  }

  /** Removes all that is stored. This object is of no use afterwards. */
  public void forget() {
    store.remove(STORED);
    provisional.forget();
    totals.forget();
    surveillance.forget();
  }

  private void write(List<Accrual> accruals) {
    accrualsChanged = true;
    accruals.forEach(out.andThen(totals::add));
    if (!accruals.isEmpty()) {
      totals.review(
          (int) accruals.stream().map(Accrual::symbol).distinct().count(), surveillance::hasQuoted);
    }
  }
}
