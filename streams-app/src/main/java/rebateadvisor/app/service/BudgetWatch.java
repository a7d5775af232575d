package rebateadvisor.app.service;

import java.time.YearMonth;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.MonthSpend;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.app.web.view.ClusterView;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Raises {@code month_over_budget} while the month of the ledgers' event time, over all books, is
 * heading past its budget.
 */
final class BudgetWatch {
  private static final Logger LOG = LoggerFactory.getLogger(BudgetWatch.class);

  /** It clears only under this share of the budget, so that it does not flap. */
  private static final double CLEARS_BELOW = 0.95;

  /** It rests this many times as long as its last reading of the month took. */
  private static final int REST = 20;

  private final Cluster cluster;
  private final ClusterView view;
  private final Supplier<LedgerSettings> inForce;
  private final InstanceAlerts alerts;
  private long nextNanos = System.nanoTime();

  BudgetWatch(
      Cluster cluster, ClusterView view, Supplier<LedgerSettings> inForce, InstanceAlerts alerts) {
    this.cluster = cluster;
    this.view = view;
    this.inForce = inForce;
    this.alerts = alerts;
  }

  void check() {
    LedgerSettings settings = inForce.get();
    long startNanos = System.nanoTime();
    long eventNanos =
        view.books().stream()
            .flatMap(book -> book.ledger().stream())
            .mapToLong(LedgerStatus::eventNanos)
            .max()
            .orElse(0);
    if (settings.pay().budgetPerMonth() == null) {
      alerts.clear(AlertKind.MONTH_OVER_BUDGET, "");
    } else if (eventNanos != 0 && startNanos - nextNanos >= 0) {
      Days days = Days.by(settings.days());
      MonthSpend spend = new MonthSpend(settings);
      try (KafkaTopicStore topics = new KafkaTopicStore(cluster)) {
        new AccrualLog(topics, Set.of(), true)
            .read(days.of(YearMonth.from(days.dayOf(eventNanos))), spend);
        spend
            .passes(1)
            .ifPresent(message -> alerts.raise(AlertKind.MONTH_OVER_BUDGET, "", message));
        if (spend.passes(CLEARS_BELOW).isEmpty()) {
          alerts.clear(AlertKind.MONTH_OVER_BUDGET, "");
        }
      } catch (KafkaException | InvalidInputException e) {
        LOG.warn("Cannot hold the month against its budget: {}", e.getMessage());
      }
      nextNanos = startNanos + REST * (System.nanoTime() - startNanos);
    }
  }
}
