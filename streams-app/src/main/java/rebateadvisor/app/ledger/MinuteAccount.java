package rebateadvisor.app.ledger;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.app.state.Json;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Side;

/** The open minute of one maker on one side of one option. */
final class MinuteAccount {
  /**
   * An account as stored. The symbol is as the model spells it.
   *
   * @param unrested what her present order has earned in this minute, and may yet lose
   */
  record Balance(
      String maker,
      String symbol,
      Side side,
      List<String> models,
      Tally tally,
      @Nullable BigDecimal unrested,
      @Nullable SideConduct conduct,
      @Nullable FillOffers offers) {}

  private record Held(AccrualTerms terms, long nanos) {}

  final String maker;
  final String symbol;
  final Side side;
  SideConduct conduct = new SideConduct();
  FillOffers offers = new FillOffers();

  private final LedgerSettings settings;
  private final Set<String> models = new LinkedHashSet<>();
  private Tally tally = new Tally();

  /** Time under the present tables that is not in the tally yet, as decimals are slow to add. */
  private final Map<AccrualTerms, long[]> nanosByTerms = new HashMap<>();

  /** That of the present terms, once it has been looked up. */
  private long @Nullable [] presentNanos;

  /** Likewise, what is not in {@link #unrested} yet. */
  private final List<Held> unrestedTime = new ArrayList<>();

  private BigDecimal unrested = BigDecimal.ZERO;
  private @Nullable SideReading reading;
  private @Nullable PaySchedule schedule;
  private long sinceNanos;

  /** The scene is null, and there are no stretches, unless her time is being explained. */
  private Stretch.@Nullable Scene scene;

  private final List<Stretch> stretches = new ArrayList<>();
  private int restedStretches;

  MinuteAccount(String maker, String symbol, Side side, LedgerSettings settings) {
    this.maker = maker;
    this.symbol = symbol;
    this.side = side;
    this.settings = settings;
  }

  void restore(Balance balance) {
    models.addAll(balance.models);
    tally.add(balance.tally);
    unrested = Objects.requireNonNullElse(balance.unrested, BigDecimal.ZERO);
    if (balance.conduct != null) {
      conduct = Json.copy(balance.conduct, SideConduct.class);
    }
    if (balance.offers != null) {
      offers = Json.copy(balance.offers, FillOffers.class);
    }
  }

  /**
   * Takes over what the account of the ledger before a change of settings had explained of this
   * minute.
   */
  void continueFrom(MinuteAccount earlier) {
    stretches.addAll(earlier.stretches);
    restedStretches = earlier.restedStretches;
  }

  /**
   * Reads from each object that {@link #change} and {@link #follow} go through. The sum means
   * nothing.
   */
  long prefetch() {
    AccrualTerms.Pair pair = reading == null ? null : reading.terms().pair();
    return conduct.order.placedNanos
        + conduct.signs.paidNanos
        + unrestedTime.size()
        + stretches.size()
        + (offers.isUnused() ? 0 : 1)
        + (presentNanos == null ? 0 : presentNanos[0])
        + (pair == null ? 0 : pair.widthNanos());
  }

  /** From now on this holds; with no reading, no time counts at all. */
  @SuppressWarnings("ReferenceEquality") // One object for each version.
  void change(
      @Nullable SideReading next,
      @Nullable PaySchedule nextSchedule,
      Stretch.@Nullable Scene nextScene,
      long nowNanos) {
    if (!Objects.equals(next, reading)
        || nextSchedule != schedule
        || !Objects.equals(nextScene, scene)) {
      accrueTo(nowNanos);
      if (nextSchedule != schedule) {
        price();
      }
      if (next == null || reading == null || !next.terms().equals(reading.terms())) {
        presentNanos = null;
      }
      offers.stand(
          next == null ? null : next.offer(),
          nextSchedule == schedule,
          settings.fillTolerance().toNanos(),
          nowNanos);
      reading = next;
      schedule = nextSchedule;
      scene = nextScene;
    }
  }

  /**
   * Takes her order as it now stands, after {@link #change}. One that blinked loses what it earned
   * in this minute.
   */
  void follow(long priceNanos, long quoteHash, long lifeNanos, long nowNanos) {
    RestingOrder order = conduct.order;
    if (order.changesTo(priceNanos)) {
      accrueTo(nowNanos);
      long placedNanos = order.placedNanos;
      RestingOrder.Fate fate = order.follow(priceNanos, quoteHash, lifeNanos, nowNanos);
      conduct.signs.orders += priceNanos == Event.NO_PRICE ? 0 : 1;
      if (fate == RestingOrder.Fate.BLINKED) {
        conduct.signs.blinks++;
        forfeit();
        conduct.forfeit = new SideConduct.Forfeit(placedNanos, nowNanos, unrested);
      }
      if (fate != RestingOrder.Fate.IN_DOUBT) {
        keepEarnings();
      }
      conduct.stand(reading, true);
    } else {
      order.keep(quoteHash);
      conduct.stand(reading, false);
    }
  }

