package rebateadvisor.app.ledger.settle;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.AccrualSelection;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.ledger.past.StretchQuery;
import rebateadvisor.app.ledger.statement.AccrualLog;

/**
 * Holds a maker's stretches against her accruals, minute by minute, and keeps the exclusions that
 * her stretches do not show.
 */
public final class AccrualCheck {
  private record Minute(Instant start, String book) {}

  private final StretchQuery query;
  private final Map<Minute, BigDecimal> unexplained =
      new TreeMap<>(Comparator.comparing(Minute::start).thenComparing(Minute::book));
  private final Map<List<Object>, Accrual> exclusions = new LinkedHashMap<>();

  /** Only the query's whole minutes are checked. */
  public AccrualCheck(AccrualLog log, StretchQuery query) {
    this.query = query;
    Instant from = Instant.EPOCH.plusNanos(query.fromNanos()).truncatedTo(ChronoUnit.MINUTES);
    log.read(
        new AccrualSelection(
            new StatementPeriod(from, Instant.EPOCH.plusNanos(query.minuteEndNanos())),
            query.book(),
            query.maker(),
            query.symbol()),
        accrual -> {
          if (!accrual.byOperator()) {
            add(accrual.minute(), accrual.book(), accrual.tally().get(AccrualMeasure.REBATE));
          } else if (isWhole(accrual.minute())) {
            exclusions.merge(
                List.of(accrual.minute(), accrual.book(), accrual.symbol(), accrual.side()),
                accrual,
                AccrualCheck::sum);
          }
        });
  }

  public void explained(Stretch stretch) {
    add(
        Instant.EPOCH.plusNanos(stretch.fromNanos()).truncatedTo(ChronoUnit.MINUTES),
        stretch.book(),
        stretch.rebate().negate());
  }

  /** What operators have taken out of each minute, option and side. */
  public List<Accrual> exclusions() {
    return exclusions.values().stream()
        .filter(sum -> !sum.tally().isZero())
        .sorted(Comparator.comparing(Accrual::minute))
        .toList();
  }

  /** Empty if every minute adds up. */
  public Optional<String> warning() {
    List<Map.Entry<Minute, BigDecimal>> off =
        unexplained.entrySet().stream().filter(minute -> minute.getValue().signum() != 0).toList();
    if (off.isEmpty()) {
      return Optional.empty();
    }
    Minute first = off.get(0).getKey();
    String more = off.get(0).getValue().stripTrailingZeros().toPlainString();
    return Optional.of(
        "minutes in which the accruals differ from this: %s. The first is %s in %s, where they are %s more. Late events and busts count here at their own time; settle the day to pay by them"
            .formatted(off.size(), first.start, first.book, more));
  }

  private void add(Instant minute, String book, BigDecimal money) {
    if (isWhole(minute)) {
      unexplained.merge(new Minute(minute, book), money, BigDecimal::add);
    }
  }

  private boolean isWhole(Instant minute) {
    long startNanos = TimeUnit.SECONDS.toNanos(minute.getEpochSecond());
    return startNanos >= query.fromNanos()
        && startNanos + Accrual.LENGTH.toNanos() <= query.toNanos();
  }

  private static Accrual sum(Accrual first, Accrual second) {
    Tally both = first.tally().copy();
    both.add(second.tally());
    return second.corrected(both, second.correction(), second.origin());
  }
}
