package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.app.ledger.past.PastRun;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.solver.market.Event;

/** Runs events through the ledger of files and through the live one, which must agree. */
final class EveryLedger {
  private EveryLedger() {}

  /**
   * The live ledger is restarted after each event of a maker and each trade, up to twenty times.
   */
  static PastRun run(ServedBook served, String config, List<Event> events, Path directory)
      throws InterruptedException {
    PastRun past = PastRun.of(served, config, "A", events::forEach);
    assertThat(
            past.stretches().stream()
                .map(Stretch::rebate)
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .doubleValue())
        .as("explained")
        .isEqualTo(past.rebate("A"));
    try (BookHarness live =
        new BookHarness(directory, "grace_seconds: 0\n" + config, served.tables().model())) {
      int restarts = 0;
      for (Event event :
          events.stream().sorted(Comparator.comparingLong(Event::tsNanos)).toList()) {
        live.send(event);
        if (!(event instanceof Event.Quote) && restarts++ < 20) {
          live.work(Integer.MAX_VALUE);
          live.restart();
        }
      }
      live.fallSilent(10);
      for (AccrualMeasure measure : List.of(AccrualMeasure.REBATE, AccrualMeasure.WITHHELD)) {
        assertThat(live.sum(accrual -> accrual.maker().equals("A")).get(measure).doubleValue())
            .as("live %s", measure)
            .isEqualTo(past.sum("A", measure));
      }
    }
    return past;
  }
}
