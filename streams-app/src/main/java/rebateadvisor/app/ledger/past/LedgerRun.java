package rebateadvisor.app.ledger.past;

import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.ordering.BufferedEvent;
import rebateadvisor.app.ledger.Accounting;
import rebateadvisor.app.ledger.AccountingTerms;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Explaining;
import rebateadvisor.app.ledger.terms.Exclusions;
import rebateadvisor.app.models.ModelPeriod;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.precompute.feed.EventAdmission;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.market.TradingState;

/**
 * Runs one book's {@link Accounting} over recorded events. It differs from the live ledger only in
 * what it knows: no event is late, and a busted fill never happened. The commands {@code ledger},
 * {@code settle} and {@code explain} and the dashboard's timeline each make one, use it once, and
 * keep it to one thread.
 */
public final class LedgerRun {
  /** The next market event, where none is known. */
  private static final long NEVER_NANOS = Long.MAX_VALUE - 1;

  private static final Set<AlertKind> DOUBTS =
      EnumSet.of(AlertKind.FEED_INCLUDES_MAKERS, AlertKind.TRADED_WHILE_CLOSED);

  /**
   * What is left when a run ends.
   *
   * @param end where the next run can start
   * @param strayBusts how many busts named no fill of this run
   * @param closedQuotes how many two-sided quotes the feed gave for options that were closed
   * @param doubts the first sign of each kind that the settings or the input are wrong
   */
  public record Ending(LedgerStart end, long strayBusts, long closedQuotes, List<String> doubts) {
    /** A few may trail a close. */
    private static final int USUAL_CLOSED_QUOTES = 5;

    public List<String> warnings() {
      List<String> warnings = new ArrayList<>();
      if (strayBusts > 0) {
        warnings.add(
            "busts in %s that name no fill known here, and so change nothing: %s"
                .formatted(end.book(), strayBusts));
      }
      if (closedQuotes > USUAL_CLOSED_QUOTES) {
        warnings.add(
            "%s has %s quotes for options that were closed, and so paid nothing; is an open status missing?"
                .formatted(end.book(), closedQuotes));
      }
      doubts.forEach(doubt -> warnings.add("in %s, %s".formatted(end.book(), doubt)));
      return warnings;
    }
  }

  private final RunTerms terms;
  private final PastTables tables;
  private final Consumer<Accrual> accruals;
  private final Consumer<Alert> alerts;
  private final @Nullable Explaining explaining;

  private final EventAdmission admission;
  private final AccountingTerms accountingTerms;
  private Accounting accounting;
  private final List<Event.Bust> bustsMet = new ArrayList<>();
  private @Nullable RunCheckpoints checkpoints;
  private long closedQuotes;
  private final Map<AlertKind, String> doubts = new EnumMap<>(AlertKind.class);

  /** {@code config} is for the alerts. Accruals come in the order of their minutes. */
  public LedgerRun(
      RunTerms terms,
      ServiceConfig config,
      PastTables tables,
      Consumer<Accrual> accruals,
      Consumer<Alert> alerts,
      @Nullable Explaining explaining) {
    this.terms = terms;

    this.tables = tables;
    this.accruals = accruals;
    this.alerts = alerts;
    this.explaining = explaining;
    NavigableMap<Long, ServiceConfig> settings = new TreeMap<>();
    terms.settings().forEach((fromNanos, each) -> settings.put(fromNanos, config.withPay(each)));
    // Exclusions are applied when the differences are written.
    accountingTerms =
        new AccountingTerms(config, settings, tables, () -> new Exclusions(List.of()));
    accounting = accountingFrom(terms.start().state());
    admission = new EventAdmission(config.grace(), config.maxClockSkew(), new Admissions());
  }

  public LedgerRun keeping(RunCheckpoints kept) {
    checkpoints = kept;
    return this;
  }

  public Ending over(BookEvents events) {
    KnownBusts busts =
        new KnownBusts(events, Objects.requireNonNullElse(terms.start().busts(), List.of()));
    if (checkpoints != null) {
      busts.forEachTie(checkpoints::tie);
    }
    LongFunction<LedgerStart> startAt = tsNanos -> startAt(tsNanos, busts);
    Function<Spool.Item, Event> unpack = item -> PackedEvent.unpack(item.bytes()).event();
    Iterator<Event> markets = SecondCore.ahead(events.market(), unpack);
    Iterator<Event> makers = SecondCore.ahead(events.makers(), unpack);
    Event market = next(markets);
    Event maker = next(makers);
    // An event at the very end of a minute belongs to the next.
    long lastNanos =
        terms.untilNanos() - (terms.untilNanos() % Accrual.LENGTH.toNanos() == 0 ? 1 : 0);
    long latestNanos = terms.start().fromNanos();
    while (true) {
      boolean makerFirst = maker != null && (market == null || maker.tsNanos() <= market.tsNanos());
      Event event = makerFirst ? maker : market;
      if (event == null || event.tsNanos() > lastNanos) {
        break;
      }
      if (checkpoints != null) {
        checkpoints.before(event.tsNanos(), Math.max(accounting.nowNanos(), latestNanos), startAt);
      }
      latestNanos = Math.max(latestNanos, event.tsNanos());
      long nextMarketNanos = market == null ? NEVER_NANOS : market.tsNanos();
      Event counted =
          event instanceof Event.OfMaker own ? counted(own, busts, nextMarketNanos) : event;
      if (counted != null) {
        take(counted, nextMarketNanos);
      }
      if (makerFirst) {
        maker = next(makers);
      } else {
        market = next(markets);
      }
    }

    forgetIfRetired(terms.untilNanos());
    accounting.advanceTo(terms.untilNanos(), market == null ? NEVER_NANOS : market.tsNanos());
    LedgerStart end = startAt(lastNanos + 1, busts);
    accounting.finish();
    long strayBusts = bustsMet.stream().filter(bust -> !busts.matched(bust)).count();
    return new Ending(end, strayBusts, closedQuotes, List.copyOf(doubts.values()));
  }

