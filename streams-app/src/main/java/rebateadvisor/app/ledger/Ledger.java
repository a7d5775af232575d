package rebateadvisor.app.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.input.ordering.BufferedEvent;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * Prices every moment of each maker's quotes in one book. Between two events nothing changes, so at
 * each event it has {@link QuoteClassifier} class what has moved, and each {@link MinuteAccount}
 * accrues at those terms until the next. Events come in time order, and those with one timestamp
 * apply together. {@link Accounting} calls it, on the stream thread that runs the book.
 */
final class Ledger {
  private static final long MINUTE_NANOS = Accrual.LENGTH.toNanos();

  /** A longer silence is a night or a weekend, and is worth no records. */
  private static final long LONGEST_RECORDED_GAP_NANOS = TimeUnit.HOURS.toNanos(1);

  /** Told what the ledger finds. */
  interface Listener {
    /** All the accruals of a minute that is over. */
    void closed(List<Accrual> minute);

    /** A maker's quote after all events of its time; the market is null unless it is usable. */
    default void quoted(Event.MakerQuote own, Event.@Nullable Quote ambient) {}

    default void placed(String maker, RiskGrid.Placement placement, Maker limits) {}
  }

  /** A ledger as stored; {@code events} are the standing ones, each as its JSON. */
  record Stored(
      @JsonProperty("now_nanos") long nowNanos,
      @JsonProperty("last_market_nanos") long lastMarketNanos,
      @JsonProperty("makers") List<String> makers,
      @JsonProperty("events") List<String> events,
      @JsonProperty("open") List<MinuteAccount.Balance> open) {
    static final Stored EMPTY = new Stored(0, 0, List.of(), List.of(), List.of());
  }

  private enum Silence {
    NONE,
    GAP,
    UNRECORDED
  }

  private record Key(String maker, String symbol, Side side) {}

  /** All that the makers' terms in an option depend on, of its market. Sizes are not among it. */
  private record MarketTerms(@Nullable AccrualMeasure exclusion, long bidNanos, long askNanos) {}

  private final String book;
  private final ServiceConfig config;
  private final TablesTimeline timeline;
  private final Listener listener;
  private final BookState state;
  private final Map<String, Integer> nodeByMaker = new LinkedHashMap<>();
  private final Map<Key, MinuteAccount> accounts = new LinkedHashMap<>();
  private final Map<String, MarketTerms> classedBySymbol = new HashMap<>();
  private final Set<String> movedSymbols = new HashSet<>();
  private final Set<String> movedMakers = new HashSet<>();
  private final List<Event.MakerQuote> newQuotes = new ArrayList<>();
  private @Nullable QuoteClassifier classifier;
  private Silence silence = Silence.UNRECORDED;
  private long nowNanos;
  private long lastMarketNanos;

  Ledger(
      String book,
      Stored stored,
      ServiceConfig config,
      TablesTimeline timeline,
      Listener listener) {
    this.book = book;
    this.config = config;
    this.timeline = timeline;
    this.listener = listener;
    state = new BookState(config.feedIncludesMakers());
    nowNanos = stored.nowNanos;
    lastMarketNanos = stored.lastMarketNanos;
    stored.makers.forEach(maker -> nodeByMaker.put(maker, 0));
    stored.events.forEach(json -> state.apply(EventJson.parse(json.getBytes(UTF_8))));
    // The listener hears them again, as it may not have before they were stored.
    state.standing().stream()
        .filter(Event.MakerQuote.class::isInstance)
        .map(Event.MakerQuote.class::cast)
        .forEach(newQuotes::add);
    stored.open.forEach(
        balance -> account(balance.maker(), balance.symbol(), balance.side()).restore(balance));
  }

