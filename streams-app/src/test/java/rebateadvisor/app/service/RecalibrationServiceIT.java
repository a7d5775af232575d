package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.Fixtures.position;
import static rebateadvisor.app.Fixtures.quote;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.simulation.MarketSimulator;

class RecalibrationServiceIT extends BrokerTest {
  private static final String BOOK = "SPY-270115";
  private static final String KEY = "MM1|" + CALL;
  private static final String PATIENT = "stale_after_seconds: 600\n";
  private static final Model MODEL = ModelFile.parse(Fixtures.MODEL, "test");
  private static final String FIRST = ModelVersion.of(MODEL);

  private Path tables() {
    return Fixtures.tables(Fixtures.MODEL, directory.resolve("spy"));
  }

  /** A market with three times the model's fills. */
  private static MarketSimulator busierMarket() {
    List<FillRate> rates =
        MODEL.fillRates().stream()
            .map(rate -> new FillRate(3 * rate.touchPerSecond(), 3 * rate.improvePerSecond()))
            .toList();
    return new MarketSimulator(
        new Model(MODEL.book(), rates, MODEL.spreads()), 7, Fixtures.nanos(0));
  }

  private Cli models(Object... args) {
    return Cli.run(
        Stream.of(
                Stream.of("models"),
                Arrays.stream(args),
                Stream.of("--bootstrap", kafka.bootstrap()))
            .flatMap(words -> words)
            .toArray());
  }

  @Test
  void adviceGoesOnThroughAReSolveAndEachRecordIsOfOneVersion() throws Exception {
    RunningService running = teardown.add(RunningService.start(kafka, PATIENT, tables()));
    TopicReader advice = read(Topics.ADVICE);
    TopicReader log = read(Topics.MODELS);
    send(position(0, "MM1", CALL, 3));
    MarketSimulator market = busierMarket();
    AtomicInteger seconds = new AtomicInteger();
    await()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(10))
        .atMost(TopicReader.PATIENCE)
        .until(
            () -> {
              market.runUntil(Fixtures.nanos(seconds.addAndGet(15)), sender::send);
              return !running.service().catalog().current(BOOK).version().equals(FIRST);
            });
    JsonNode promoted = log.awaitAny(has("/source", "drift"));
    market.runUntil(Fixtures.nanos(seconds.addAndGet(15)), sender::send);
    advice.awaitAny(has("/model", promoted.get("model").asText()));
    assertThat(promoted.get("reason").asText()).contains("fill rate");
    assertThat(promoted.get("evidence").fieldNames())
        .toIterable()
        .contains("findings", "counts", "verdict");
    read(Topics.ALERTS).awaitAny(has("/kind", "model_promoted"));

