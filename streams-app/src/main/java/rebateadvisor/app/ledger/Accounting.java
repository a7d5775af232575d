package rebateadvisor.app.ledger;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.Expiries;
import rebateadvisor.app.input.ordering.BufferedEvent;
import rebateadvisor.app.input.ordering.FeedGapDetector;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Explaining;
import rebateadvisor.app.ledger.programme.DayTotals;
import rebateadvisor.app.ledger.programme.MonthPresence;
import rebateadvisor.app.ledger.surveillance.MakerMinute;
import rebateadvisor.app.ledger.surveillance.MakerSurveillance;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.MemoryBookStore;
import rebateadvisor.app.state.SplitBookStore;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.feed.AmbientFeed;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * One book's {@link Ledger} with what goes by it: the accrual records written, the day's sums, and
 * the alerts about makers. It also loads and saves them all. The book's engine calls it with events
 * in time order, on the stream thread that runs the book.
 */
public final class Accounting {
  private static final StoredJson<StoredLedger> STORED = StoredLedger.FORMAT;

  private static final StoredJson<Long> WRITTEN_AHEAD = StoredJson.of("written ahead", Long.class);

  private final String book;
  private final BookStore store;
  private ServiceConfig config;
  private final TablesTimeline timeline;
  private final Consumer<Accrual> out;
  private final ProvisionalAccruals provisional;
  private final DayTotals totals;
  private final MonthPresence presence;
  private final MakerSurveillance surveillance;
  private Ledger ledger;
  private boolean accrualsChanged;
  private long writtenAheadNanos;

  /** Null unless the feed includes the makers. */
  private final @Nullable AmbientFeed ambientFeed;

  /** Those of the tables that were last in force. */
  private @Nullable Expiries expiries;

  public Accounting(
      String book,
      BookStore store,
      ServiceConfig config,
      TablesTimeline timeline,
      Alerts alerts,
      Consumer<Accrual> out,
      @Nullable Explaining explaining) {
    this.book = book;
    // The standing events and open accounts grow with makers times options.
    this.store = new SplitBookStore(store);
    this.config = config;
    this.timeline = timeline;
    this.out = out;
    ambientFeed = config.feedIncludesMakers() ? new AmbientFeed(config.grace()) : null;
    provisional = new ProvisionalAccruals(this.store);
    writtenAheadNanos = store.read(WRITTEN_AHEAD).orElse(0L);
    totals = new DayTotals(store, config.ledger(), alerts);
    presence = new MonthPresence(store, config.ledger(), alerts);
    surveillance = new MakerSurveillance(store, config.alerts(), alerts);
    ledger =
        new Ledger(
            book,
            this.store.read(STORED).orElse(StoredLedger.EMPTY),
            config,
            timeline,
            new Findings(),
            explaining);
  }

  private final class Findings implements Ledger.Listener {
    @Override
    public void closed(List<Accrual> minute) {
      write(provisional.settle(minute));
    }

    @Override
    public void watched(List<MakerMinute> makers) {
      makers.forEach(surveillance::judge);
    }

    @Override
    public void quoted(Event.MakerQuote own, boolean locked) {
      surveillance.quoted(own, locked);
    }

    @Override
    public void placed(String maker, RiskGrid.Placement placement, Maker limits) {
      surveillance.placed(maker, placement, limits);
    }
  }

  /**
   * Takes the next event.
   *
   * @param nextMarketNanos the first market event from this one on, or any later one if that shows
   *     no gap
   * @param observers get what {@link AmbientFeed} counts for it; null if there are none
   */
  public void accept(
      BufferedEvent waiting, long nextMarketNanos, @Nullable Consumer<Event> observers) {
    Event event = waiting.event();
    ServedBook served = observers == null ? null : timeline.at(waiting.atNanos());
    Event.Quote before = ambientQuote(event, served);
    List<Event.TwoSided> ended = ledger.apply(waiting, nextMarketNanos);
    if (observers == null) {
      return;
    }
    AmbientFeed.endings(ended, waiting.atNanos()).forEach(observers);
    if (served != null
        && event instanceof Event.OfOption ofOption
        && hasExpired(served, ofOption.symbol())) {
      AmbientFeed.expired(ofOption).forEach(observers);
    } else if (ambientFeed != null && served != null && event instanceof Event.TwoSided quote) {
      ambientFeed
          .inPlaceOf(
              quote,
              waiting.atNanos(),
              before,
              ambientQuote(event, served),
              ledger.lastMarketNanos())
          .forEach(observers);
    } else if (!(event instanceof Event.Fill fill && config.ledger().isSelfTrade(fill))) {
      observers.accept(event);
    }
  }

