package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.service.SeededDay.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.LotFixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.formats.FormatFiles;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.cases.Cases;
import rebateadvisor.app.ledger.statement.LedgerRecords;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.terms.TermsEntry.CaseAction;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.app.models.ChangeSource;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.topic.ModelTopics;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * A simulated October of six firms that settles itself through two kills, and the loss of its
 * cluster in the middle of a day.
 */
@Tag("slow")
class UnattendedMonthIT {
  private static final String BOOK = "SPY-270115";
  private static final int SESSION_SECONDS = 150;
  private static final String CONFIG =
      """
      partitions: 2
      stale_after_seconds: 3600
      models: {mode: pinned}
      ledger:
        zone: America/New_York
        positions: fills
        share: size
        settle_after_minutes: 60
        invoice: {issuer: A simulated exchange, currency: USD}
        firms: {F1: {makers: [M1]}, F2: {makers: [M2]}, F3: {makers: [M3]}, F4: {makers: [M4]}, F5: {makers: [M5]}, F6: {makers: [M6]}}
      """;
  private static final String FIRST_MODEL =
      LotFixtures.PER_SECOND.replace(
          "target_rate: [0, 0.001, 0.001], constant: true", "payable: true");

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path directory;

  private final Teardown teardown = new Teardown();
  private final List<Event> sent = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(24);
  private final List<String> tables = new ArrayList<>();
  private EmbeddedKafka kafka;
  private Cluster cluster;
  private long sentMillis;

  @AfterEach
  void stop() {
    teardown.close();
  }

