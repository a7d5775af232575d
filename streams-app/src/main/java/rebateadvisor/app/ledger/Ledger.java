package rebateadvisor.app.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.input.Expiries;
import rebateadvisor.app.input.ordering.BufferedEvent;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Explaining;
import rebateadvisor.app.ledger.surveillance.MakerMinute;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.LotShare;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * Moves one book through time, under one set of settings, and ends its minutes. Between two events
 * nothing changes, so after each timestamp's events {@link BookClassing} puts the accounts on their
 * new terms, and each {@link MinuteAccount} accrues at those until the next. Events come in time
 * order. {@link Accounting} calls it, on the thread that runs the book.
 */
final class Ledger {
  private static final long MINUTE_NANOS = Accrual.LENGTH.toNanos();

  /** Told what the ledger finds. */
  interface Listener {
    /** All the accruals of a minute that is over. */
    void closed(List<Accrual> minute);

    /** What surveillance needs of the same minute. */
    default void watched(List<MakerMinute> makers) {}

    /**
     * A maker's quote after all events of its time, and whether it locks or crosses itself unasked.
     */
    default void quoted(Event.MakerQuote own, boolean locked) {}

    default void placed(String maker, RiskGrid.Placement placement, Maker limits) {}
  }

  private final String book;
  final ServiceConfig config;
  private final TablesTimeline timeline;
  private final Listener listener;
  private final @Nullable Explaining explaining;
  final BookState state;
  private final MakerAccounts makers;
  private final BookClassing classing;
  private final FillPay fillPay;
  private @Nullable Expiries tidiedFor;
  private long nowNanos;
  private long lastMarketNanos;

  Ledger(
      String book,
      StoredLedger stored,
      ServiceConfig config,
      TablesTimeline timeline,
      Listener listener,
      @Nullable Explaining explaining) {
    this.book = book;
    this.config = config;
    this.timeline = timeline;
    this.listener = listener;
    this.explaining = explaining;
    state = new BookState(config.feedIncludesMakers());
    nowNanos = stored.nowNanos();
    lastMarketNanos = stored.lastMarketNanos();
    stored.events().forEach(json -> state.apply(EventJson.parse(json.getBytes(UTF_8))));
    makers =
        new MakerAccounts(stored, config, state, explaining == null ? null : explaining.maker());
    classing = new BookClassing(config, state, makers, listener);
    fillPay = new FillPay(book, stored, config.ledger(), makers);
    Objects.requireNonNullElse(stored.queue(), List.<String>of())
        .forEach(
            json ->
                state.queue().restore((Event.MakerQuote) EventJson.parse(json.getBytes(UTF_8))));
    stored.unjudged().forEach(json -> classing.unjudged.add(EventJson.parse(json.getBytes(UTF_8))));
    // The listener hears them again, as it may not have before they were stored.
    state.standing().stream()
        .filter(Event.MakerQuote.class::isInstance)
        .forEach(own -> classing.quoted((Event.MakerQuote) own));
  }

  StoredLedger stored() {
    return new StoredLedger(
        nowNanos,
        lastMarketNanos,
        List.copyOf(makers.byName.keySet()),
        state.standing().stream()
            .filter(event -> !(event instanceof Event.Position))
            .map(EventJson::text)
            .toList(),
        makers.all().map(account -> account.balance(nowNanos)).toList(),
        makers.holdings.all(),
        classing.unjudged.stream().map(EventJson::text).toList(),
        makers.signs(nowNanos),
        makers.orders.stored(nowNanos),
        config.ledger().share() == LotShare.EACH
            ? null
            : state.queue().arrivals(state.standing()).stream().map(EventJson::text).toList(),
        fillPay.stored(),
        fillPay.claims());
  }

  /** The same ledger under other settings, as after a restart. */
  Ledger under(ServiceConfig next) {
    Ledger restarted = new Ledger(book, stored(), next, timeline, listener, explaining);
    for (MinuteAccount old : makers.all().toList()) {
      restarted.makers.account(old.maker, old.symbol, old.side).continueFrom(old);
    }
    return restarted;
  }

  Set<String> makers() {
    return Collections.unmodifiableSet(makers.byName.keySet());
  }

  Holdings holdings() {
    return makers.holdings;
  }

  long nowNanos() {
    return nowNanos;
  }

  long lastMarketNanos() {
    return lastMarketNanos;
  }

  /**
   * Lets time pass up to the event, takes it in, and gives the quotes that it ended.
   *
   * @param nextMarketNanos the first market event from this one on, or any later one if that shows
   *     no gap
   */
  List<Event.TwoSided> apply(BufferedEvent waiting, long nextMarketNanos) {
    advanceTo(waiting.atNanos(), nextMarketNanos);
    Event event = waiting.event();
    List<Event.TwoSided> ended = state.endQuotes(event, lastMarketNanos);
    PaySchedule schedule = timeline.at(nowNanos);
    for (Event.TwoSided quote : ended) {
      classing.ended(quote, nowNanos);
      makers.orders.end(quote, nowNanos);
      if (quote instanceof Event.MakerQuote own) {
        for (MinuteAccount account : makers.of(own, schedule)) {
          // Her own purge is no better a reason to blink than her own cancel.
          if (event instanceof Event.CancelAll) {
            account.conduct.order.quoted(Event.NO_PRICE);
          } else {
            account.conduct.order.release(nowNanos);
          }
        }
      }
    }
    if (explaining != null
        && (event instanceof Event.Trade
            || (event instanceof Event.Fill fill && fill.maker().equals(explaining.maker())))) {
      explaining.trades().accept((Event.OfOption) event);
    }
    fillPay.accept(event, schedule);
    if (waiting.movesMarketClock()) {
      lastMarketNanos = nowNanos;
    }
    if (event instanceof Event.OfMaker own) {
      takeFromMaker(own, schedule);
    } else if (event instanceof Event.Trade) {
      classing.unjudged.add(event);
    } else if (state.apply(event)) {
      classing.moved(((Event.OfOption) event).symbol());
    }
    return ended;
  }

