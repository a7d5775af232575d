package rebateadvisor.app.advice;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.advice.Advice.Flag;
import rebateadvisor.app.advice.Advice.Quotes;
import rebateadvisor.app.advice.Advice.SideAdvice;
import rebateadvisor.app.advice.Advice.Status;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.input.Expiries;
import rebateadvisor.app.input.OptionLots;
import rebateadvisor.app.input.OptionMarket;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.RiskProfile;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * Turns one book's {@link BookState} into advice for each maker, by looking it up in one version of
 * the tables, and reports only advice that has changed. The advice stream's processor calls it
 * after each event, on the stream thread that runs the book, and keeps the tables open meanwhile.
 */
public final class Adviser {
  private final ServedBook served;
  private final Book book;
  private final BookState state;
  private final LedgerSettings settings;

  private final boolean averaged;
  private final OptionMarket[] markets;

  /** Null for an option in which no maker's advice depends on another's quote. */
  private final @Nullable OptionLots[] lots;

  private final int[] spreadTicks;
  private final Map<String, MakerView> makers = new LinkedHashMap<>();
  private final Expiries expiries;
  private long nextExpiryNanos;

  /**
   * The stamp of the last event about an option, and the options in which a maker waits for that to
   * move on.
   */
  private long nowNanos;

  private final BitSet waiting = new BitSet();
  private int unusableMarkets;
  private boolean stale;

  /** Where a maker stands, and what she was last told in each option. */
  private static final class MakerView {
    final String name;
    final @Nullable String profile;
    final TableAnswers tables;
    final @Nullable Advice[] told;
    final Map<Integer, List<LotOffers>> offersByOption = new HashMap<>();
    RiskGrid.Placement placement;

    MakerView(String name, RiskGrid.Placement placement, ServedBook served) {
      RiskProfile own = served.book().roster().profileOf(name);
      profile = own == null ? null : own.name();
      tables = new TableAnswers(served.tables().of(name));
      this.name = name;
      this.placement = placement;
      told = new Advice[served.symbols().size()];
    }
  }

  /** Under the default settings. */
  public Adviser(ServedBook served, BookState state) {
    this(served, state, ServiceConfig.defaults().ledger());
  }

  /** The settings are the ledger's, since advice is about what that will pay. */
  public Adviser(ServedBook served, BookState state, LedgerSettings settings) {
    this.settings = settings;
    this.served = served;
    this.state = state;
    book = served.book();

    averaged = served.tables().model().averaged();
    expiries = new Expiries(served, settings.zone());
    nextExpiryNanos = expiries.nextAfter(state.marketNanos());
    markets = new OptionMarket[book.options().size()];
    spreadTicks = new int[markets.length];
    lots = new OptionLots[markets.length];
    for (int option = 0; option < markets.length; option++) {
      markets[option] = OptionMarket.of(state, served, option);
      spreadTicks[option] = level(markets[option]);
      lots[option] = lots(option, markets[option]);
      unusableMarkets += markets[option].usable() ? 0 : 1;
    }
    state.makers().forEach(this::place);
  }

  public ServedBook served() {
    return served;
  }

  public Expiries expiries() {
    return expiries;
  }

  public boolean isStale() {
    return stale;
  }

  /** Looks at every maker and option again. While the feed is stale, all advice is withdrawn. */
  public void adviseAll(boolean feedIsStale, Consumer<Advice> changed) {
    stale = feedIsStale;
    makers.values().forEach(maker -> advise(maker, 0, markets.length, changed));
  }

  /** For a simulated venue, whose makers answer at once and so never chase one another. */
  public void forgetOffers() {
    makers.values().forEach(maker -> maker.offersByOption.clear());
  }

  /** The markets, and what each maker was last told. */
  public BookSnapshot snapshot() {
    SnapshotBuilder snapshot = new SnapshotBuilder(served, state, markets, stale);
    makers.values().forEach(maker -> snapshot.add(maker.name, maker.placement, maker.told));
    return snapshot.build(state.newestNanos());
  }

  /** Withdraws for good the advice given that passes this test. */
  public void retire(Predicate<Advice> which, Status status, Consumer<Advice> changed) {
    for (MakerView maker : makers.values()) {
      for (Advice told : maker.told) {
        if (told != null && told.status() != status && which.test(told)) {
          changed.accept(told.with(status, null));
        }
      }
    }
  }

  /** Follows an event that the book's state has just taken. */
  public void follow(Event event, Consumer<Advice> changed) {
    if (state.marketNanos() >= nextExpiryNanos) {
      nextExpiryNanos = expiries.nextAfter(state.marketNanos());
      state.makers().forEach(this::place);
      adviseAll(stale, changed);
    }
    if (event instanceof Event.Position position) {
      for (String colleague : settings.deltaMakers(position.maker())) {
        if (state.makers().contains(colleague)) {
          advise(place(colleague), 0, markets.length, changed);
        }
      }
    } else if (event instanceof Event.OfOption ofOption) {
      int option = served.optionOf(ofOption.symbol());
      nowNanos = event.tsNanos();
      if (option >= 0 && !(event instanceof Event.Trade)) {
        followMarket(option, changed);
      }
      for (int again = waiting.nextSetBit(0); again >= 0; again = waiting.nextSetBit(again + 1)) {
        waiting.clear(again);
        followMarket(again, changed);
      }
    }
  }