  Stored stored() {
    List<String> events =
        state.standing().stream().map(event -> new String(EventJson.write(event), UTF_8)).toList();
    return new Stored(
        nowNanos, lastMarketNanos, List.copyOf(nodeByMaker.keySet()), events, balances());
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
   * Lets time pass up to the event, then takes it in.
   *
   * @param nextMarketNanos the first market event from this one on, or any later one if that shows
   *     no gap
   */
  void apply(BufferedEvent waiting, long nextMarketNanos) {
    advanceTo(waiting.atNanos(), nextMarketNanos - lastMarketNanos);
    Event event = waiting.event();
    if (waiting.movesMarketClock()) {
      lastMarketNanos = nowNanos;
    }
    if (event instanceof Event.OfMaker ofMaker
        && nodeByMaker.putIfAbsent(ofMaker.maker(), 0) == null) {
      movedMakers.add(ofMaker.maker());
    }
    if (event instanceof Event.Fill fill) {
      count(fill);
    }
    if (!state.apply(event)) {
      return;
    }
    if (event instanceof Event.Position position) {
      movedMakers.add(position.maker());
    } else if (event instanceof Event.OfOption ofOption) {
      movedSymbols.add(ofOption.symbol());
    }
    if (event instanceof Event.MakerQuote own) {
      newQuotes.add(own);
    }
  }

  /** The minute that is not over yet, as far as it has got. */
  List<Accrual> openMinute() {
    return accruals(Instant.EPOCH.plusNanos(nowNanos - nowNanos % MINUTE_NANOS));
  }

  private void advanceTo(long tsNanos, long silenceNanos) {
    Silence next = Silence.NONE;
    if (silenceNanos > config.maxGap().toNanos()) {
      next = silenceNanos > LONGEST_RECORDED_GAP_NANOS ? Silence.UNRECORDED : Silence.GAP;
    }
    while (nowNanos < tsNanos) {
      settle(next);
      long minuteStart = nowNanos - nowNanos % MINUTE_NANOS;
      nowNanos =
          next == Silence.UNRECORDED
              ? tsNanos
              : Math.min(
                  Math.min(tsNanos, minuteStart + MINUTE_NANOS),
                  timeline.nextChangeAfter(nowNanos));
      if (nowNanos >= minuteStart + MINUTE_NANOS) {
        listener.closed(accruals(Instant.EPOCH.plusNanos(minuteStart)));
        accounts.values().forEach(MinuteAccount::startMinute);
      }
    }
  }

  /** Classes afresh whatever the events of the present timestamp have moved. */
  @SuppressWarnings("ReferenceEquality") // One object for each version.
  private void settle(Silence next) {
    ServedBook served = timeline.at(nowNanos);
    if (next != silence || served != (classifier == null ? null : classifier.served())) {
      silence = next;
      classifier = served == null ? null : new QuoteClassifier(served, config.ledger());
      accounts.values().forEach(account -> account.change(null, null, nowNanos));
      movedMakers.addAll(nodeByMaker.keySet());
      classedBySymbol.clear();
    }
    if (classifier != null) {
      reclassify(classifier);
    }
    movedMakers.clear();
    movedSymbols.clear();
    newQuotes.clear();
  }

  private void reclassify(QuoteClassifier rules) {
    ServedBook served = rules.served();
    for (String maker : movedMakers) {
      RiskGrid.Placement placement = state.place(maker, served);
      nodeByMaker.put(maker, placement.node());
      listener.placed(maker, placement, served.tables().of(maker).model().book().maker());
    }
    for (String symbol : movedMakers.isEmpty() ? movedSymbols : served.symbols()) {
      int option = served.optionOf(symbol);
      if (option >= 0) {
        reclassify(rules, option);
      }
    }
    for (Event.MakerQuote own : newQuotes) {
      Event.Quote ambient = state.ambientQuote(own.symbol(), served.book().ladder());
      listener.quoted(
          own,
          QuoteClassifier.exclusion(ambient, state.tradingState(own.symbol())) == null
              ? ambient
              : null);
    }
  }

  private void reclassify(QuoteClassifier rules, int option) {
    if (silence == Silence.UNRECORDED) {
      return;
    }
    ServedBook served = rules.served();
    String symbol = served.symbols().get(option);
    Event.Quote ambient = state.ambientQuote(symbol, served.book().ladder());
    AccrualMeasure exclusion = QuoteClassifier.exclusion(ambient, state.tradingState(symbol));
    // A halt explains a silence better than the silence explains itself.
    if (silence == Silence.GAP && state.tradingState(symbol) == TradingState.OPEN) {
      exclusion = AccrualMeasure.GAP_SECONDS;
    }
    MarketTerms market =
        exclusion != null
            ? new MarketTerms(exclusion, 0, 0)
            : new MarketTerms(null, requireNonNull(ambient).bidNanos(), ambient.askNanos());
    boolean marketMoved = !market.equals(classedBySymbol.put(symbol, market));
    for (String maker : marketMoved ? nodeByMaker.keySet() : makersMovedIn(symbol)) {
      List<AccrualTerms> terms =
          exclusion != null
              ? Collections.nCopies(2, AccrualTerms.excluded(exclusion))
              : rules.classify(
                  maker,
                  option,
                  requireNonNull(ambient),
                  state.makerQuote(maker, symbol),
                  requireNonNull(nodeByMaker.get(maker)));
      for (Side side : Side.values()) {
        account(maker, served.book().options().get(option).symbol(), side)
            .change(terms.get(side.ordinal()), served, nowNanos);
      }
    }
  }

  private Set<String> makersMovedIn(String symbol) {
    if (newQuotes.isEmpty()) {
      return movedMakers;
    }
    Set<String> makers = new HashSet<>(movedMakers);
    for (Event.MakerQuote own : newQuotes) {
      if (own.symbol().equals(symbol)) {
        makers.add(own.maker());
      }
    }
    return makers;
  }

  private void count(Event.Fill fill) {
    ServedBook served = timeline.at(nowNanos);
    int option = served == null ? -1 : served.optionOf(fill.symbol());
    if (served != null && option >= 0) {
      account(fill.maker(), served.book().options().get(option).symbol(), fill.side())
          .fill(fill.size(), served.version());
    }
  }

  private MinuteAccount account(String maker, String symbol, Side side) {
    return accounts.computeIfAbsent(
        new Key(maker, symbol, side), key -> new MinuteAccount(maker, symbol, side));
  }

  private List<MinuteAccount.Balance> balances() {
    return accounts.values().stream()
        .flatMap(account -> account.balance(nowNanos).stream())
        .toList();
  }

  private List<Accrual> accruals(Instant minute) {
    return balances().stream()
        .map(
            open ->
                new Accrual(
                    minute,
                    book,
                    open.maker(),
                    open.symbol(),
                    open.side(),
                    open.models(),
                    open.tally(),
                    null))
        .toList();
  }
}