  /**
   * A fill on either side excuses one pull: one stamped just before it that seemed to have no
   * reason, or else her next.
   */
  void excusePull(long nowNanos) {
    SideConduct.Forfeit lost = conduct.forfeit;
    conduct.forfeit = null;
    if (lost == null || nowNanos - lost.pulledNanos() > settings.fillTolerance().toNanos()) {
      conduct.order.release(nowNanos);
      return;
    }
    conduct.signs.blinks--;
    tally.withhold(lost.money().negate());
    stretches.replaceAll(
        each ->
            each.fromNanos() >= lost.placedNanos()
                ? each.excused(Stretch.Withheld.NOT_RESTED)
                : each);
  }

  void fill(BigDecimal contracts, int fills, String version) {
    price();
    tally.add(AccrualMeasure.FILLS, BigDecimal.valueOf(fills));
    tally.add(AccrualMeasure.FILLED_CONTRACTS, contracts);
    models.add(version);
  }

  Balance balance(long nowNanos) {
    accrueTo(nowNanos);
    price();
    BigDecimal pending = unrested.signum() == 0 ? null : unrested;
    return new Balance(
        maker,
        symbol,
        side,
        List.copyOf(models),
        tally,
        pending,
        conduct,
        offers.isUnused() ? null : offers);
  }

  /** The minute as far as it has got; null if nothing has accrued. */
  @Nullable Accrual accrual(String book, Instant minute, long nowNanos) {
    conduct.decide(nowNanos, settings.fillTolerance().toNanos());
    accrueTo(nowNanos);
    price();
    if (models.isEmpty()) {
      return null;
    }
    Tally paid = tally.copy();
    if (disproved()) {
      paid.withhold(paid.earned());
      paid.add(
          AccrualMeasure.EXPECTED_CONTRACTS, paid.get(AccrualMeasure.EXPECTED_CONTRACTS).negate());
    }
    return new Accrual(minute, book, maker, symbol, side, List.copyOf(models), paid, null, null);
  }

  /** The stretches behind the last {@link #accrual}. */
  List<Stretch> stretches() {
    return disproved()
        ? stretches.stream().map(each -> each.withheldAs(Stretch.Withheld.TRADED_THROUGH)).toList()
        : stretches;
  }

  void startMinute() {
    models.clear();
    tally = new Tally();
    conduct.startMinute();
    stretches.clear();
    keepEarnings();
  }

  private boolean disproved() {
    return settings.verifyQuotes() && conduct.signs.through.count > 0;
  }

  private void forfeit() {
    priceUnrested();
    tally.withhold(unrested);
    for (int index = restedStretches; index < stretches.size(); index++) {
      stretches.set(index, stretches.get(index).withheldAs(Stretch.Withheld.NOT_RESTED));
    }
  }

  private void keepEarnings() {
    unrested = BigDecimal.ZERO;
    unrestedTime.clear();
    restedStretches = stretches.size();
  }

  private void accrueTo(long nowNanos) {
    if (reading != null && schedule != null && nowNanos > sinceNanos) {
      long nanos = nowNanos - sinceNanos;
      AccrualTerms terms = reading.terms();
      if (presentNanos == null) {
        presentNanos = nanosByTerms.computeIfAbsent(terms, unused -> new long[1]);
      }
      presentNanos[0] += nanos;
      conduct.hold(reading, nanos);
      if (scene != null) {
        stretches.add(
            new Stretch(
                sinceNanos,
                nowNanos,
                schedule.book().name(),
                maker,
                symbol,
                side,
                scene,
                terms.measure(),
                reading.spreadTicks(),
                terms.rate(),
                terms.allotted(),
                schedule.version(),
                terms.money(nanos, schedule.book()),
                terms.withheld(),
                null));
      }
      RestingOrder order = conduct.order;
      if (order.priceNanos != Event.NO_PRICE
          && nowNanos - order.placedNanos >= settings.minRest().toNanos()) {
        keepEarnings();
      } else if (terms.earns()) {
        unrestedTime.add(new Held(terms, nanos));
      }
    }
    sinceNanos = nowNanos;
  }

  private void price() {
    priceUnrested();
    if (schedule != null && !nanosByTerms.isEmpty()) {
      Book book = schedule.book();
      nanosByTerms.forEach((held, nanos) -> held.addTo(tally, nanos[0], book));
      nanosByTerms.clear();
      presentNanos = null;
      models.add(schedule.version());
    }
  }

  private void priceUnrested() {
    for (Held held : unrestedTime) {
      unrested = unrested.add(held.terms.money(held.nanos, requireNonNull(schedule).book()));
    }
    unrestedTime.clear();
  }
}
