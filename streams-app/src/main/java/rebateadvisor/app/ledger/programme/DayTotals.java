package rebateadvisor.app.ledger.programme;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;

/** Each maker's sums over the exchange's present day, and the alerts that go by them. */
public final class DayTotals {
  private static final StoredJson<Stored> STORED = StoredJson.of("day", Stored.class);

  private record Stored(@Nullable String day, Map<String, Tally> makers) {}

  private final BookStore store;
  private final Supplier<LedgerSettings> inForce;
  private final Alerts alerts;
  private final Map<String, Tally> byMaker = new TreeMap<>();
  private @Nullable LocalDate day;

  public DayTotals(BookStore store, Supplier<LedgerSettings> inForce, Alerts alerts) {
    this.store = store;
    this.inForce = inForce;
    this.alerts = alerts;
    Stored stored = store.read(STORED).orElse(new Stored(null, Map.of()));
    day = stored.day == null ? null : LocalDate.parse(stored.day);
    byMaker.putAll(stored.makers);
  }

  public @Nullable String day() {
    return day == null ? null : day.toString();
  }

  public Map<String, Tally> byMaker() {
    return Collections.unmodifiableMap(byMaker);
  }

  public BigDecimal spend() {
    return byMaker.values().stream()
        .map(tally -> tally.get(AccrualMeasure.REBATE))
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  public void add(Accrual accrual) {
    LocalDate date = inForce.get().days().dayOf(accrual.minute());
    if (day == null || date.isAfter(day)) {
      day = date;
      byMaker.keySet().stream()
          .filter(
              maker ->
                  !inForce.get().hasProgramme()
                      || !inForce.get().firmOf(maker).name().equals(maker))
          .forEach(maker -> alerts.clear(AlertKind.PRESENCE_AT_RISK, maker));
      byMaker.clear();
    }
    if (date.equals(day)) {
      byMaker.computeIfAbsent(accrual.maker(), maker -> new Tally()).add(accrual.tally());
    }
  }

  /** Presence is judged only for makers whose quotes are reported. */
  public void review(int options, Predicate<String> quotesReported) {
    BigDecimal budget = inForce.get().budgetPerDay();
    if (budget != null && spend().compareTo(budget) > 0) {
      alerts.raise(
          AlertKind.OVER_BUDGET,
          "",
          String.format(
              Locale.ROOT,
              "Rebates on %s have reached %.2f, over the budget of %.2f",
              day,
              spend(),
              budget));
    } else {
      alerts.clear(AlertKind.OVER_BUDGET, "");
    }
    byMaker.forEach(
        (maker, tally) -> {
          if (!inForce.get().hasProgramme() && quotesReported.test(maker)) {
            PresenceRisk.review(
                alerts,
                maker,
                String.valueOf(day),
                inForce.get().minPresence(),
                tally.get(AccrualMeasure.TWO_SIDED_SECONDS).doubleValue(),
                tally.get(AccrualMeasure.TWO_SIDED_DUE_SECONDS).doubleValue(),
                options,
                least -> "");
          }
        });
  }

  public void save() {
    store.write(STORED, new Stored(day(), byMaker));
  }

  public void forget() {
    store.remove(STORED);
  }
}
