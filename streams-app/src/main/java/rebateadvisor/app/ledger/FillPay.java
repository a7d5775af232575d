package rebateadvisor.app.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * Pays one book's rebates per contract. It matches each fill to the {@link FillOffers} that it
 * took, and at the end of a minute turns the makers' {@link FillClaims} into accruals of their own.
 */
final class FillPay {
  /**
   * The open minute as stored. The {@link #claims} are far larger, and change only when a minute
   * ends.
   *
   * @param waiting the present timestamp's trades and fills, each as its JSON
   * @param busts likewise
   * @param recent likewise, the fills of the last tolerance
   */
  record Stored(
      List<String> waiting, List<Filled> filled, List<String> busts, List<String> recent) {}

  /** The last two are as in {@link FillOffers.Taken}. */
  private record Filled(
      String maker, FillClaims.Terms terms, double size, long orderNanos, boolean seemedGone) {
    Filled on(FillOffers.Offer offer) {
      return new Filled(
          maker,
          new FillClaims.Terms(
              terms.tsNanos(),
              terms.symbol(),
              terms.side(),
              terms.id(),
              offer,
              terms.multiplier(),
              terms.model()),
          size,
          orderNanos,
          seemedGone);
    }
  }

  /** A minute's money for fills, and for each maker the rows that explain it. */
  record Minute(List<Accrual> accruals, List<Stretch> stretches) {}

  private final String book;
  private final LedgerSettings settings;
  private final MakerAccounts makers;
  private final long toleranceNanos;
  private final List<Event> waiting = new ArrayList<>();
  private final List<Filled> filled = new ArrayList<>();
  private final List<Event.Bust> busts = new ArrayList<>();
  private final List<Event.Fill> recent = new ArrayList<>();
  private final Map<String, FillClaims> claimsByMaker = new TreeMap<>();

  /** Whether the schedule that was last in force has the daily cap. */
  private boolean capped = true;

  FillPay(String book, StoredLedger ledger, LedgerSettings settings, MakerAccounts makers) {
    this.book = book;
    this.settings = settings;
    this.makers = makers;
    toleranceNanos = settings.fillTolerance().toNanos();
    Stored stored = ledger.fillPay();
    if (stored != null) {
      stored.waiting.forEach(json -> waiting.add(EventJson.parse(json.getBytes(UTF_8))));
      filled.addAll(stored.filled);
      stored.recent.forEach(json -> recent.add((Event.Fill) EventJson.parse(json.getBytes(UTF_8))));
      stored.busts.forEach(json -> busts.add((Event.Bust) EventJson.parse(json.getBytes(UTF_8))));
    }
    if (ledger.claims() != null) {
      ledger.claims().forEach((maker, claims) -> claimsByMaker.put(maker, claims.copy()));
    }
  }

  /** Null if there is nothing to store. */
  @Nullable Stored stored() {
    return waiting.isEmpty() && filled.isEmpty() && busts.isEmpty() && recent.isEmpty()
        ? null
        : new Stored(
            waiting.stream().map(EventJson::text).toList(),
            List.copyOf(filled),
            busts.stream().map(EventJson::text).toList(),
            recent.stream().map(EventJson::text).toList());
  }

  /** By maker; null while nothing has been paid per contract. */
  @Nullable Map<String, FillClaims> claims() {
    return claimsByMaker.isEmpty() ? null : claimsByMaker;
  }

  /** Takes any event. */
  void accept(Event event, @Nullable PaySchedule schedule) {
    boolean paysFills = schedule != null && schedule.paysFills();
    if (event instanceof Event.Bust bust
        && (paysFills || !filled.isEmpty() || !claimsByMaker.isEmpty())) {
      busts.add(bust);
    } else if (paysFills && (event instanceof Event.Trade || event instanceof Event.Fill)) {
      waiting.add(event);
    }
  }

  /** Judges the events of this timestamp, once all are in, by the offers from before it. */
  void judge(@Nullable PaySchedule schedule, long nowNanos) {
    recent.removeIf(fill -> nowNanos - fill.tsNanos() > toleranceNanos);
    if (schedule != null && !waiting.isEmpty()) {
      capped = !schedule.isExisting();
      List<Event.Fill> fills = waiting(Event.Fill.class, schedule);
      for (Event.Trade trade : waiting(Event.Trade.class, schedule)) {
        for (MinuteAccount account : accounts(trade, schedule)) {
          account.offers.trade(account.side, trade, toleranceNanos, nowNanos);
        }
      }
      for (Event.Fill fill : fills) {
        claim(fill, schedule, nowNanos);
        withholdIfSelfTrade(fill, symbol(fill, schedule));
      }
    }
    waiting.clear();
  }

  /** Ends the minute that has these accruals for time. */
  Minute endMinute(long startNanos, List<Accrual> ofTime) {
    filled.forEach(each -> claimsOf(each.maker).add(each.terms, each.size));
    busts.forEach(bust -> claimsOf(bust.maker()).bust(bust));
    filled.clear();
    busts.clear();
    Map<String, BigDecimal> expected = new HashMap<>();
    for (Accrual accrual : ofTime) {
      BigDecimal contracts = accrual.tally().get(AccrualMeasure.EXPECTED_CONTRACTS);
      if (contracts.signum() > 0) {
        claimsOf(accrual.maker());
        expected.merge(accrual.maker(), contracts, BigDecimal::add);
      }
    }
    Instant minute = Instant.EPOCH.plusNanos(startNanos);
    FillAccruals posted = new FillAccruals(book, startNanos);
    claimsByMaker.forEach(
        (maker, claims) -> {
          BigDecimal room =
              expected
                  .getOrDefault(maker, BigDecimal.ZERO)
                  .multiply(settings.pay().contractsPerExpected());
          for (FillClaims.Posting posting :
              claims.endMinute(settings.days().dayOf(minute), startNanos, capped ? room : null)) {
            posted.add(maker, posting, makers.maker(maker).explained);
          }
        });
    return new Minute(posted.accruals(), posted.stretches());
  }