  /** Every event before this time has been taken, and no other. */
  private LedgerStart startAt(long tsNanos, KnownBusts busts) {
    return new LedgerStart(
        terms.start().book(),
        tsNanos,
        0,
        terms.settingsAt(tsNanos - 1),
        accounting.state(),
        busts.undoneAfter(tsNanos - 1));
  }

  private void take(Event event, long nextMarketNanos) {

    forgetIfRetired(event.tsNanos());
    long atNanos = Math.max(event.tsNanos(), accounting.nowNanos());
    accounting.accept(new BufferedEvent(atNanos, event), nextMarketNanos, null);
    if (event instanceof Event.Quote quote
        && QuoteCondition.of(quote, TradingState.OPEN) == QuoteCondition.OK
        && accounting.isClosed(quote.symbol())) {
      closedQuotes++;
    }
  }

  /**
   * The live ledger forgets a book when it is retired, even if it comes back before its next event.
   */
  private void forgetIfRetired(long tsNanos) {
    for (ModelPeriod period : terms.periods()) {
      if (period.version() == null
          && accounting.nowNanos() > 0
          && period.fromNanos() > accounting.nowNanos()
          && period.fromNanos() <= tsNanos) {
        accounting.finish();
        accounting = accountingFrom(null);
      }
    }
  }

  private final class Admissions implements EventAdmission.Keeper {
    @Override
    public boolean hasPlace(Event.OfMaker event) {
      return terms.admitted() != null
          ? terms.admitted().contains(event.maker())
          : new MakerAdmission(terms.start().book(), accounting.makers())
              .admits(event.maker(), accounting.config().maxMakersPerBook());
    }

    @Override
    public void tied(long fromNanos, long toNanos) {
      if (checkpoints != null) {
        checkpoints.tie(fromNanos, toNanos);
      }
    }

    @Override
    public void reusedId(Event.Fill fill, String message) {
      doubts.putIfAbsent(AlertKind.FILL_ID_REUSED, message);
    }
  }

  /** A maker's event as it counts; null if it does not. */
  private @Nullable Event counted(Event.OfMaker event, KnownBusts busts, long nextMarketNanos) {
    if (!admission.admitsRecorded(event)) {
      return null;
    }
    if (event instanceof Event.Fill fill) {
      Event.Fill corrected = busts.correct(fill);
      double busted = fill.size() - (corrected == null ? 0 : corrected.size());
      if (busted > 0) {
        forgetIfRetired(fill.tsNanos());
        accounting.acceptBusted(fill.withSize(busted), nextMarketNanos);
      }
      return corrected;
    }
    if (event instanceof Event.Bust bust) {
      bustsMet.add(bust);
      return null;
    }
    if (event instanceof Event.Position position) {
      boolean outdated =
          position.clearing()
              && position.tsNanos() < terms.start().fromNanos()
              && accounting.hasTradedSince(position);
      return outdated ? null : busts.correct(position);
    }
    return event;
  }

  private Accounting accountingFrom(byte @Nullable [] state) {
    BookStore store = Accounting.storeOf(state);
    String book = terms.start().book();
    return new Accounting(
        book,
        store,
        accountingTerms,
        new Alerts(book, store, () -> Instant.EPOCH.plusNanos(accounting.nowNanos()), this::alert),
        accruals,
        explaining);
  }

  private void alert(Alert alert) {
    if (DOUBTS.contains(alert.kind()) && alert.state() == Alert.State.RAISED) {
      doubts.putIfAbsent(alert.kind(), alert.message());
    }
    alerts.accept(alert);
  }

  private @Nullable Event next(Iterator<Event> items) {
    while (items.hasNext()) {
      Event event = items.next();
      // A position may be from before the run, and one after its end needs no tables.
      long atNanos = Math.max(event.tsNanos(), terms.start().fromNanos());
      if (event.tsNanos() > terms.untilNanos() || tables.concerns(event, atNanos)) {
        return event;
      }
    }
    return null;
  }
}