    List<JsonNode> written = advice.values();
    Map<String, Design> designs = new HashMap<>();
    log.values()
        .forEach(
            entry ->
                designs.put(
                    entry.get("model").asText(),
                    Fixtures.design(entry.get("definition").toString())));
    List<String> versionsInTurn = new ArrayList<>();
    Instant solveStarted = Instant.parse(promoted.get("effective_from").asText());
    int answeredMeanwhile = 0;
    for (JsonNode record : written) {
      if (record.get("symbol").asText().equals(CALL) && record.get("spread_ticks").asInt() > 1) {
        String version = record.get("model").asText();
        if (versionsInTurn.isEmpty()
            || !versionsInTurn.get(versionsInTurn.size() - 1).equals(version)) {
          versionsInTurn.add(version);
        }
        answeredMeanwhile +=
            version.equals(FIRST) && Instant.parse(record.get("ts").asText()).isAfter(solveStarted)
                ? 1
                : 0;
        Design design = designs.get(version);
        for (Side side : Side.values()) {
          RebateRow row =
              design.row(
                  new Cell(0, side, record.get("spread_ticks").asInt()),
                  design.grid().place(new double[] {3, 0}).node());
          assertThat(record.at("/" + side.label() + "/lub").asDouble()).isEqualTo(row.lub());
          assertThat(record.at("/" + side.label() + "/touch_rebate").asDouble())
              .isEqualTo(row.touchRebate());
        }
      }
    }
    assertThat(versionsInTurn)
        .startsWith(FIRST, promoted.get("model").asText())
        .doesNotHaveDuplicates();
    assertThat(answeredMeanwhile).isPositive();
    assertThat(running.get("/metrics").body()).contains("rebate_events_late_total 0.0");
  }

  @Test
  void approvalRestartAndRollback() throws Exception {
    Path tables = tables();
    String config = PATIENT + "drift: {approval_above_per_hour: 0.000001}";
    MarketSimulator market = busierMarket();
    TopicReader advice;
    try (RunningService first = RunningService.start(kafka, config, tables)) {
      advice = read(Topics.ADVICE);
      send(position(0, "MM1", CALL, 3));
      market.runUntil(Fixtures.nanos(700), sender::send);
      read(Topics.ALERTS).awaitAny(has("/kind", "drift"));
    }
    // Too little evidence came on either side of the restart, so the counts must have survived it.
    String proposed;
    try (RunningService second = RunningService.start(kafka, config, tables)) {
      market.runUntil(Fixtures.nanos(1400), sender::send);
      proposed = read(Topics.MODELS).awaitAny(has("/action", "proposed")).get("model").asText();
      assertThat(advice.values()).allMatch(has("/model", FIRST));
      assertThat(models("list").out())
          .containsPattern(BOOK + " +" + FIRST + " +automatic .* " + proposed);
      assertThat(models("diff", BOOK).out())
          .contains(CALL + " fill_rates bid improve, 2 ticks", "largest MFR")
          .doesNotContain("horizon");
      assertThat(models("approve", BOOK, FIRST).err())
          .contains("not what book " + BOOK + " now proposes");
      assertThat(models("approve", BOOK, proposed.substring(0, 6)).out()).contains(proposed);
      advice.awaitNewest(KEY, has("/model", proposed));
    }
    try (RunningService third = RunningService.start(kafka, config, tables)) {
      assertThat(third.service().catalog().current(BOOK).version()).isEqualTo(proposed);
      assertThat(ModelVersion.of(ModelFile.parse(models("show", BOOK).out(), "shown")))
          .isEqualTo(proposed);
      assertThat(models("rollback", BOOK, "--reason", "a test").out()).contains(FIRST, "propose");
      advice.awaitNewest(KEY, has("/model", FIRST));
      assertThat(models("rollback", BOOK).err()).contains("has no model before");
      assertThat(models("list", BOOK).out()).contains("Approved by", "a test");
      await().atMost(TopicReader.PATIENCE).until(() -> !holds(third.state().tables(), proposed));
    }
    String changed = Fixtures.MODEL.replace("limit: 3", "limit: 4");
    teardown.add(
        RunningService.start(
            kafka, config, Fixtures.tables(changed, directory.resolve("changed"))));
    String changedVersion = ModelVersion.of(ModelFile.parse(changed, "test"));
    advice.awaitNewest(KEY, has("/model", changedVersion));
    read(Topics.MODELS).awaitNewest(BOOK, has("/model", changedVersion));
  }

  @Test
  void booksComeAndGoOnEveryInstanceAndABadModelChangesNothing() throws Exception {
    List<RunningService> instances =
        List.of(
            teardown.add(RunningService.start(kafka, PATIENT)),
            teardown.add(RunningService.start(kafka, PATIENT)));
    TopicReader advice = read(Topics.ADVICE);
    assertThat(publish(Fixtures.MODEL).out()).contains(FIRST);
    await()
        .atMost(TopicReader.PATIENCE)
        .until(
            () ->
                instances.stream()
                    .allMatch(instance -> instance.service().catalog().current(BOOK) != null));
    send(position(0, "MM1", CALL, 3), quote(0, CALL, "1.00", "1.15"));
    advice.awaitNewest(KEY, has("/status", "ok"));
    awaitOnEach(instances, "/api/makers", "\"maker\":\"MM1\",\"delta\":1.5");
    awaitOnEach(instances, "/api/curve?book=" + BOOK, "\"maker\":\"MM1\"");

    Cli unverified =
        publish(
            Fixtures.MODEL
                .replace("0.02]}\nspread", "0.02], margin: 0}\nspread")
                .replace(
                    "[0.1, 0.05, 0.02], improve: [0.5, 0.3, 0.2]",
                    "[0, 0, 0], improve: [0, 0, 0]"));
    assertThat(unverified.exitCode()).isEqualTo(2);
    assertThat(unverified.err()).contains("fails verification");
    assertThat(publish(Fixtures.MODEL.replace(BOOK, "AGAIN")).err())
        .contains("a symbol must be in one book only");
    assertThat(models("mode", BOOK, "pinned").out()).contains(FIRST, "pinned");

    busierMarket().runUntil(Fixtures.nanos(1500), sender::send);
    read(Topics.ALERTS).awaitAny(has("/kind", "drift"));
    awaitOnEach(instances, "/api/alerts", "\"kind\":\"drift\"");
    assertThat(models("retire", BOOK).exitCode()).isZero();
    awaitOnEach(instances, "/api/books", "\"state\":\"retired\"");
    advice.awaitNewest(KEY, has("/status", "retired"));
    assertThat(read(Topics.MODELS).values())
        .map(entry -> entry.get("action").asText())
        .containsExactly("live", "mode", "retired");
    await()
        .atMost(TopicReader.PATIENCE)
        .until(
            () ->
                instances.stream().noneMatch(instance -> holds(instance.state().tables(), FIRST)));
  }

  private Cli publish(String yaml) throws IOException {
    return models("publish", Files.writeString(directory.resolve("published.yaml"), yaml));
  }

  private static boolean holds(Path tables, String version) {
    try (Stream<Path> books = Files.list(tables)) {
      return books.anyMatch(book -> Files.exists(book.resolve(version)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void awaitOnEach(List<RunningService> instances, String path, String text) {
    for (RunningService instance : instances) {
      await()
          .atMost(TopicReader.PATIENCE)
          .untilAsserted(() -> assertThat(instance.get(path).body()).contains(text));
    }
  }
}
