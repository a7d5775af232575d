package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;

class SharedSettingsIT extends BrokerTest {
  private static final String CONFIG =
"""
models: {mode: pinned}
stale_after_seconds: 3600
partitions: 2
""";
  private static final String KEY = LedgerStatus.key("SPY-270115");

  @Test
  void anInstanceWithOlderSettingsPaysByTheNewestAndSaysSo() throws Exception {
    RunningService first =
        teardown.add(
            RunningService.start(
                kafka, CONFIG, Fixtures.tables(Fixtures.MODEL, directory.resolve("tables"))));
    send(
        Fixtures.makerQuote(0, "MM1", Fixtures.CALL, "1.05", "1.10"),
        Fixtures.quote(0, Fixtures.CALL, "1.00", "1.15"),
        Fixtures.quote(60, Fixtures.CALL, "1.00", "1.15"),
        Fixtures.quote(70, Fixtures.CALL, "1.00", "1.15"));
    read(Topics.STATUS).awaitNewest(KEY, has("/accrued_to_nanos", Fixtures.nanos(70)));

    RunningService.start(kafka, CONFIG + "ledger: {min_size: 2}").close();
    assertThat(
            read(Topics.ALERTS).awaitAny(has("/kind", "settings_differ")).get("subject").asText())
        .endsWith(":" + first.service().httpPort());
    send(
        Fixtures.quote(180, Fixtures.CALL, "1.00", "1.15"),
        Fixtures.quote(190, Fixtures.CALL, "1.00", "1.15"));
    read(Topics.STATUS).awaitNewest(KEY, has("/accrued_to_nanos", Fixtures.nanos(190)));

    assertThat(
            read(Topics.ACCRUALS).values().stream()
                .mapToDouble(accrual -> accrual.get("rebate").asDouble())
                .sum())
        .as("4 a second for the 70 s that had been paid, after which her one contract is too few")
        .isEqualTo(280);
    assertThat(
            Cli.run("settle", "--day=2023-10-23", "--dry-run", "--bootstrap=" + cluster.bootstrap())
                .out())
        .contains("No correction");
  }
}
