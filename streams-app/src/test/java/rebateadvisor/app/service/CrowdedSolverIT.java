package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.advice.stream.AdviceTopology;
import rebateadvisor.app.config.Mode;
import rebateadvisor.app.eventtime.stream.LedgerTopology;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.admin.ModelAdminClient;
import rebateadvisor.app.models.catalog.Catalog;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Model;

@Tag("slow")
class CrowdedSolverIT extends BrokerTest {
  private static final int BOOKS = 500;
  private static final int MAX_POLL_MILLIS = 15_000;
  private static final String CONFIG =
      """
      stale_after_seconds: 3600
      drift: {cool_down_seconds: 0, min_loss_per_hour: 0}
      kafka: {max.poll.interval.ms: %s}
      """
          .formatted(MAX_POLL_MILLIS);

  @Test
  void adviceFlowsWhileOneSolveOutlastsThePollIntervalAnd500BooksDriftBehindIt() throws Exception {
    RunningService running = teardown.add(RunningService.start(kafka, CONFIG));
    Catalog catalog = running.service().catalog();
    TopicReader advice = read(Topics.ADVICE);
    TopicReader log = read(Topics.MODELS);
    IntStream.rangeClosed(0, BOOKS).forEach(book -> publish(SmallBooks.model(book, 200)));
    SeededDay.eventually(
        () ->
            assertThat(IntStream.rangeClosed(0, BOOKS))
                .allMatch(book -> catalog.current(SmallBooks.book(book)) != null));
    List<String> membersBefore = memberIds();

    // Hours of work for the only solver thread. It has begun once a later command has been handled.
    Model endless =
        ModelFile.parse(
            Fixtures.MODEL
                    .replace("SPY-270115", SmallBooks.book(0))
                    .replace("limit: 3", "limit: 300")
                + "numerics: {time_steps: 100000000}",
            "test");
    publish(endless);
    try (ModelAdminClient client = new ModelAdminClient(cluster)) {
      client.send(ModelCommand.setMode(SmallBooks.book(0), Mode.PINNED, "a test"));
    }
    long outlastedNanos =
        System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(MAX_POLL_MILLIS + 2_000);
    for (int book = 1; book <= BOOKS; book++) {
      sender.send(new Event.Greeks(Fixtures.nanos(0), SmallBooks.symbol(book), 0.8, null));
    }
    for (int seconds = 0; seconds <= 400; seconds += 100) {
      for (int book = 1; book <= BOOKS; book++) {
        sender.send(Fixtures.quote(seconds, SmallBooks.symbol(book), "1.00", "1.10"));
      }
    }
    SeededDay.eventually(
        () ->
            assertThat(running.get("/metrics").body())
                .contains(
                    "rebate_alerts_active{kind=\"drift\"} 500", "rebate_solve_queue_length 32.0"));
    int round = 0;
    do {
      String maker = "MM" + round++;
      for (int book : List.of(0, BOOKS)) {
        send(Fixtures.position(400, maker, SmallBooks.symbol(book), 0));
        advice.awaitNewest(
            maker + "|" + SmallBooks.symbol(book),
            has("/model", ModelVersion.of(SmallBooks.model(book, 200))));
      }
    } while (System.nanoTime() < outlastedNanos);
    // A consumer that misses the poll interval leaves its group, and comes back under another id.
    assertThat(memberIds()).hasSize(2).isEqualTo(membersBefore);

    Model newer = SmallBooks.model(0, 300);
    publish(newer);
    SeededDay.eventually(
        () ->
            assertThat(
                    log.values().stream()
                        .filter(has("/source", "drift").and(has("/action", "live")))
                        .map(entry -> entry.get("book"))
                        .distinct()
                        .count())
                .isEqualTo(BOOKS));
    advice.awaitNewest("MM0|" + SmallBooks.symbol(0), has("/model", ModelVersion.of(newer)));
    assertThat(log.values()).noneMatch(has("/model", ModelVersion.of(endless)));
  }

  private List<String> memberIds() throws InterruptedException {
    return Stream.concat(
            members(AdviceTopology.APPLICATION_ID).stream(),
            members(LedgerTopology.APPLICATION_ID).stream())
        .map(member -> member.consumerId())
        .toList();
  }
}