  /** Follows the event that ends a stale spell, without first calling its option stale. */
  public void resumeWith(Event event, Consumer<Advice> changed) {
    stale = false;
    follow(event, changed);
    adviseAll(false, changed);
  }

  private void followMarket(int option, Consumer<Advice> changed) {
    OptionMarket before = markets[option];
    OptionMarket now = OptionMarket.of(state, served, option);
    lots[option] = lots(option, now);
    if (now.equals(before) && lots[option] == null) {
      return;
    }
    markets[option] = now;
    spreadTicks[option] = level(now);
    unusableMarkets += (before.usable() ? 1 : 0) - (now.usable() ? 1 : 0);
    boolean movesOthers =
        !averaged && (level(now) != level(before) || now.usable() != before.usable());
    boolean sameSpread =
        before.usable() && now.usable() && before.quotedTicks() == now.quotedTicks();
    for (MakerView maker : makers.values()) {
      Advice told = maker.told[option];
      if (sameSpread && lots[option] == null && told != null && told.status() == Status.OK) {
        tell(maker, option, told.at(now, book.ladder()), changed);
      } else {
        advise(maker, movesOthers ? 0 : option, movesOthers ? markets.length : option + 1, changed);
      }
    }
  }

  private @Nullable OptionLots lots(int option, OptionMarket market) {
    return settings.makersCompete() && market.usable()
        ? SharedLotAdvice.lots(
            state,
            settings,
            served,
            requireNonNull(state.ambientQuote(served.symbols().get(option), book.ladder())))
        : null;
  }

  private boolean expired(int option) {
    return expiries.expired(option, state.marketNanos());
  }

  private int level(OptionMarket market) {
    return Math.min(market.quotedTicks(), book.spreadLevels());
  }

  private MakerView place(String name) {
    RiskGrid.Placement placement =
        state.place(name, settings.deltaMakers(name), served, this::expired);
    MakerView maker =
        makers.computeIfAbsent(name, unused -> new MakerView(name, placement, served));
    maker.placement = placement;
    return maker;
  }

  private void advise(MakerView maker, int fromOption, int toOption, Consumer<Advice> changed) {
    maker.tables.at(spreadTicks, maker.placement.node(), this::expired, nextExpiryNanos);

    for (int option = fromOption; option < toOption; option++) {
      OptionMarket market = markets[option];
      Status status =
          expired(option)
              ? Status.EXPIRED
              : stale && market.usable() ? Status.STALE : Status.of(market.condition());
      Advice advice =
          new Advice(
              book.name(),
              maker.name,
              book.options().get(option).symbol(),
              served.version(),
              maker.profile,
              status,
              maker.placement.delta(),
              maker.placement.vega(),
              status == Status.OK ? quoting(maker, option) : null);
      tell(maker, option, advice, changed);
    }
  }

  private static void tell(MakerView maker, int option, Advice advice, Consumer<Advice> changed) {
    if (!advice.equals(maker.told[option])) {
      maker.told[option] = advice;
      changed.accept(advice);
    }
  }

  private Quotes quoting(MakerView maker, int option) {
    TableAnswers.Answer answer = maker.tables.answer(option);
    Set<Flag> flags = EnumSet.noneOf(Flag.class);
    OptionLots shared = lots[option];
    if (shared != null) {
      List<LotOffers> offers =
          maker.offersByOption.computeIfAbsent(
              option, unused -> List.of(new LotOffers(), new LotOffers()));
      answer =
          SharedLotAdvice.fit(
              answer, shared, maker.name, option, spreadTicks[option], offers, nowNanos, flags);
      if (flags.contains(Flag.LOT_TAKEN) && offers.stream().anyMatch(LotOffers::isWaiting)) {
        waiting.set(option);
      }
    }
    SideAdvice bid = answer.bid().at(markets[option], book.ladder(), Side.BID);
    SideAdvice ask = answer.ask().at(markets[option], book.ladder(), Side.ASK);
    flagIf(flags, Flag.APPROXIMATE, averaged);
    flagIf(flags, Flag.ASSUMED_SPREAD, !averaged && unusableMarkets > 0);
    flagIf(flags, Flag.BORROWED_RATES, book.options().get(option).listing().borrowedRates());
    flagIf(
        flags,
        Flag.LOCKS_OWN_QUOTE,
        bid.regime() == Regime.IMPROVE && bid.priceNanos() == ask.priceNanos());
    flagIf(flags, Flag.OFF_TARGET, bid.regime() != bid.target() || ask.regime() != ask.target());
    flagIf(flags, Flag.OUTSIDE_BAND, answer.free());
    flagIf(flags, Flag.OVER_LIMIT, maker.placement.overLimit());
    flagIf(flags, Flag.WIDE_SPREAD, markets[option].quotedTicks() > book.spreadLevels());
    return new Quotes(
        spreadTicks[option],
        bid,
        ask,
        hedgesForFirm(maker.name) ? maker.tables.hedgeContracts() : Map.of(),
        flags);
  }

  /** A firm's delta is to be hedged once, so only the first of its advised makers is told to. */
  private boolean hedgesForFirm(String maker) {
    return settings.positions() != LedgerSettings.Positions.CLEARED
        || settings.deltaMakers(maker).stream()
            .filter(state.makers()::contains)
            .findFirst()
            .orElse(maker)
            .equals(maker);
  }

  private static void flagIf(Set<Flag> flags, Flag flag, boolean holds) {
    if (holds) {
      flags.add(flag);
    }
  }
}
