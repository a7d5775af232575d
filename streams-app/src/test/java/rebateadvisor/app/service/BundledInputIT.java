package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

class BundledInputIT extends BrokerTest {
  @Test
  void eventsReplayedInBundlesArePaidAndSettledAsTheirFileIs() throws Exception {
    List<Event> events = new ArrayList<>();
    for (int second = 0; second <= 120; second++) {
      events.add(Fixtures.quote(second, Fixtures.CALL, "1.00", "1.15"));
      // She improves in two seconds of three, for 4 a second, until she cancels at 90.5.
      if (second <= 90) {
        events.add(
            Fixtures.makerQuote(
                second,
                "MM1",
                Fixtures.CALL,
                second % 3 == 2 ? "0.50" : "1.05",
                second % 3 == 2 ? "2.00" : "1.10"));
      }
      if (second == 90) {
        events.add(new Event.CancelAll(Fixtures.nanos(90.5), "MM1", "SPY-270115"));
      }
    }
    Path file =
        Files.write(
            directory.resolve("events.jsonl"), events.stream().map(EventJson::text).toList());
    teardown.add(
        RunningService.start(
            kafka,
            "models: {mode: pinned}",
            Fixtures.tables(Fixtures.MODEL, directory.resolve("tables"))));
    String bootstrap = "--bootstrap=" + kafka.bootstrap();

    assertThat(Cli.run("replay", file, "--bundle=50", bootstrap).out()).contains("Sent 213 events");
    read(Topics.STATUS)
        .awaitNewest(LedgerStatus.key("SPY-270115"), has("/accrued_to_nanos", Fixtures.nanos(120)));

    assertThat(read(Topics.MARKET).records()).hasSize(3);
    assertThat(Cli.run("settle", "--day=2023-10-23", bootstrap).out()).contains("No correction");
    assertThat(
            Fixtures.json(
                    Cli.run("statement", "--day=2023-10-23", "--format=json", bootstrap)
                        .out()
                        .getBytes(UTF_8))
                .at("/accounts/0/rebate")
                .asText())
        .isEqualTo("242");
  }
}
