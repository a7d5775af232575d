package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.quota.ClientQuotaAlteration;
import org.apache.kafka.common.quota.ClientQuotaEntity;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TestVenue;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.models.ChangeSource;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/** A simulated day with a change of model, from the live ledger to the invoice. */
class SettlementIT extends BrokerTest {
  private static final String CONFIG =
      TestVenue.SETTINGS.replace(
              "}\n",
              ", zone: America/New_York, firms: {\"<b>=A/B\": {makers: [OBEDIENT, BLINKS]}}}\n")
          + "models: {mode: pinned}\nstale_after_seconds: 3600\npartitions: 2\n";
  private static final String LATER_MODEL = Fixtures.payable("0.08");
  private static final String BOOK = "SPY-270115";
  private static final String DAY = "--day=2023-10-23";
  private static final double NEXT_DAY = 86_400;

  private final List<Event> sent = new ArrayList<>();
  private final List<Object> tables = new ArrayList<>();
  private Path config;
  private RunningService service;

  @BeforeEach
  void runADay() throws Exception {
    config = Files.writeString(directory.resolve("config.yaml"), CONFIG);
    ServedBook served = Fixtures.served(Fixtures.PAYABLE_MODEL, directory.resolve("first"));
    List<Event> day =
        TestVenue.events(
            served,
            1,
            900,
            TestVenue.Trick.OBEDIENT,
            TestVenue.Trick.BLINKS,
            TestVenue.Trick.PHANTOM);
    served.tables().close();
    tables.add("--tables=" + directory.resolve("first"));
    service = RunningService.start(kafka, CONFIG, directory.resolve("first"));
    teardown.add(() -> service.close());
    feed(day.stream().filter(event -> event.tsNanos() < Fixtures.nanos(450)).toList());
    sender.send(
        Topics.COMMANDS,
        BOOK,
        Json.write(
            ModelCommand.serve(
                ModelFile.parse(LATER_MODEL, "later"), ChangeSource.PUBLISH, "a test", null)));
    String from =
        read(Topics.MODELS).awaitAny(has("/source", "publish")).get("effective_from").asText();
    tables.add("--tables=" + Fixtures.tables(LATER_MODEL, directory.resolve("later")) + "@" + from);
    feed(day.stream().filter(event -> event.tsNanos() >= Fixtures.nanos(450)).toList());
  }

  @Test
  void filesSettlementAndExplanationAllAgree() throws Exception {
    assertThat(accounts(ok("statement", DAY, "--format=json")))
        .isEqualTo(fromFiles())
        .allSatisfy(account -> assertThat(account.get("models")).hasSize(2));
    assertThat(ok("settle", DAY, "--dry-run")).contains("No correction");
    assertExplained("BLINKS");

    Event.Fill busted =
        sent.stream()
            .filter(Event.Fill.class::isInstance)
            .map(Event.Fill.class::cast)
            .filter(fill -> fill.maker().equals("OBEDIENT"))
            .findFirst()
            .orElseThrow();
    feed(
        List.of(
            new Event.Bust(Fixtures.nanos(901), "OBEDIENT", busted.symbol(), busted.id(), 0),
            new Event.Fill(
                Fixtures.nanos(30),
                "BLINKS",
                Fixtures.PUT,
                Side.BID,
                Fixtures.price("1.05"),
                1,
                "LATE"),
            new Event.CancelAll(Fixtures.nanos(200.001), "OBEDIENT", BOOK),
            Fixtures.quote(910, Fixtures.CALL, "1.00", "1.10")));
    List<JsonNode> live = accounts(ok("statement", DAY, "--format=json"));
    assertThat(live).isNotEqualTo(fromFiles());
    assertThat(
            run("explain", "--maker=BLINKS", "--from=2023-10-23T09:30", "--to=2023-10-23T09:45")
                .err())
        .contains("the accruals differ");

    killASettlementHalfWay();
    assertThat(accounts(ok("statement", DAY, "--format=json"))).isEqualTo(live);
    assertThat(ok("settle", DAY)).contains("Wrote");
    assertThat(accounts(ok("statement", DAY, "--format=json"))).isEqualTo(fromFiles());
    Map<TopicPartition, Long> ends = ends(Topics.ACCRUALS, Topics.DAYS, Topics.ARCHIVE);
    assertThat(ok("settle", DAY)).contains("Nothing written");
    assertThat(ends(Topics.ACCRUALS, Topics.DAYS, Topics.ARCHIVE)).isEqualTo(ends);
    read(Topics.ACCRUALS)
        .values()
        .forEach(accrual -> assertThat(Fixtures.violations("accruals", accrual)).isEmpty());

    service.close();
    try (Admin admin = cluster.admin()) {
      admin
          .deleteRecords(
              ends(Topics.MARKET, Topics.MAKERS).entrySet().stream()
                  .collect(
                      Collectors.toMap(
                          Map.Entry::getKey, end -> RecordsToDelete.beforeOffset(end.getValue()))))
          .all()
          .get();
    }
    assertThat(run("settle", DAY).err()).contains("has lost its records");
    try (Admin admin = cluster.admin()) {
      admin.deleteTopics(Topics.INPUTS).all().get();
    }
    for (String maker : List.of("OBEDIENT", "BLINKS", "PHANTOM")) {
      assertExplained(maker);
    }
  }

