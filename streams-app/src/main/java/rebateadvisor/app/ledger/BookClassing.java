package rebateadvisor.app.ledger;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * Notes what the events of one timestamp have moved in a book, and then puts only those accounts on
 * their new terms.
 */
final class BookClassing {
  /** The kind of silence that the market is in. */
  enum Silence {
    NONE,
    GAP,
    /** A night or a weekend, which is worth no records. */
    UNRECORDED
  }

  /** The present timestamp's fills and trades, which are judged once all its events are in. */
  final List<Event> unjudged = new ArrayList<>();

  private final LedgerSettings settings;
  private final BookState state;
  private final MakerAccounts makers;
  private final Ledger.Listener listener;
  private final OptionClassing options;

  /** Made anew for each timestamp, as a set that was once large stays slow to go through. */
  private Set<String> movedSymbols = new HashSet<>();

  private final List<Event.MakerQuote> newQuotes = new ArrayList<>();
  private @Nullable QuoteClassifier rules;

  /** Null while nobody's hedging is judged. */
  private @Nullable HedgeAdvice hedgeAdvice;

  private Silence silence = Silence.UNRECORDED;
  private long untilNanos = Long.MAX_VALUE;

  BookClassing(
      ServiceConfig config, BookState state, MakerAccounts makers, Ledger.Listener listener) {
    settings = config.ledger();
    this.state = state;
    this.makers = makers;
    this.listener = listener;
    options = new OptionClassing(config, state, makers.byName);
  }

  /** Null while no schedule is in force. */
  @Nullable QuoteClassifier rules() {
    return rules;
  }

  /**
   * When the terms next change with no event: at an expiry, a listing, an open, a close or
   * midnight.
   */
  long untilNanos() {
    return untilNanos;
  }

  void moved(String symbol) {
    movedSymbols.add(symbol);
  }

  void quoted(Event.MakerQuote own) {
    movedSymbols.add(own.symbol());
    newQuotes.add(own);
  }

  void ended(Event.TwoSided quote, long nowNanos) {
    movedSymbols.add(quote.symbol());
    options.forget(quote.symbol());
    if (quote instanceof Event.MakerQuote own) {
      newQuotes.add((Event.MakerQuote) StandingQuotes.emptied(own, nowNanos));
    }
  }

  /** Classes afresh whatever has moved, for the time from now on. */
  @SuppressWarnings("ReferenceEquality") // One object for each version.
  void update(@Nullable PaySchedule schedule, Silence next, long nowNanos, long lastMarketNanos) {
    if (next != silence
        || nowNanos >= untilNanos
        || schedule != (rules == null ? null : rules.schedule)) {
      silence = next;
      rules =
          schedule == null
              ? null
              : new QuoteClassifier(schedule, settings, state.quotes(), makers.byName, nowNanos);
      hedgeAdvice =
          schedule != null && next == Silence.NONE && settings.positionsFromFills()
              ? new HedgeAdvice(schedule, state)
              : null;
      untilNanos =
          rules == null
              ? Long.MAX_VALUE
              : Math.min(rules.expiries.nextAfter(nowNanos), rules.duties.untilNanos());
      if (rules != null && next != Silence.UNRECORDED) {
        rules.duties.dueFromTheOpen().forEach(makers::maker);
      }
      makers.all().forEach(account -> account.change(null, null, null, nowNanos));
      makers.moved.addAll(makers.byName.values());
      options.forgetAll();
    }
    if (rules != null) {
      if (!unjudged.isEmpty() || !newQuotes.isEmpty()) {
        new TradeJudge(rules.schedule, rules.expiries, state, settings, makers, nowNanos)
            .judge(unjudged, newQuotes);
      }
      options.at(nowNanos, lastMarketNanos, silence == Silence.GAP);
      reclassify(rules, nowNanos);
    }
    unjudged.clear();
    if (!makers.moved.isEmpty()) {
      makers.moved.clear();
    }
    movedSymbols = new HashSet<>(2);
    newQuotes.clear();
  }

  private void reclassify(QuoteClassifier rules, long nowNanos) {
    PaySchedule schedule = rules.schedule;
    for (MakerBook maker : makers.moved) {
      RiskGrid.Placement placement =
          state.place(
              maker.name,
              settings.deltaMakers(maker.name),
              schedule,
              option -> rules.expiries.expired(option, nowNanos));
      maker.place(
          placement,
          hedgeAdvice != null,
          hedgeAdvice != null && rules.paysMoreThanFlat(maker.name, placement.node()),
          nowNanos);
      if (hedgeAdvice != null) {
        hedgeAdvice.follow(maker, nowNanos);
      }
      listener.placed(maker.name, placement, schedule.of(maker.name).limits());
    }
    for (String symbol : makers.moved.isEmpty() ? movedSymbols : schedule.symbols()) {
      int option = schedule.optionOf(symbol);
      if (option >= 0 && silence != Silence.UNRECORDED && rules.expiries.trades(option, nowNanos)) {
        options.reclassify(rules, option, movedSymbols.contains(symbol), this::makersMovedIn);
        if (hedgeAdvice != null && movedSymbols.contains(symbol)) {
          hedgeAdvice.follow(option, makers.byName.values(), nowNanos);
        }
      }
    }
    for (Event.MakerQuote own : newQuotes) {
      listener.quoted(own, QuoteClassifier.locksOrCrosses(own) && !lockIsAsked(rules, own));
    }
  }

  private boolean lockIsAsked(QuoteClassifier rules, Event.MakerQuote own) {
    int option = rules.schedule.optionOf(own.symbol());
    Event.Quote ambient = state.ambientQuote(own.symbol(), rules.schedule.book().ladder());
    return option >= 0
        && QuoteCondition.of(ambient, TradingState.OPEN) == QuoteCondition.OK
        && rules.lockIsAsked(own, option, requireNonNull(ambient), makers.maker(own.maker()).node);
  }

  private Collection<MakerBook> makersMovedIn(String symbol) {
    if (makers.moved.isEmpty() && newQuotes.isEmpty()) {
      return List.of();
    }
    Set<MakerBook> moved = new LinkedHashSet<>(makers.moved);
    for (Event.MakerQuote own : newQuotes) {
      if (own.symbol().equals(symbol)) {
        moved.add(makers.maker(own.maker()));
      }
    }
    if (!settings.firmByMaker().isEmpty()) {
      // Any maker may change her firm's presence.
      List.copyOf(moved).forEach(maker -> moved.add(makers.firstOfFirm(maker.name)));
    }
    return moved;
  }
}