  private Event.@Nullable Quote ambientQuote(Event event, @Nullable ServedBook served) {
    return ambientFeed != null && served != null && event instanceof Event.TwoSided quote
        ? ledger.state().ambientQuote(quote.symbol(), served.book().ladder())
        : null;
  }

  @SuppressWarnings("ReferenceEquality") // One object for each version.
  private boolean hasExpired(ServedBook served, String symbol) {
    if (expiries == null || served != expiries.served()) {
      expiries = new Expiries(served, config.ledger().zone());
    }
    return served.optionOf(symbol) >= 0
        && expiries.expired(served.optionOf(symbol), ledger.nowNanos());
  }

  /** Lets time pass with no event. */
  public void advanceTo(long tsNanos, long nextMarketNanos) {
    ledger.advanceTo(tsNanos, nextMarketNanos);
  }

  /** Goes on under other settings, as a restart with them would. */
  public void changeSettings(ServiceConfig next) {
    config = next;
    ledger = ledger.under(next);
  }

  /**
   * Writes and judges the open minute, as at the end of the data. This object is of no use
   * afterwards.
   */
  public void finish() {
    ledger.finish();
  }

  /** The ledger as it stands, for a {@link LedgerStart}. */
  public byte[] state() {
    return STORED.writeValue(ledger.stored());
  }

  /** A store from which a new object goes on with that state; with null, from nothing. */
  public static BookStore storeOf(byte @Nullable [] state) {
    BookStore store = new MemoryBookStore();
    new SplitBookStore(store).put(STORED.name(), state);
    return store;
  }

  public long lastMarketNanos() {
    return ledger.lastMarketNanos();
  }

  public boolean isClosed(String symbol) {
    return ledger.state().tradingState(symbol) == TradingState.CLOSED;
  }

  /** Those who have had an event. */
  public Set<String> makers() {
    return ledger.makers();
  }

  /**
   * Writes what the events that still wait would accrue if no other came. A later one is made up
   * for.
   */
  public void writeAhead(List<BufferedEvent> waiting, FeedGapDetector ahead) {
    List<Accrual> soFar = new ArrayList<>();
    Ledger provisionalLedger =
        new Ledger(book, ledger.stored(), config, timeline, soFar::addAll, null);
    waiting.forEach(
        each ->
            provisionalLedger.apply(
                each, ahead.nextMarketNanos(each, provisionalLedger.lastMarketNanos())));
    soFar.addAll(provisionalLedger.openMinute());
    write(provisional.advance(soFar));
    writtenAheadNanos = provisionalLedger.nowNanos();
  }

  /**
   * Stops vouching for the time that was written ahead, which a new event may change. Says whether
   * there was any.
   */
  public boolean reopenWrittenAhead() {
    boolean any = writtenAheadNanos != 0;
    writtenAheadNanos = 0;
    accrualsChanged |= any;
    return any;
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
        book,
        Timestamps.format(tsNanos),
        driftScore,
        totals.day(),
        totals.byMaker(),
        waitingFor,
        Math.max(writtenAheadNanos, nowNanos() - nowNanos() % Accrual.LENGTH.toNanos()));
  }

  public void save() {
    store.write(STORED, ledger.stored());
    if (accrualsChanged) {
      provisional.save();
      store.write(WRITTEN_AHEAD, writtenAheadNanos);
      totals.save();
      presence.save();
      accrualsChanged = false;
    }
    surveillance.save();
  }

  /** Removes all that is stored. This object is of no use afterwards. */
  public void forget() {
    store.remove(STORED);
    store.remove(WRITTEN_AHEAD);
    provisional.forget();
    totals.forget();
    presence.forget();
    surveillance.forget();
  }

  private void write(List<Accrual> accruals) {
    accrualsChanged = true;
    accruals.forEach(out.andThen(totals::add));
    presence.add(accruals);
    if (!accruals.isEmpty()) {
      totals.review(
          (int) accruals.stream().map(Accrual::symbol).distinct().count(), surveillance::hasQuoted);
    }
  }
}