  @Test
  void aClosedMonthStaysAsItWasAndTheNextPaysTheDifference() throws Exception {
    ok("exclude", BOOK, "--from=2023-10-23T13:32Z", "--to=2023-10-23T13:34Z", "--reason=Outage");
    // A maker of whom the ledger had not heard, and who quoted through the outage.
    feed(
        List.of(
            Fixtures.makerQuote(0, "LATE", Fixtures.CALL, "1.05", "1.10"),
            new Event.Position(Fixtures.nanos(1), "OBEDIENT", Fixtures.PUT, 1, true),
            Fixtures.quote(910, Fixtures.CALL, "1.00", "1.10")));
    assertThat(run("settle", DAY).err()).contains("LATE gains", "backdated");
    assertThat(
            read(Topics.ACCRUALS).records().stream()
                .map(record -> Accrual.read(record.value()))
                .filter(accrual -> accrual.minute().toString().matches(".*T13:3[23].*"))
                .collect(
                    Collectors.groupingBy(
                        Accrual::maker,
                        Collectors.reducing(
                            BigDecimal.ZERO,
                            accrual ->
                                accrual
                                    .tally()
                                    .get(AccrualMeasure.REBATE)
                                    .add(accrual.tally().eligibleSeconds()),
                            BigDecimal::add))))
        .containsOnlyKeys("OBEDIENT", "BLINKS", "PHANTOM", "LATE")
        .allSatisfy((maker, sum) -> assertThat(sum).isZero());
    assertExplained("OBEDIENT");

    String october =
        ok("statement", "--month=2023-10", "--format=csv", "--by=firm", "--config=" + config);
    assertThat(ok("close", "--month=2023-10", "--out=" + directory.resolve("invoices")))
        .contains("America/New_York");
    Map<String, String> invoices = filesIn("invoices");
    BigDecimal owed =
        rebate("--month=2023-10", "OBEDIENT").add(rebate("--month=2023-10", "BLINKS"));
    assertThat(invoices).hasSize(6);
    assertThat(invoices.values())
        .anyMatch(
            text ->
                text.contains(
                    "2023-10,<b>=A/B,total,,," + owed.setScale(2, RoundingMode.HALF_EVEN) + ","))
        .anyMatch(text -> text.contains("&lt;b&gt;=A/B</h1>"));

    BigDecimal before = rebate(DAY, "OBEDIENT");
    ok("exclude", BOOK, "--from=2023-10-23T13:40Z", "--to=2023-10-23T13:42Z", "--reason=Dispute");
    feed(
        List.of(
            new Event.Position(Fixtures.nanos(700), "OBEDIENT", Fixtures.CALL, 5, true),
            Fixtures.quote(911, Fixtures.CALL, "1.00", "1.10")));
    assertThat(ok("settle", DAY)).contains("Wrote");

    assertThat(ok("statement", "--month=2023-10", "--format=csv", "--by=firm")).isEqualTo(october);
    assertThat(rebate(DAY, "OBEDIENT")).isEqualTo(before);
    ok("close", "--month=2023-10", "--out=" + directory.resolve("again"));
    assertThat(filesIn("again")).isEqualTo(invoices);
    BigDecimal all =
        read(Topics.ACCRUALS).records().stream()
            .map(record -> Accrual.read(record.value()))
            .filter(accrual -> accrual.maker().equals("OBEDIENT"))
            .map(accrual -> accrual.tally().get(AccrualMeasure.REBATE))
            .reduce(BigDecimal.ZERO, BigDecimal::add);
    assertThat(rebate("--month=2023-11", "OBEDIENT"))
        .isNegative()
        .isEqualByComparingTo(all.subtract(before));
    ok("close", "--month=2023-11", "--out=" + directory.resolve("november"));
    assertThat(filesIn("november").values())
        .anyMatch(text -> text.contains("adjustment," + BOOK + ",OBEDIENT,-"));
    assertThat(run("close", "--month=2099-01", "--out=" + directory).err())
        .contains("only when it is over");
  }