  /** Lets time pass with no event. */
  void advanceTo(long tsNanos, long nextMarketNanos) {
    long silenceNanos = nextMarketNanos - lastMarketNanos;
    BookClassing.Silence next = BookClassing.Silence.NONE;
    if (silenceNanos > config.maxGap().toNanos()) {
      next =
          silenceNanos > StandingQuotes.NIGHT.toNanos()
              ? BookClassing.Silence.UNRECORDED
              : BookClassing.Silence.GAP;
    }
    while (nowNanos < tsNanos) {
      fillPay.judge(timeline.at(nowNanos), nowNanos);
      classing.update(timeline.at(nowNanos), next, nowNanos, lastMarketNanos);
      long minuteStart = nowNanos - nowNanos % MINUTE_NANOS;
      nowNanos =
          next == BookClassing.Silence.UNRECORDED
              ? tsNanos
              : Math.min(
                  Math.min(tsNanos, minuteStart + MINUTE_NANOS),
                  Math.min(classing.untilNanos(), timeline.nextChangeAfter(nowNanos)));
      if (nowNanos >= minuteStart + MINUTE_NANOS) {
        closeMinute(minuteStart);
      }
    }
  }

  /** The minute that is not over yet, as far as it has got. This object is of no use afterwards. */
  List<Accrual> openMinute() {
    long startNanos = nowNanos - nowNanos % MINUTE_NANOS;
    fillPay.judge(timeline.at(nowNanos), nowNanos);
    List<Accrual> ofTime =
        new MinuteReview(book, startNanos, nowNanos, makers.byName.values()).accruals();
    return Stream.concat(ofTime.stream(), fillPay.endMinute(startNanos, ofTime).accruals().stream())
        .toList();
  }

  /** Ends the open minute where it is, as at the end of the data. */
  void finish() {
    fillPay.judge(timeline.at(nowNanos), nowNanos);
    closeMinute(nowNanos - nowNanos % MINUTE_NANOS);
  }

  private void closeMinute(long startNanos) {
    MinuteReview review = new MinuteReview(book, startNanos, nowNanos, makers.byName.values());
    QuoteClassifier classifier = classing.rules();
    FillPay.Minute fills = fillPay.endMinute(startNanos, review.accruals());
    listener.closed(Stream.concat(review.accruals().stream(), fills.accruals().stream()).toList());
    if (classifier != null) {
      listener.watched(review.makers(classifier, state, makers.holdings, fills.accruals()));
    }
    if (explaining != null) {
      explaining
          .stretches()
          .accept(
              Stream.concat(
                      makers.all().flatMap(account -> account.stretches().stream()),
                      fills.stretches().stream())
                  .toList());
    }
    makers.byName.values().forEach(MakerBook::startMinute);
    if (classifier != null) {
      forgetExpired(classifier.expiries);
    }
  }

  /** Once for each version of the tables, between minutes, so that no open account is lost. */
  @SuppressWarnings("ReferenceEquality") // One object for each version.
  private void forgetExpired(Expiries now) {
    Expiries before = Objects.requireNonNullElse(tidiedFor, now);
    if (tidiedFor == null || before.version() != now.version()) {
      Predicate<String> left = before.leftBefore(now.version(), nowNanos);
      state.forgetSymbols(left);
      makers.forget(left);
      tidiedFor = now;
    }
  }

  private void takeFromMaker(Event.OfMaker event, @Nullable PaySchedule schedule) {
    if (event instanceof Event.MakerQuote own) {
      makers.maker(own.maker());
      takeQuote(makers.orders.quote(own), schedule);
    } else if (!(event instanceof Event.CancelAll)) {
      makers.trade(event, schedule, nowNanos);
      if (event instanceof Event.Fill fill && !makers.of(fill, schedule).isEmpty()) {
        classing.unjudged.add(fill);
        classing.moved(fill.symbol());
      }
      if (event instanceof Event.Fill fill) {
        reduceQuote(fill);
      }
    }
  }

  /** Takes the fill's contracts off her order, and does nothing else with it. */
  void reduceQuote(Event.Fill fill) {
    Event.MakerQuote left = makers.orders.fill(fill);
    if (left != null) {
      takeQuote(left, timeline.at(nowNanos));
    }
  }

  private void takeQuote(Event.MakerQuote own, @Nullable PaySchedule schedule) {
    if (state.apply(own)) {
      classing.quoted(own);
      for (MinuteAccount account : makers.of(own, schedule)) {
        account.conduct.order.quoted(
            QuoteClassifier.orderPriceNanos(
                own, account.side, requireNonNull(schedule).book(), config.ledger()));
      }
    }
  }
}
