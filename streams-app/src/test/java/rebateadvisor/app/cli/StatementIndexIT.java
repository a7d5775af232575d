package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.statement.AccrualIndexer;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.Statements;
import rebateadvisor.app.ledger.terms.TermsLog;

class StatementIndexIT extends AccrualsOnBroker {
  @Test
  void aDayIsSummedWithoutReadingTheOthersAndStillMeetsItsLateCorrections() {
    for (int day = 1; day <= 30; day++) {
      write(
          Collections.nCopies(
                  1_000, accrual("B", "A", CALL, "2023-10-%02dT14:00".formatted(day), "rebate:1"))
              .toArray(Accrual[]::new));
    }
    write(accrual("B", "A", CALL, "2023-10-10T14:00", "rebate:0.5"));
    assertThat(recordsReadFor("1000.5")).isEqualTo(30_001);

    new AccrualIndexer(cluster, new TermsLog()).update();
    write(accrual("B", "A", CALL, "2023-10-10T14:00", "rebate:0.25"));

    assertThat(recordsReadFor("1000.75")).isEqualTo(1_002);
    assertThat(figures(accounts("B", "--month=2023-10").get(0), "rebate")).isEqualTo("30000.75");

    Topics.ensure(cluster, List.of(Topics.SUMS), 3);
    new AccrualIndexer(cluster, new TermsLog()).update();
    write(accrual("B", "A", CALL, "2023-10-10T14:00", "rebate:0.125"));

    assertThat(recordsReadFor("1000.875")).isEqualTo(1);
    assertThat(figures(accounts("B", "--month=2023-10").get(0), "rebate")).isEqualTo("30000.875");
  }

  private long recordsReadFor(String rebate) {
    try (KafkaTopicStore topics = new KafkaTopicStore(cluster)) {
      AccrualLog log = new AccrualLog(topics, Set.of(), false);
      Statement statement =
          new Statements(log, ServiceConfig.defaults(), YearMonth.parse("2023-10"), null)
              .ofDay(LocalDate.parse("2023-10-10"), null, null);
      assertThat(statement.accounts().get(0).tally().get(AccrualMeasure.REBATE))
          .isEqualByComparingTo(rebate);
      return log.recordsRead();
    }
  }
}
