package rebateadvisor.app.ledger;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.Expiries;
import rebateadvisor.app.input.ordering.BufferedEvent;
import rebateadvisor.app.input.ordering.FeedGapDetector;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Explaining;
import rebateadvisor.app.ledger.programme.DayTotals;
import rebateadvisor.app.ledger.programme.MonthPresence;
import rebateadvisor.app.ledger.surveillance.ClosedTrading;
import rebateadvisor.app.ledger.surveillance.FeedEchoes;
import rebateadvisor.app.ledger.surveillance.MakerMinute;
import rebateadvisor.app.ledger.surveillance.MakerSurveillance;
import rebateadvisor.app.models.catalog.PaySchedule;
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

  private record Claims(Map<String, FillClaims> makers) {}

  private static final StoredJson<Claims> CLAIMS = StoredJson.of("claims", Claims.class);

  private static final StoredJson<Long> WRITTEN_AHEAD = StoredJson.of("written ahead", Long.class);

  private final String book;
  private final BookStore store;
  private final AccountingTerms terms;
  private final Consumer<Accrual> out;
  private final ProvisionalAccruals provisional;
  private final DayTotals totals;
  private final MonthPresence presence;
  private final MakerSurveillance surveillance;
  private final FeedEchoes echoes;
  private final ClosedTrading closedTrading;
  private final Alerts alerts;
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
      AccountingTerms terms,
      Alerts alerts,
      Consumer<Accrual> out,
      @Nullable Explaining explaining) {
    this.book = book;
    // The standing events and open accounts grow with makers times options.
    this.store = new SplitBookStore(store);
    this.terms = terms;
    ServiceConfig config = terms.config();
    this.out = out;
    this.alerts = alerts;
    ambientFeed = config.feedIncludesMakers() ? new AmbientFeed(config.grace()) : null;
    provisional = new ProvisionalAccruals(this.store);
    writtenAheadNanos = store.read(WRITTEN_AHEAD).orElse(0L);
    StoredLedger saved = this.store.read(STORED).orElse(StoredLedger.EMPTY);
    StoredLedger stored =
        this.store.read(CLAIMS).map(claims -> saved.withClaims(claims.makers)).orElse(saved);
    ServiceConfig inForce = terms.settingsAt(stored.nowNanos() - 1);
    ledger = new Ledger(book, stored, inForce, terms.timeline(), new Findings(), explaining);
    totals = new DayTotals(store, this::settings, alerts);
    presence = new MonthPresence(store, this::settings, alerts);
    surveillance = new MakerSurveillance(store, config.alerts(), alerts);
    echoes = new FeedEchoes(alerts);
    closedTrading = new ClosedTrading(alerts);
  }

  private LedgerSettings settings() {
    return ledger.config.ledger();
  }

  private final class Findings implements Ledger.Listener {
    @Override
    public void closed(List<Accrual> minute) {
      write(provisional.settle(minute, terms.exclusions().get()));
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
    ledger = followSettings(ledger, waiting.atNanos(), nextMarketNanos);
    Event event = waiting.event();
    PaySchedule schedule = observers == null ? null : terms.timeline().at(waiting.atNanos());
    Event.Quote before = ambientQuote(event, schedule);
    List<Event.TwoSided> ended = ledger.apply(waiting, nextMarketNanos);
    closedTrading.accept(event, waiting.atNanos(), settings());
    if (ledger.config.feedIncludesMakers()) {
      echoes.forget();
    } else if (event instanceof Event.TwoSided quote) {
      echoes.accept(quote, ledger.state.quotes(), settings().fillTolerance().toNanos());
    }
    if (observers == null) {
      return;
    }
    AmbientFeed.endings(ended, waiting.atNanos()).forEach(observers);
    if (schedule != null
        && event instanceof Event.OfOption ofOption
        && hasExpired(schedule, ofOption.symbol())) {
      AmbientFeed.expired(ofOption).forEach(observers);
    } else if (ambientFeed != null && schedule != null && event instanceof Event.TwoSided quote) {
      Event.Quote after = ambientQuote(event, schedule);
      ambientFeed
          .inPlaceOf(quote, waiting.atNanos(), before, after, lastMarketNanos())
          .forEach(observers);
    } else if (!(event instanceof Event.Fill fill && settings().isSelfTrade(fill))) {
      observers.accept(event);
    }
  }

  private Event.@Nullable Quote ambientQuote(Event event, @Nullable PaySchedule schedule) {
    return ambientFeed != null && schedule != null && event instanceof Event.TwoSided quote
        ? ledger.state.ambientQuote(quote.symbol(), schedule.book().ladder())
        : null;
  }

  @SuppressWarnings("ReferenceEquality") // One object for each version.
  private boolean hasExpired(PaySchedule schedule, String symbol) {
    if (expiries == null || schedule != expiries.version()) {
      expiries = new Expiries(schedule, settings().zone());
    }
    return schedule.optionOf(symbol) >= 0
        && expiries.expired(schedule.optionOf(symbol), ledger.nowNanos());
  }

  /**
   * Takes contracts whose fill is known to be busted. They are in no position and earn nothing, but
   * they did leave her order.
   */
  public void acceptBusted(Event.Fill fill, long nextMarketNanos) {
    advanceTo(Math.max(fill.tsNanos(), nowNanos()), nextMarketNanos);
    ledger.reduceQuote(fill);
  }

  /** Lets time pass with no event. */
  public void advanceTo(long tsNanos, long nextMarketNanos) {
    ledger = followSettings(ledger, tsNanos, nextMarketNanos);
    ledger.advanceTo(tsNanos, nextMarketNanos);
  }

  /**
   * The ledger under the settings that lead up to this time. It is moved on to the last change
   * before then.
   */
  @SuppressWarnings("ReferenceEquality") // One object for each period.
  private Ledger followSettings(Ledger from, long tsNanos, long nextMarketNanos) {
    Ledger moved = from;
    for (Long changeNanos = from.nowNanos();
        changeNanos != null && changeNanos < tsNanos;
        changeNanos = terms.settings().higherKey(changeNanos)) {
      moved.advanceTo(changeNanos, nextMarketNanos);
      ServiceConfig next = terms.settingsAt(changeNanos);
      moved = next == moved.config ? moved : moved.under(next);
    }
    return moved;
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

  /** The last market event that a ledger in this state had taken. */
  public static long lastMarketNanos(byte[] state) {
    return new SplitBookStore(storeOf(state)).read(STORED).orElseThrow().lastMarketNanos();
  }

  /** The time of the last event that the ledger in this store has taken. */
  public static long nowNanos(BookStore store) {
    return new SplitBookStore(store).read(STORED).orElse(StoredLedger.EMPTY).nowNanos();
  }

  /** Its positions: as counted, as if clearing had sent them at this time, or else as reported. */
  public static List<Event.Position> positions(BookStore store, boolean counted, long tsNanos) {
    return new SplitBookStore(store)
        .read(STORED).orElse(StoredLedger.EMPTY).holdings().stream()
            .map(
                each ->
                    counted
                        ? new Event.Position(tsNanos, each.maker, each.symbol, each.counted, true)
                        : new Event.Position(
                            Math.max(each.reportedNanos, Timestamps.EARLIEST_NANOS),
                            each.maker,
                            each.symbol,
                            each.reported))
            .toList();
  }

  /** Whether a position from before the state that this started with would wipe out later fills. */
  public boolean hasTradedSince(Event.Position position) {
    return ledger.holdings().hasTradedSince(position);
  }

  public ServiceConfig config() {
    return ledger.config;
  }

  public long lastMarketNanos() {
    return ledger.lastMarketNanos();
  }

  public boolean isClosed(String symbol) {
    return ledger.state.tradingState(symbol) == TradingState.CLOSED;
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
        new Ledger(book, ledger.stored(), ledger.config, terms.timeline(), soFar::addAll, null);
    for (BufferedEvent each : waiting) {
      long nextMarketNanos = ahead.nextMarketNanos(each, provisionalLedger.lastMarketNanos());
      provisionalLedger = followSettings(provisionalLedger, each.atNanos(), nextMarketNanos);
      provisionalLedger.apply(each, nextMarketNanos);
    }
    soFar.addAll(provisionalLedger.openMinute());
    write(provisional.advance(soFar, terms.exclusions().get()));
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
    long accruedToNanos =
        Math.max(writtenAheadNanos, nowNanos() - nowNanos() % Accrual.LENGTH.toNanos());
    String time = Timestamps.format(tsNanos);
    return new LedgerStatus(
        book,
        time,
        driftScore,
        totals.day(),
        totals.byMaker(),
        waitingFor,
        accruedToNanos,
        alerts.updates().isEmpty() ? null : alerts.updates());
  }

  public void save() {
    StoredLedger stored = ledger.stored();
    store.write(STORED, stored.withClaims(null));
    if (accrualsChanged) {
      if (stored.claims() != null) {
        store.write(CLAIMS, new Claims(stored.claims()));
      }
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
    store.remove(CLAIMS);
    store.remove(WRITTEN_AHEAD);
    provisional.forget();
    totals.forget();
    presence.forget();
    surveillance.forget();
  }

  private void write(List<Accrual> records) {
    accrualsChanged = true;
    records.forEach(out);
    List<Accrual> accruals = records.stream().filter(record -> !record.byOperator()).toList();
    accruals.forEach(totals::add);
    presence.add(accruals);
    if (!accruals.isEmpty()) {
      totals.review(
          (int) accruals.stream().map(Accrual::symbol).distinct().count(), surveillance::hasQuoted);
    }
  }
}