  @Test
  void theMonthNeedsNoCommandAndOutlivesItsCluster() throws Exception {
    Path first = Fixtures.tables(FIRST_MODEL, directory.resolve("first"));
    tables.add("--tables=" + first);
    startCluster("old");
    ServeProcess[] instances = {serve("a", first), serve("b", first)};
    eventually(() -> assertThat(instances[0].get("/api/books")).contains(BOOK));
    instances[1].get("/health");

    List<Event> late = List.of();
    for (int date = 2; date <= 31; date++) {
      if (date % 7 >= 2) {
        send(session(date, 0, SESSION_SECONDS));
        awaitLedgerAt(date, 60);
        send(late);
        late =
            List.of(
                LotFixtures.fill(open(date) + 100.5, "M" + (1 + date % 6), 10),
                LotFixtures.bust(open(date) + 140, "M1", open(date) + 31, 0));
      }
      if (date == 10 || date == 24) {
        int killed = date == 10 ? 0 : 1;
        instances[killed].kill();
        instances[killed] = serve(date == 10 ? "a" : "b", first);
      } else if (date == 13) {
        run("backup", "--out=" + directory.resolve("backup"));
        changeModel(instances[1]);
      } else if (date == 17) {
        log(
            CaseAction.of("ann", CaseAction.Kind.OPEN, "F3", "A suspicion", List.of("M3")),
            CaseAction.of("ann", CaseAction.Kind.HOLD, "1", "A suspicion", List.of()));
      }
    }
    send(session(32, 0, 100));
    send(late);
    eventually(
        () ->
            assertThat(run("settle", "--through=2023-10-31", "--dry-run"))
                .contains("Nothing to do"));
    eventually(
        () -> assertThat(instances[0].get("/metrics")).contains("rebate_settlements_overdue 0"));
    assertThat(run("terms", "trail").lines().filter(line -> line.contains("Settled 2023-10")))
        .hasSizeGreaterThanOrEqualTo(22)
        .allMatch(line -> line.contains("the service"));

    String closed = run("close", "--month=2023-10", "--out=" + directory.resolve("invoices"));
    assertThat(closed).contains("Case 1, about F3, is open").doesNotContain("Settled");
    Map<String, BigDecimal> fromFiles = fromFiles("2023-10");
    assertThat(fromFiles)
        .hasSize(6)
        .allSatisfy(
            (maker, money) -> {
              String total = money.setScale(2, RoundingMode.HALF_EVEN).toPlainString();
              assertThat(money).isGreaterThan(BigDecimal.ONE);
              assertThat(directory.resolve("invoices/2023-10-F" + maker.charAt(1) + ".csv"))
                  .content()
                  .contains(maker.equals("M3") ? "held,,,-" + total : "total,,," + total)
                  .doesNotContain("suspicion");
            });

    run(
        "exclude",
        BOOK,
        "--from=2023-10-02T13:30Z",
        "--to=2023-10-02T13:31Z",
        "--reason=An outage");
    run("adjust", "--firm=F2", "--amount=12.50", "--reason=A dispute");
    awaitLedgerAt(32, 100);
    List<String> before = records("before");
    run("backup", "--out=" + directory.resolve("backup"));
    assertThat(run("backup", "--out=" + directory.resolve("backup")))
        .contains("Saved 0 new records");
    assertThat(attempt("restore", directory.resolve("backup")).err())
        .contains("already has accruals");
    if (System.getProperty("formats.to") != null) {
      run("backup", "--out=" + FormatFiles.destination().resolve("backup"));
    }
    teardown.close();

    startCluster("new");
    ServeProcess restored = serve("c", first);
    eventually(() -> assertThat(restored.get("/api/books")).contains(BOOK));
    aDamagedBackupIsRefused();
    run("restore", directory.resolve("backup"));
    assertThat(attempt("settle", "--day=2023-10-16").err())
        .contains("the restored topics have the events only from 2023-11-01");
    assertThat(records("after")).isEqualTo(before);
    assertThat(attempt("backup", "--out=" + directory.resolve("backup")).err())
        .contains("another cluster");
    eventually(
        () ->
            assertThat(
                    Fixtures.json(restored.get("/api/makers").getBytes(UTF_8))
                        .findValuesAsText("delta"))
                .hasSize(6));

    send(session(32, 101, SESSION_SECONDS));
    send(session(33, 0, SESSION_SECONDS));
    Map<String, BigDecimal> nextDay = fromFiles("2023-11-02");
    eventually(
        () ->
            assertThat(rebates("--day=2023-11-02"))
                .as("live, from the restored positions")
                .isEqualTo(nextDay));
    assertThat(rebates("--day=2023-11-01")).isEqualTo(fromFiles("2023-11-01"));

    // A day whose events are only in the archive is settled again.
    send(List.of(LotFixtures.fill(open(30) + 50.5, "M5", 20)));
    eventually(() -> assertThat(rebates("--day=2023-11-01")).isEqualTo(fromFiles("2023-11-01")));
    assertThat(records("later").get(0)).isEqualTo(before.get(0));
  }

  /** The sample is this test's own backup. To write a new one, give -Dformats.to=DIRECTORY. */
  @Test
  void aStoredBackupIsRestoredBeforeTheServiceStarts() throws Exception {
    startCluster("new");
    run("restore", Path.of("src/test/resources/formats/3/backup"));
    assertThat(run("close", "--month=2023-10", "--out=" + directory))
        .containsPattern("F1 +3.47 ")
        .containsPattern("F3 +0.00 .* 11.49");
    assertThat(run("statement", "--month=2023-11")).containsPattern("F2 +manual +12.50");
    Map<String, BigDecimal> saved = rebates("--day=2023-11-01");

    ServeProcess service = serve("a", Fixtures.tables(FIRST_MODEL, directory.resolve("first")));
    service.get("/health");
    send(List.of(Fixtures.quote(open(32) + 100.000001, CALL, "1.00", "1.15")));
    eventually(() -> assertThat(service.get("/api/books")).contains("13:31:40.000001Z\",\"day"));
    rebates("--day=2023-11-01")
        .forEach(
            (maker, money) ->
                assertThat(money).isCloseTo(saved.get(maker), within(new BigDecimal("1e-6"))));
  }