  @Test
  @Tag("slow")
  void theNextDayStartsWhereTheSettlementEndedAndKeepsItsSettings() throws Exception {
    List<Event> next = steadyMarket(NEXT_DAY, NEXT_DAY + 130);
    next.add(0, new Event.Position(Fixtures.nanos(20_000), "OBEDIENT", Fixtures.CALL, 0, true));
    next.add(1, new Event.Position(Fixtures.nanos(20_000), "OBEDIENT", Fixtures.PUT, 0, true));
    feed(next);
    service.close();
    service = RunningService.start(kafka, CONFIG.replace("zone:", "min_size: 2, zone:"));
    feed(steadyMarket(NEXT_DAY + 140, NEXT_DAY + 300));
    BigDecimal live = rebate("--day=2023-10-24", "OBEDIENT");
    assertThat(live).isPositive();
    Cli early = run("settle", "--day=2023-10-24", "--dry-run");
    assertThat(early.out()).contains("No correction");
    assertThat(early.err()).contains("day before is not settled");

    sent.removeIf(event -> event.tsNanos() >= Fixtures.nanos(20_000));
    sent.add(new Event.Position(Fixtures.nanos(20_000), "OBEDIENT", Fixtures.CALL, 6, true));
    assertThat(run("settle", DAY, file(sent.stream().filter(Event::showsMarket).toList())).err())
        .contains("no maker's event");
    ok("settle", DAY, file(sent));
    assertThat(run("settle", DAY).err()).contains("was settled from files");
    assertThat(ok("settle", "--day=2023-10-24")).contains("OBEDIENT");

    assertThat(rebate("--day=2023-10-24", "OBEDIENT"))
        .as("she is now at her limit, outside the band")
        .isZero();
    assertThat(run("settle", "--day=2023-10-25").err()).contains("nothing to settle");
  }

  @Test
  @Tag("slow")
  void aBustOnTheNextDayAlsoComesOutOfThatMorningsPosition() throws Exception {
    feed(
        List.of(
            new Event.Fill(
                Fixtures.nanos(905),
                "MM9",
                Fixtures.CALL,
                Side.BID,
                Fixtures.price("1.05"),
                1,
                "OLD"),
            Fixtures.quote(910, Fixtures.CALL, "1.00", "1.10")));
    Path firstDay = file(sent);
    List<Event> next = steadyMarket(NEXT_DAY, NEXT_DAY + 200);
    Collections.addAll(
        next,
        new Event.Position(Fixtures.nanos(NEXT_DAY - 1), "MM9", Fixtures.CALL, 1, true),
        Fixtures.makerQuote(NEXT_DAY, "MM9", Fixtures.CALL, "1.05", "1.10"),
        new Event.Bust(Fixtures.nanos(NEXT_DAY + 100), "MM9", Fixtures.CALL, "OLD", 0));
    feed(next.stream().sorted(Comparator.comparingLong(Event::tsNanos)).toList());
    assertThat(run("settle", "--day=2023-10-24").err())
        .contains("settle its trading day before first");

    assertThat(run("settle", DAY, file(sent.stream().filter(Event::showsMarket).toList())).err())
        .contains("no maker's event");
    ok("settle", DAY, firstDay);
    assertThat(run("settle", "--day=2023-10-24").err()).isEmpty();

    assertThat(accounts(ok("statement", "--month=2023-10", "--format=json", "--config=" + config)))
        .isEqualTo(fromFiles());
  }

  private static List<Event> steadyMarket(double from, double to) {
    List<Event> events =
        new ArrayList<>(
            List.of(Fixtures.makerQuote(from, "OBEDIENT", Fixtures.CALL, "1.05", "1.10")));
    for (double second = from; second <= to; second += 10) {
      events.add(Fixtures.quote(second, Fixtures.CALL, "1.00", "1.15"));
    }
    return events;
  }

  /**
   * Sends the events, and waits until the ledger has written all that it can. They must move the
   * market's time on, as that is how the wait knows that they were taken.
   */
  private void feed(List<Event> events) {
    long lastNanos =
        events.stream().filter(Event::showsMarket).mapToLong(Event::tsNanos).max().orElseThrow();
    assertThat(sent).noneMatch(event -> event.showsMarket() && event.tsNanos() >= lastNanos);
    send(events.toArray(Event[]::new));
    sent.addAll(events);
    read(Topics.STATUS).awaitNewest(LedgerStatus.key(BOOK), has("/accrued_to_nanos", lastNanos));
  }