  private void claim(Event.Fill fill, PaySchedule schedule, long nowNanos) {
    String symbol = symbol(fill, schedule);
    FillOffers offers = makers.account(fill.maker(), symbol, fill.side()).offers;
    boolean isNewOrder = offers.isNewOrder(fill.priceNanos(), toleranceNanos, nowNanos);
    for (MinuteAccount account : accounts(fill, schedule)) {
      if (account.side == fill.side()) {
        if (isNewOrder) {
          account.offers.meet(fill.side(), fill.priceNanos(), toleranceNanos, nowNanos, true);
        }
        account.offers.match(fill);
      }
    }
    FillOffers.Taken taken = offers.take(fill, toleranceNanos, nowNanos);
    if (taken == null) {
      return;
    }
    FillOffers.Offer offer =
        settings.isSelfTrade(fill) ? taken.offer().asSelfTrade() : taken.offer();
    filled.add(
        new Filled(
            fill.maker(),
            new FillClaims.Terms(
                nowNanos,
                symbol,
                fill.side(),
                fill.id(),
                offer,
                schedule.book().multiplier(),
                schedule.version()),
            fill.size(),
            taken.orderNanos(),
            taken.seemedGone()));
    if (offer.contracts() != null) {
      limitToOneLot(symbol, fill.side(), taken.orderNanos(), schedule.book().contractsPerLot());
    }
  }

  /**
   * An order that seemed gone had passed its part of the lot on. Its fill shows that it had not
   * gone, so it is paid first, and the others on what is left.
   */
  private void limitToOneLot(String symbol, Side side, long orderNanos, BigDecimal lot) {
    List<Integer> ofOrder = new ArrayList<>();
    for (int at = filled.size() - 1;
        at >= 0 && filled.get(at).terms.tsNanos() >= orderNanos;
        at--) {
      Filled each = filled.get(at);
      if (each.orderNanos == orderNanos
          && each.terms.side() == side
          && each.terms.symbol().equals(symbol)) {
        ofOrder.add(0, at);
      }
    }
    ofOrder.sort(Comparator.comparing(at -> !filled.get(at).seemedGone));
    BigDecimal left = lot;
    for (int at : ofOrder) {
      Filled each = filled.get(at).on(filled.get(at).terms.offer().atMost(left));
      filled.set(at, each);
      left =
          left.subtract(
              Decimals.shortest(each.size)
                  .min(
                      Objects.requireNonNullElse(each.terms.offer().contracts(), BigDecimal.ZERO)));
    }
  }

  /**
   * A firm that buys and sells at one price within the tolerance has traded with itself, whether or
   * not the venue says so. Two of its resting orders cannot meet, so two such fills at different
   * times are honest. Either fill may be the one that was paid.
   */
  private void withholdIfSelfTrade(Event.Fill fill, String symbol) {
    List<String> firm = settings.firmOf(fill.maker()).makers();
    boolean found =
        recent.stream()
            .anyMatch(
                other ->
                    other.side() != fill.side()
                        && other.priceNanos() == fill.priceNanos()
                        && other.symbol().equals(fill.symbol())
                        && firm.contains(other.maker())
                        && (other.tsNanos() == fill.tsNanos()
                            || !tookOffer(other)
                            || !tookOffer(fill)));
    recent.add(fill);
    for (int at = filled.size() - 1;
        found && at >= 0 && fill.tsNanos() - filled.get(at).terms.tsNanos() <= toleranceNanos;
        at--) {
      Filled each = filled.get(at);
      if (each.terms.symbol().equals(symbol)
          && each.terms.offer().priceNanos() == fill.priceNanos()
          && firm.contains(each.maker)) {
        filled.set(at, each.on(each.terms.offer().asSelfTrade()));
      }
    }
  }

  private boolean tookOffer(Event.Fill fill) {
    for (int at = filled.size() - 1;
        at >= 0 && filled.get(at).terms.tsNanos() >= fill.tsNanos();
        at--) {
      Filled each = filled.get(at);
      if (each.terms.tsNanos() == fill.tsNanos()
          && each.maker.equals(fill.maker())
          && each.terms.side() == fill.side()) {
        return true;
      }
    }
    return false;
  }

  private FillClaims claimsOf(String maker) {
    return claimsByMaker.computeIfAbsent(maker, unused -> new FillClaims());
  }

  private <E extends Event.OfOption> List<E> waiting(Class<E> kind, PaySchedule schedule) {
    return waiting.stream()
        .filter(kind::isInstance)
        .map(kind::cast)
        .filter(event -> schedule.optionOf(event.symbol()) >= 0)
        .toList();
  }

  private List<MinuteAccount> accounts(Event.OfOption event, PaySchedule schedule) {
    return makers.byName.values().stream()
        .flatMap(maker -> maker.accounts(symbol(event, schedule)).stream())
        .toList();
  }

  private static String symbol(Event.OfOption event, PaySchedule schedule) {
    return schedule.book().options().get(schedule.optionOf(event.symbol())).symbol();
  }
}