  private void aDamagedBackupIsRefused() throws IOException {
    try (Stream<Path> files = Files.list(directory.resolve("backup"))) {
      for (Path file : files.filter(each -> !each.endsWith("lock")).toList()) {
        byte[] whole = Files.readAllBytes(file);
        Files.write(file, Arrays.copyOf(whole, whole.length - 3));
        assertThat(attempt("restore", directory.resolve("backup")).err())
            .contains(file.getFileName().toString(), "damaged");
        Files.write(file, whole);
      }
    }
  }

  /** Statements, invoices, explanations and cases. */
  private List<String> records(String name) throws IOException {
    List<String> all =
        new ArrayList<>(
            List.of(
                run("statement", "--month=2023-10", "--by=firm", "--format=json"),
                run("statement", "--month=2023-11", "--by=firm", "--format=json")));
    all.add(run("close", "--month=2023-10", "--out=" + directory.resolve(name)));
    for (String file : List.of("F1.csv", "F2.html", "F3.csv")) {
      all.add(Files.readString(directory.resolve(name).resolve("2023-10-" + file)));
    }
    for (String day : List.of("10-02", "10-16", "10-31", "11-01")) {
      all.add(
          run(
              "explain",
              "--maker=M1",
              "--from=2023-%sT13:30Z".formatted(day),
              "--to=2023-%sT13:33Z".formatted(day),
              "--format=csv"));
    }
    try (KafkaTopicStore topics = new KafkaTopicStore(cluster)) {
      all.add(new Cases(LedgerTopics.readTerms(topics, Instant.EPOCH)).all().toString());
    }
    return all;
  }

  private static int open(int dayOfOctober) {
    return (dayOfOctober - 23) * 86_400;
  }

  /**
   * Firm n shows n lots on each side, and is filled now and then. M1's first fill is always at 31
   * s.
   */
  private List<Event> session(int date, int fromSecond, int toSecond) {
    List<Event> events = new ArrayList<>();
    for (int second = fromSecond; second <= toSecond; second++) {
      int at = open(date) + second;
      if (second % 10 == 0) {
        events.add(Fixtures.quote(at, CALL, "1.00", "1.15"));
      }
      for (int firm = 1; firm <= 6 && second % 50 == 0; firm++) {
        events.add(
            new Event.MakerQuote(
                Fixtures.nanos(at),
                "M" + firm,
                CALL,
                Fixtures.price("1.05"),
                10 * firm,
                Fixtures.price("1.10"),
                10 * firm));
      }
      if (second == 31) {
        events.add(LotFixtures.fill(at, "M1", 10));
      } else if (second == 98 || random.nextInt(150) == 0) {
        events.add(
            new Event.Fill(
                Fixtures.nanos(at),
                "M" + (1 + random.nextInt(6)),
                CALL,
                Side.ASK,
                Fixtures.price("1.10"),
                10,
                "S" + at));
      }
    }
    return events;
  }

  private void changeModel(ServeProcess instance) throws Exception {
    String next = FIRST_MODEL.replace("0.002, 0.002, 0.002", "0.02, 0.02, 0.02");
    try (EventSender sender = new EventSender(cluster)) {
      sender.send(
          ModelTopics.COMMANDS,
          ModelCommand.serve(
              ModelFile.parse(next, "test"), ChangeSource.PUBLISH, "A new model", null));
    }
    try (TopicReader models = new TopicReader(cluster, Topics.MODELS)) {
      tables.add(
          "--tables="
              + Fixtures.tables(next, directory.resolve("next"))
              + "@"
              + models
                  .awaitAny(BrokerTest.has("/source", "publish"))
                  .get("effective_from")
                  .asText());
    }
    instance.get("/health");
  }