  /** The broker lets the transaction's records in so slowly that the kill cannot miss it. */
  private void killASettlementHalfWay() throws Exception {
    Map<TopicPartition, Long> before = ends(Topics.ACCRUALS);
    Path slow =
        Files.writeString(
            directory.resolve("slow.yaml"),
            "kafka: {batch.size: 0, max.in.flight.requests.per.connection: 1}");
    limitCorrections(100.0);
    Process settle =
        new ProcessBuilder(
                Cli.processWords(
                    List.of(),
                    "settle",
                    DAY,
                    "--bootstrap=" + cluster.bootstrap(),
                    "--config=" + slow))
            .redirectErrorStream(true)
            .redirectOutput(directory.resolve("settle.log").toFile())
            .start();
    try {
      await().atMost(TopicReader.PATIENCE).until(() -> !ends(Topics.ACCRUALS).equals(before));
      assertThat(settle.isAlive()).isTrue();
    } finally {
      settle.destroyForcibly().waitFor();
    }
    limitCorrections(null);
    // The broker would abort it after a minute; the next writer does so at once.
    try (KafkaTopicStore topics = new KafkaTopicStore(cluster.with("client.id", "next"))) {
      topics.begin().close();
    }
  }

  private void limitCorrections(Double bytesPerSecond) throws Exception {
    try (Admin admin = cluster.admin()) {
      admin
          .alterClientQuotas(
              List.of(
                  new ClientQuotaAlteration(
                      new ClientQuotaEntity(
                          Map.of(ClientQuotaEntity.CLIENT_ID, "producer-rebate-advisor-exclude")),
                      List.of(new ClientQuotaAlteration.Op("producer_byte_rate", bytesPerSecond)))))
          .all()
          .get();
    }
  }

  private void assertExplained(String maker) {
    Cli explanation =
        run(
            "explain",
            "--maker=" + maker,
            "--from=2023-10-23T09:30",
            "--to=2023-10-23T10:00",
            "--format=json");
    assertThat(explanation.err()).isEmpty();
    Map<String, BigDecimal> explained = new TreeMap<>();
    Json.read(explanation.out().getBytes(UTF_8), JsonNode.class)
        .get("stretches")
        .forEach(row -> add(explained, row));
    Map<String, BigDecimal> accrued = new TreeMap<>();
    read(Topics.ACCRUALS).records().stream()
        .filter(record -> record.key().startsWith(maker + "|"))
        .forEach(record -> add(accrued, Json.read(record.value(), JsonNode.class)));
    assertThat(explained).hasSizeGreaterThanOrEqualTo(60).isEqualTo(accrued);
  }

  private static void add(Map<String, BigDecimal> sums, JsonNode row) {
    sums.merge(
        row.get("from").asText().substring(0, 16) + row.get("symbol") + row.get("side"),
        row.get("rebate").decimalValue().stripTrailingZeros(),
        (first, second) -> first.add(second).stripTrailingZeros());
  }

  private List<JsonNode> fromFiles() throws IOException {
    Cli ledger =
        Cli.run(
            Stream.concat(
                    Stream.of("ledger", file(sent), "--config=" + config, "--format=json"),
                    tables.stream())
                .toArray());
    assertThat(ledger.exitCode()).as(ledger.err()).isZero();
    return accounts(ledger.out());
  }

  private static List<JsonNode> accounts(String json) {
    List<JsonNode> accounts = new ArrayList<>();
    Json.read(json.getBytes(UTF_8), JsonNode.class)
        .get("accounts")
        .forEach(
            account ->
                accounts.add(
                    ((ObjectNode) account)
                        .without(
                            List.of("through", "ledger_reached", "corrected", "corrections"))));
    return accounts;
  }

  private BigDecimal rebate(String period, String maker) {
    return accounts(ok("statement", period, "--format=json", "--maker=" + maker))
        .get(0)
        .get("rebate")
        .decimalValue();
  }

  private Path file(List<Event> events) throws IOException {
    return Files.write(
        Files.createTempFile(directory, "day", ".jsonl"),
        events.stream().map(event -> new String(EventJson.write(event), UTF_8)).toList());
  }

  private Map<String, String> filesIn(String folder) throws IOException {
    Map<String, String> texts = new TreeMap<>();
    try (Stream<Path> files = Files.list(directory.resolve(folder))) {
      for (Path file : files.toList()) {
        texts.put(file.getFileName().toString(), Files.readString(file));
      }
    }
    return texts;
  }

  private Map<TopicPartition, Long> ends(String... topics) {
    try (KafkaTopicStore store = new KafkaTopicStore(cluster)) {
      return Stream.of(topics)
          .flatMap(topic -> store.spans(topic).stream())
          .collect(Collectors.toMap(TopicStore.Span::partition, TopicStore.Span::to));
    }
  }

  private String ok(Object... words) {
    Cli result = run(words);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result.out();
  }

  private Cli run(Object... words) {
    return Cli.run(
        Stream.concat(Arrays.stream(words), Stream.of("--bootstrap=" + cluster.bootstrap()))
            .toArray());
  }
}
