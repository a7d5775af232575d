package rebateadvisor.app.ledger.programme;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.Obligation;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;

/** Each firm's presence in one book over the month so far, and the alert that goes by it. */
public final class MonthPresence {
  private static final StoredJson<Stored> STORED = StoredJson.of("month", Stored.class);

  /**
   * {@code series} has the due and the two-sided seconds by firm and symbol, if the obligation
   * counts series.
   */
  private record Stored(
      String month,
      Map<String, Tally> firms,
      @Nullable Map<String, Map<String, List<Double>>> series) {}

  private final BookStore store;
  private final Supplier<LedgerSettings> inForce;
  private final Alerts alerts;
  private final Map<String, Tally> byFirm = new TreeMap<>();
  private final Map<String, Map<String, List<Double>>> bySeries = new TreeMap<>();
  private String month;

  public MonthPresence(BookStore store, Supplier<LedgerSettings> inForce, Alerts alerts) {
    this.store = store;
    this.inForce = inForce;
    this.alerts = alerts;
    Stored stored = store.read(STORED).orElse(new Stored("", Map.of(), null));
    Objects.requireNonNullElse(stored.series, Map.<String, Map<String, List<Double>>>of())
        .forEach((firm, own) -> bySeries.put(firm, new HashMap<>(own)));
    month = stored.month;
    byFirm.putAll(stored.firms);
  }

  /** Takes accruals that were written together, in the order of their minutes. */
  public void add(List<Accrual> accruals) {
    Map<String, Set<String>> seriesByFirm = new HashMap<>();
    Instant newest = Instant.EPOCH;
    for (Accrual accrual : accruals) {
      if (accrual.tally().get(AccrualMeasure.FIRM_DUE_SECONDS).signum() != 0
          || accrual.tally().get(AccrualMeasure.FIRM_TWO_SIDED_SECONDS).signum() != 0) {
        newest = accrual.minute();
        String own = YearMonth.from(inForce.get().days().dayOf(newest)).toString();
        if (own.compareTo(month) > 0) {
          byFirm.keySet().forEach(firm -> alerts.clear(AlertKind.PRESENCE_AT_RISK, firm));
          byFirm.clear();
          bySeries.clear();
          seriesByFirm.clear();
          month = own;
        }
        String firm = firmOf(accrual.maker());
        Tally sum = byFirm.computeIfAbsent(firm, unused -> new Tally());
        Stream.of(AccrualMeasure.FIRM_DUE_SECONDS, AccrualMeasure.FIRM_TWO_SIDED_SECONDS)
            .forEach(measure -> sum.add(measure, accrual.tally().get(measure)));
        seriesByFirm.computeIfAbsent(firm, unused -> new HashSet<>()).add(accrual.symbol());
        if (leastSeries() != null) {
          bySeries
              .computeIfAbsent(firm, unused -> new HashMap<>())
              .merge(
                  accrual.symbol(),
                  List.of(
                      accrual.tally().get(AccrualMeasure.FIRM_DUE_SECONDS).doubleValue(),
                      accrual.tally().get(AccrualMeasure.FIRM_TWO_SIDED_SECONDS).doubleValue()),
                  (sofar, more) -> List.of(sofar.get(0) + more.get(0), sofar.get(1) + more.get(1)));
        }
      }
    }
    Instant now = newest.plus(Accrual.LENGTH);
    seriesByFirm.forEach((firm, series) -> review(firm, series.size(), now));
  }

  /** As statements name it: a maker in no firm is not the firm whose name she has. */
  private String firmOf(String maker) {
    return !inForce.get().firmByMaker().containsKey(maker)
            && inForce.get().firmByMaker().values().stream()
                .anyMatch(firm -> firm.name().equals(maker))
        ? maker + " (maker)"
        : inForce.get().firmOf(maker).name();
  }

  private @Nullable BigDecimal leastSeries() {
    Obligation obligation = inForce.get().obligation();
    return obligation == null ? null : obligation.series();
  }

  private void review(String firm, int series, Instant now) {
    BigDecimal leastSeries = leastSeries();
    if (leastSeries != null) {
      PresenceRisk.reviewSeries(
          alerts,
          firm,
          month,
          requireNonNull(inForce.get().minPresence()),
          leastSeries.doubleValue(),
          bySeries.getOrDefault(firm, Map.of()));
      return;
    }
    Tally sum = requireNonNull(byFirm.get(firm));
    double due = sum.get(AccrualMeasure.FIRM_DUE_SECONDS).doubleValue();
    double twoSided = sum.get(AccrualMeasure.FIRM_TWO_SIDED_SECONDS).doubleValue();
    DoubleFunction<String> outlook =
        least -> {
          if (inForce.get().calendar() == null) {
            return "";
          }
          Duration open = inForce.get().days().openTimeLeft(YearMonth.parse(month), now);
          double left = (double) open.toSeconds() * series;
          double spareMinutes = (twoSided + left - least * (due + left)) / series / 60;
          return spareMinutes < 0
              ? ". It can no longer reach that in this book this month, but for any days that are"
                  + " dropped"
              : ". It can miss %s more minutes in every series of this book this month"
                  .formatted((long) (spareMinutes + 1e-9));
        };
    PresenceRisk.review(
        alerts, firm, month, inForce.get().minPresence(), twoSided, due, series, outlook);
  }

  public void save() {
    store.write(
        STORED,
        month.isEmpty() ? null : new Stored(month, byFirm, bySeries.isEmpty() ? null : bySeries));
  }

  public void forget() {
    store.remove(STORED);
  }
}