  /** By maker, what {@code ledger} works out for the minutes that start so. */
  private Map<String, BigDecimal> fromFiles(String period) throws IOException {
    Path accruals = directory.resolve("accruals.jsonl");
    List<Object> words =
        new ArrayList<>(
            List.of(
                "ledger",
                Files.write(
                    directory.resolve("events.jsonl"), sent.stream().map(EventJson::text).toList()),
                "--config=" + directory.resolve("a/config.yaml"),
                "--accruals=" + accruals));
    words.addAll(tables);
    Cli ledger = Cli.run(words.toArray());
    assertThat(ledger.exitCode()).as(ledger.err()).isZero();
    Map<String, BigDecimal> sums = new TreeMap<>();
    Files.readAllLines(accruals).stream()
        .map(line -> Accrual.read(line.getBytes(UTF_8)))
        .filter(accrual -> accrual.minute().toString().startsWith(period))
        .forEach(
            accrual ->
                sums.merge(
                    accrual.maker(),
                    accrual.tally().get(AccrualMeasure.REBATE),
                    (one, other) -> one.add(other).stripTrailingZeros()));
    return sums;
  }

  private Map<String, BigDecimal> rebates(String period) {
    Map<String, BigDecimal> sums = new TreeMap<>();
    Json.read(run("statement", period, "--format=json").getBytes(UTF_8), JsonNode.class)
        .get("accounts")
        .forEach(
            row ->
                sums.put(
                    row.get("maker").asText(),
                    row.get("rebate").decimalValue().stripTrailingZeros()));
    return sums;
  }

  private void awaitLedgerAt(int date, int second) {
    try (KafkaTopicStore topics = new KafkaTopicStore(cluster)) {
      eventually(
          () ->
              assertThat(LedgerRecords.read(topics).ledgers().values())
                  .anyMatch(
                      status -> status.accruedToNanos() >= Fixtures.nanos(open(date) + second)));
    }
  }

  private void startCluster(String name) throws Exception {
    kafka = teardown.add(EmbeddedKafka.start(0, directory.resolve(name)));
    cluster = new Cluster(kafka.bootstrap(), Map.of());
    try (Admin admin = cluster.admin()) {
      admin
          .createTopics(
              Topics.INPUTS.stream()
                  .map(
                      topic ->
                          new NewTopic(topic, 2, (short) 1).configs(Map.of("retention.ms", "-1")))
                  .toList())
          .all()
          .get();
    }
  }

  private ServeProcess serve(String name, Path model) throws IOException {
    return teardown.add(
        ServeProcess.start(
            Cli.processWords(List.of()),
            "--bootstrap=" + kafka.bootstrap(),
            CONFIG,
            directory.resolve(name),
            "--tables=" + model));
  }

  private void send(List<Event> events) {
    try (EventSender sender = new EventSender(cluster)) {
      // Stamped as a live feed would be, so that a backup can leave out the days that are archived.
      // The market's events come in bundles.
      List<String> bundle = new ArrayList<>();
      for (Event event : events) {
        sentMillis = Math.max(sentMillis, event.tsNanos() / 1_000_000);
        if (event instanceof Event.OfMaker) {
          sender.send(
              new ProducerRecord<>(Topics.MAKERS, null, sentMillis, CALL, EventJson.write(event)));
        } else if (bundle.add(EventJson.text(event)) && bundle.size() == 7) {
          sendBundle(sender, bundle);
        }
      }
      sendBundle(sender, bundle);
    }
    sent.addAll(events);
  }

  private void sendBundle(EventSender sender, List<String> lines) {
    if (!lines.isEmpty()) {
      sender.send(
          new ProducerRecord<>(
              Topics.MARKET, null, sentMillis, CALL, String.join("\n", lines).getBytes(UTF_8)));
      lines.clear();
    }
  }

  private void log(TermsEntry... entries) {
    try (EventSender sender = new EventSender(cluster)) {
      Stream.of(entries).map(LedgerTopics::record).forEach(sender::send);
    }
  }

  private Cli attempt(Object... words) {
    return Cli.run(
        Stream.concat(Stream.of(words), Stream.of("--bootstrap=" + kafka.bootstrap())).toArray());
  }

  private String run(Object... words) {
    Cli result = attempt(words);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result.out();
  }
}
