package rebateadvisor.app.service;

import java.time.Instant;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.LinkedBlockingQueue;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.config.Firm;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.web.ServiceView;

/**
 * Puts each alert that has evidence into its firm's case. Every instance does, and the log drops
 * the repeats.
 */
final class CaseFiler {
  private static final int MAX_WAITING = 100_000;

  private final Queue<Alert> waiting = new LinkedBlockingQueue<>(MAX_WAITING);
  private final ServiceView service;

  CaseFiler(ServiceView service) {
    this.service = service;
  }

  /** Any thread may call it. */
  void offer(Alert alert) {
    if (alert.state() == Alert.State.RAISED && alert.evidence() != null) {
      waiting.offer(alert);
    }
  }

  /** An alert is sent until the log has it. */
  void file(String instance) {
    Set<String> sent = new HashSet<>();
    if (waiting.isEmpty()) {
      service.cluster().standingAlerts().forEach(this::offer);
    }
    waiting.removeIf(
        alert -> {
          Firm firm = service.inForce().get().firmOf(alert.subject());
          TermsEntry.CaseAlert entry =
              new TermsEntry.CaseAlert(
                  Instant.now().toString(), instance, firm.name(), firm.makers(), alert);
          boolean wanted = service.cases().wants(entry);
          if (wanted && sent.add(alert.key())) {
            service.append().accept(entry);
          }
          return !wanted;
        });
  }
}
