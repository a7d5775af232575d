package rebateadvisor.app.ledger;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.input.OpenOrders;
import rebateadvisor.app.ledger.surveillance.HedgeSigns;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * Every maker's accounts and positions in one book, and what each maker's own events do to them.
 */
final class MakerAccounts {
  /** In the order in which they came. */
  final Map<String, MakerBook> byName = new LinkedHashMap<>();

  /** Those who are new, or whose position has changed, since they were last classed. */
  final Set<MakerBook> moved = new LinkedHashSet<>();

  final Holdings holdings;
  final OpenOrders orders;

  private final LedgerSettings settings;
  private final BookState state;
  private final @Nullable String explained;

  MakerAccounts(
      StoredLedger stored, ServiceConfig config, BookState state, @Nullable String explained) {
    settings = config.ledger();
    this.state = state;
    this.explained = explained;
    holdings = new Holdings(stored.holdings(), config);
    orders =
        new OpenOrders(
            state, settings, Objects.requireNonNullElse(stored.orders(), List.of()), own -> {});
    stored.makers().forEach(this::maker);
    stored.hedging().forEach((maker, signs) -> maker(maker).restore(signs));
    holdings.all().forEach(holding -> state.hold(holdings.paid(holding)));
    for (MinuteAccount.Balance balance : stored.open()) {
      account(balance.maker(), balance.symbol(), balance.side()).restore(balance);
    }
  }

  MakerBook maker(String name) {
    MakerBook maker = byName.get(name);
    if (maker == null) {
      maker = new MakerBook(name, name.equals(explained), settings);
      byName.put(name, maker);
      moved.add(maker);
      firstOfFirm(name);
    }
    return maker;
  }

  /** The maker whose accruals carry the presence of this one's firm. */
  MakerBook firstOfFirm(String name) {
    return maker(settings.firmOf(name).makers().get(0));
  }

  MinuteAccount account(String maker, String symbol, Side side) {
    return maker(maker).accounts(symbol).get(side.ordinal());
  }

  Stream<MinuteAccount> all() {
    return byName.values().stream().flatMap(MakerBook::accounts);
  }

  /** Her two accounts in the event's option; none if that is not in the model. */
  List<MinuteAccount> of(Event.OfMaker event, @Nullable PaySchedule schedule) {
    int option = schedule == null ? -1 : schedule.optionOf(event.symbol());
    return schedule == null || option < 0
        ? List.of()
        : maker(event.maker()).accounts(schedule.book().options().get(option).symbol());
  }

  /** Takes a position, a fill or a bust. */
  void trade(Event.OfMaker event, @Nullable PaySchedule schedule, long nowNanos) {
    List<MinuteAccount> accounts = of(event, schedule);
    if (schedule != null && !accounts.isEmpty()) {
      if (event instanceof Event.Fill fill) {
        BigDecimal contracts = Decimals.shortest(fill.size());
        accounts.get(fill.side().ordinal()).fill(contracts, 1, schedule.version());
      } else if (event instanceof Event.Bust bust && bust.side() != null) {
        BigDecimal contracts =
            Decimals.shortest(bust.size()).subtract(Decimals.shortest(bust.sizeBefore()));
        int fills = (int) (Math.signum(bust.size()) - Math.signum(bust.sizeBefore()));
        accounts.get(bust.side().ordinal()).fill(contracts, fills, schedule.version());
      }
    }
    moved.add(maker(event.maker()));
    boolean ofHedge = schedule != null && schedule.hedgeDelta(event.symbol()) != 0;
    state.hold(holdings.paid(holdings.accept(event, ofHedge && settings.trustsHedges(), nowNanos)));
    for (String colleague : settings.deltaMakers(event.maker())) {
      Optional.ofNullable(byName.get(colleague)).ifPresent(moved::add);
    }
  }

  Map<String, HedgeSigns> signs(long nowNanos) {
    Map<String, HedgeSigns> signs = new TreeMap<>();
    byName.forEach((name, maker) -> signs.put(name, maker.signs(nowNanos)));
    return signs;
  }

  void forget(Predicate<String> symbols) {
    holdings.forget(symbols);
    byName.values().forEach(maker -> maker.forget(symbols));
  }
}
