package rebateadvisor.app.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.input.Expiries;
import rebateadvisor.app.input.ordering.BufferedEvent;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Explaining;
import rebateadvisor.app.ledger.surveillance.MakerMinute;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * Prices every moment of each maker's quotes in one book. Between two events nothing changes, so at
 * each event it has {@link QuoteClassifier} class what has moved, and each {@link MinuteAccount}
 * accrues at those terms until the next. Events come in time order, and those with one timestamp
 * apply together. {@link Accounting} calls it, on the thread that runs the book.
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

  private enum Silence {
    NONE,
    GAP,
    /** A night or a weekend, which is worth no records. */
    UNRECORDED
  }

  private final String book;
  private final ServiceConfig config;
  private final TablesTimeline timeline;
  private final Listener listener;
  private final @Nullable Explaining explaining;
  private final BookState state;
  private final Holdings holdings;
  private final OptionClassing classing;
  private final Map<String, MakerBook> makers = new LinkedHashMap<>();

  private final Set<String> movedSymbols = new HashSet<>();
  private final Set<MakerBook> movedMakers = new LinkedHashSet<>();
  private final List<Event.MakerQuote> newQuotes = new ArrayList<>();

  /** The present timestamp's fills and trades, which are judged once all its events are in. */
  private final List<Event> unjudged = new ArrayList<>();

  private @Nullable QuoteClassifier classifier;
  private @Nullable Expiries tidiedFor;
  private Silence silence = Silence.UNRECORDED;
  private long classifierUntilNanos = Long.MAX_VALUE;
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
    holdings = new Holdings(stored.holdings(), config);
    classing = new OptionClassing(config, state, makers);
    nowNanos = stored.nowNanos();
    lastMarketNanos = stored.lastMarketNanos();
    stored.makers().forEach(this::maker);
    stored.hedging().forEach((maker, signs) -> maker(maker).restore(signs));
    stored.events().forEach(json -> state.apply(EventJson.parse(json.getBytes(UTF_8))));
    stored.unjudged().forEach(json -> unjudged.add(EventJson.parse(json.getBytes(UTF_8))));
    holdings.all().forEach(holding -> state.hold(holdings.paid(holding)));
    // The listener hears them again, as it may not have before they were stored.
    state.standing().stream()
        .filter(Event.MakerQuote.class::isInstance)
        .map(Event.MakerQuote.class::cast)
        .forEach(newQuotes::add);
    stored
        .open()
        .forEach(
            balance ->
                maker(balance.maker())
                    .accounts(balance.symbol())
                    .get(balance.side().ordinal())
                    .restore(balance));
  }

  StoredLedger stored() {
    return new StoredLedger(
        nowNanos,
        lastMarketNanos,
        List.copyOf(makers.keySet()),
        state.standing().stream()
            .filter(event -> !(event instanceof Event.Position))
            .map(EventJson::text)
            .toList(),
        accounts().map(account -> account.balance(nowNanos)).toList(),
        holdings.all(),
        unjudged.stream().map(EventJson::text).toList(),
        makers.values().stream()
            .collect(
                Collectors.toMap(
                    maker -> maker.name,
                    maker -> maker.signs(nowNanos),
                    (first, second) -> first,
                    TreeMap::new)));
  }

  /** The same ledger under other settings, as after a restart. */
  Ledger under(ServiceConfig next) {
    Ledger restarted = new Ledger(book, stored(), next, timeline, listener, explaining);
    accounts()
        .forEach(
            account ->
                restarted
                    .maker(account.maker)
                    .accounts(account.symbol)
                    .get(account.side.ordinal())
                    .continueFrom(account));
    return restarted;
  }

  Set<String> makers() {
    return Collections.unmodifiableSet(makers.keySet());
  }

  BookState state() {
    return state;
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
    for (Event.TwoSided quote : ended) {
      movedSymbols.add(quote.symbol());
      classing.forget(quote.symbol());
      if (quote instanceof Event.MakerQuote own) {
        newQuotes.add((Event.MakerQuote) StandingQuotes.emptied(own, nowNanos));
        // Her own purge is no better a reason to blink than her own cancel.
        if (!(event instanceof Event.CancelAll)) {
          accountsOf(own).forEach(account -> account.conduct.order.release(nowNanos));
        } else {
          accountsOf(own).forEach(account -> account.conduct.order.quoted(Event.NO_PRICE));
        }
      }
    }
    if (explaining != null
        && (event instanceof Event.Trade
            || (event instanceof Event.Fill fill && fill.maker().equals(explaining.maker())))) {
      explaining.trades().accept((Event.OfOption) event);
    }
    if (waiting.movesMarketClock()) {
      lastMarketNanos = nowNanos;
    }
    if (event instanceof Event.OfMaker own) {
      takeFromMaker(own);
    } else if (event instanceof Event.Trade) {
      unjudged.add(event);
    } else if (state.apply(event)) {
      movedSymbols.add(((Event.OfOption) event).symbol());
    }
    return ended;
  }

  /** Lets time pass with no event. */
  void advanceTo(long tsNanos, long nextMarketNanos) {
    long silenceNanos = nextMarketNanos - lastMarketNanos;
    Silence next = Silence.NONE;
    if (silenceNanos > config.maxGap().toNanos()) {
      next = silenceNanos > StandingQuotes.NIGHT.toNanos() ? Silence.UNRECORDED : Silence.GAP;
    }
    while (nowNanos < tsNanos) {
      settle(next);
      long minuteStart = nowNanos - nowNanos % MINUTE_NANOS;
      nowNanos =
          next == Silence.UNRECORDED
              ? tsNanos
              : Math.min(
                  Math.min(tsNanos, minuteStart + MINUTE_NANOS),
                  Math.min(classifierUntilNanos, timeline.nextChangeAfter(nowNanos)));
      if (nowNanos >= minuteStart + MINUTE_NANOS) {
        closeMinute(minuteStart);
      }
    }
  }

  /** The minute that is not over yet, as far as it has got. */
  List<Accrual> openMinute() {
    Instant minute = Instant.EPOCH.plusNanos(nowNanos - nowNanos % MINUTE_NANOS);
    return accounts()
        .map(account -> account.accrual(book, minute, nowNanos))
        .filter(Objects::nonNull)
        .toList();
  }

  /** Ends the open minute where it is, as at the end of the data. */
  void finish() {
    closeMinute(nowNanos - nowNanos % MINUTE_NANOS);
  }

  private void closeMinute(long startNanos) {
    MinuteReview review = new MinuteReview(book, startNanos, nowNanos, makers.values());
    listener.closed(review.accruals());
    if (classifier != null) {
      listener.watched(review.makers(classifier, state, holdings));
    }
    if (explaining != null) {
      explaining
          .stretches()
          .accept(accounts().flatMap(account -> account.stretches().stream()).toList());
    }
    makers.values().forEach(MakerBook::startMinute);
    if (classifier != null) {
      forgetExpired(classifier.expiries());
    }
  }

  /** Once for each version of the tables, between minutes, so that no open account is lost. */
  @SuppressWarnings("ReferenceEquality") // One object for each version.
  private void forgetExpired(Expiries now) {
    Expiries before = Objects.requireNonNullElse(tidiedFor, now);
    if (tidiedFor == null || before.served() != now.served()) {
      Predicate<String> left = before.leftBefore(now.served(), nowNanos);
      state.forgetSymbols(left);
      holdings.forget(left);
      makers.values().forEach(maker -> maker.forget(left));
      tidiedFor = now;
    }
  }

  private void takeFromMaker(Event.OfMaker event) {
    if (event instanceof Event.CancelAll) {
      return;
    }
    MakerBook maker = maker(event.maker());
    ServedBook served = timeline.at(nowNanos);
    if (event instanceof Event.MakerQuote own) {
      if (state.apply(own)) {
        movedSymbols.add(own.symbol());
        newQuotes.add(own);
        for (MinuteAccount account : accountsOf(own)) {
          account.conduct.order.quoted(
              QuoteClassifier.orderPriceNanos(
                  own, account.side, requireNonNull(served).book(), config.ledger()));
        }
      }
      return;
    }
    List<MinuteAccount> accounts = accountsOf(event);
    if (served != null && !accounts.isEmpty()) {
      if (event instanceof Event.Fill fill) {
        accounts
            .get(fill.side().ordinal())
            .fill(Decimals.shortest(fill.size()), 1, served.version());
        unjudged.add(fill);
        movedSymbols.add(fill.symbol());
      } else if (event instanceof Event.Bust bust && bust.side() != null) {
        accounts
            .get(bust.side().ordinal())
            .fill(
                Decimals.shortest(bust.size()).subtract(Decimals.shortest(bust.sizeBefore())),
                (int) (Math.signum(bust.size()) - Math.signum(bust.sizeBefore())),
                served.version());
      }
    }
    state.hold(
        holdings.paid(
            holdings.accept(
                event, served != null && served.hedgeDelta(event.symbol()) != 0, nowNanos)));
    movedMakers.add(maker);
  }

  /** Classes afresh whatever the events of the present timestamp have moved. */
  @SuppressWarnings("ReferenceEquality") // One object for each version.
  private void settle(Silence next) {

    ServedBook served = timeline.at(nowNanos);
    if (next != silence
        || nowNanos >= classifierUntilNanos
        || served != (classifier == null ? null : classifier.served())) {
      silence = next;
      classifier =
          served == null
              ? null
              : new QuoteClassifier(served, config.ledger(), state.quotes(), makers, nowNanos);
      classifierUntilNanos =
          classifier == null
              ? Long.MAX_VALUE
              : Math.min(
                  classifier.expiries().nextAfter(nowNanos), classifier.duties().untilNanos());
      if (classifier != null && next != Silence.UNRECORDED) {
        classifier.duties().dueFromTheOpen().forEach(this::maker);
      }
      accounts().forEach(account -> account.change(null, null, null, nowNanos));
      movedMakers.addAll(makers.values());
      classing.forgetAll();
    }
    if (classifier != null) {
      if (!unjudged.isEmpty()) {
        new TradeJudge(classifier.served(), classifier.expiries(), state, config.ledger(), nowNanos)
            .judge(unjudged, makers);
      }
      reclassify(classifier);
    }
    unjudged.clear();
    movedMakers.clear();
    movedSymbols.clear();
    newQuotes.clear();
  }

  private void reclassify(QuoteClassifier rules) {
    ServedBook served = rules.served();
    for (MakerBook maker : movedMakers) {
      RiskGrid.Placement placement =
          state.place(maker.name, served, option -> rules.expiries().expired(option, nowNanos));
      maker.place(
          placement,
          silence == Silence.NONE && config.ledger().positionsFromFills()
              ? rules.worth(maker.name, placement.node())
              : null,
          nowNanos);
      listener.placed(maker.name, placement, served.tables().of(maker.name).model().book().maker());
    }
    classing.at(nowNanos, lastMarketNanos, silence == Silence.GAP);
    for (String symbol : movedMakers.isEmpty() ? movedSymbols : served.symbols()) {
      int option = served.optionOf(symbol);
      if (option >= 0
          && silence != Silence.UNRECORDED
          && rules.expiries().trades(option, nowNanos)) {
        classing.reclassify(
            rules,
            option,
            movedSymbols.contains(symbol),
            each -> withFirstOfFirms(makersMovedIn(each)));
      }
    }
    for (Event.MakerQuote own : newQuotes) {
      listener.quoted(own, QuoteClassifier.locksOrCrosses(own) && !lockIsAsked(rules, own));
    }
  }

  private boolean lockIsAsked(QuoteClassifier rules, Event.MakerQuote own) {
    int option = rules.served().optionOf(own.symbol());
    Event.Quote ambient = state.ambientQuote(own.symbol(), rules.served().book().ladder());
    return option >= 0
        && QuoteCondition.of(ambient, TradingState.OPEN) == QuoteCondition.OK
        && rules.lockIsAsked(own, option, requireNonNull(ambient), maker(own.maker()).node);
  }

  private Collection<MakerBook> makersMovedIn(String symbol) {
    if (newQuotes.isEmpty()) {
      return movedMakers;
    }
    if (newQuotes.size() == 1
        && movedMakers.isEmpty()
        && newQuotes.get(0).symbol().equals(symbol)) {
      return List.of(maker(newQuotes.get(0).maker()));
    }
    Set<MakerBook> moved = new LinkedHashSet<>(movedMakers);
    for (Event.MakerQuote own : newQuotes) {
      if (own.symbol().equals(symbol)) {
        moved.add(maker(own.maker()));
      }
    }
    return moved;
  }

  /** A firm's first maker carries its presence, which any of the others may change. */
  private Collection<MakerBook> withFirstOfFirms(Collection<MakerBook> moved) {
    if (config.ledger().firmByMaker().isEmpty()) {
      return moved;
    }
    Set<MakerBook> all = new LinkedHashSet<>(moved);
    moved.forEach(maker -> all.add(maker(config.ledger().firmOf(maker.name).makers().get(0))));
    return all;
  }

  /** Her two accounts in the event's option; none if that is not in the model. */
  private List<MinuteAccount> accountsOf(Event.OfMaker event) {
    ServedBook served = timeline.at(nowNanos);
    int option = served == null ? -1 : served.optionOf(event.symbol());
    return served == null || option < 0
        ? List.of()
        : maker(event.maker()).accounts(served.book().options().get(option).symbol());
  }

  private MakerBook maker(String name) {
    MakerBook maker = makers.get(name);
    if (maker == null) {
      maker =
          new MakerBook(
              name, explaining != null && explaining.maker().equals(name), config.ledger());
      makers.put(name, maker);
      movedMakers.add(maker);
      maker(config.ledger().firmOf(name).makers().get(0));
    }
    return maker;
  }

  private Stream<MinuteAccount> accounts() {
    return makers.values().stream().flatMap(MakerBook::accounts);
  }
}
