package rebateadvisor.app.ledger.past;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Explaining;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.app.models.ModelPeriod;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.solver.market.Event;

/** What the ledger's rules make of some events, by maker. */
public record PastRun(List<Accrual> accruals, List<Alert> raised, List<Stretch> stretches) {
  public static PastRun of(
      ServedBook served, String config, String explained, Consumer<Consumer<Event>> events) {
    PastRun run = new PastRun(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    ServiceConfig settings = ServiceConfig.parse(config);
    List<ModelPeriod> periods = List.of(new ModelPeriod(served.version(), 0));
    try (Spool spool = new Spool()) {
      BookEvents recorded = new BookEvents(spool, 0);
      events.accept(event -> recorded.add(PackedEvent.of(event)));
      new LedgerRun(
              RunTerms.of(served.book().name(), settings, periods, recorded.lastMarketNanos()),
              settings,
              new PastTables(periods, (version, from) -> PaySchedule.of(served.tables())),
              run.accruals::add,
              alert -> {
                if (alert.state() == Alert.State.RAISED) {
                  run.raised.add(alert);
                }
              },
              new Explaining(explained, run.stretches::addAll, trade -> {}))
          .over(recorded);
    }
    return run;
  }

  public double sum(String maker, AccrualMeasure measure) {
    return accruals.stream()
        .filter(accrual -> accrual.maker().equals(maker))
        .map(accrual -> accrual.tally().get(measure))
        .reduce(BigDecimal.ZERO, BigDecimal::add)
        .doubleValue();
  }

  public double rebate(String maker) {
    return sum(maker, AccrualMeasure.REBATE);
  }

  public List<String> alerts(String maker) {
    return raised.stream()
        .filter(alert -> alert.subject().equals(maker))
        .map(alert -> alert.kind().label())
        .distinct()
        .toList();
  }
}
