package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TestVenue;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.advice.BookSnapshot;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/** Series that are listed and expire while the service runs, with no operator. */
class ListingsIT extends BrokerTest {
  private static final String BOOK = "SPY-270115";
  private static final String CONFIG =
"""
models: {mode: pinned, listing_window_seconds: 2}
stale_after_seconds: 3600
partitions: 2
""";
  private static final String NEW = "콜 600";

  private RunningService service;

  private Path start(String config, String model) throws IOException {
    Path tables = Fixtures.tables(model, directory.resolve("tables"));
    service = RunningService.start(kafka, config, tables);
    teardown.add(() -> service.close());
    read(Topics.MODELS).awaitAny(has("/action", "live"));
    return tables;
  }

  @Test
  void eventsThatComeBeforeTheirListingAreAdvisedAndPaidOnce() throws Exception {
    Path tables = start(CONFIG, Fixtures.MODEL);
    List<Event> events =
        new ArrayList<>(
            List.of(
                Fixtures.position(9, "MM1", NEW, 5),
                Fixtures.makerQuote(10, "MM1", NEW, "1.05", "1.10"),
                new Event.Position(Fixtures.nanos(10), "MM1", NEW, 0, true),
                new Event.Fill(
                    Fixtures.nanos(11), "MM1", NEW, Side.BID, Fixtures.price("1.05"), 1, null),
                Fixtures.quote(10, NEW, "1.00", "1.15"),
                Fixtures.quote(10, Fixtures.CALL, "1.00", "1.15")));
    send(events.toArray(Event[]::new));
    await()
        .atMost(TopicReader.PATIENCE)
        .until(() -> service.get("/metrics").body().contains("rebate_events_skipped_total 5"));
    events.add(new Event.Listing(Fixtures.nanos(10), BOOK, NEW, 0.45, null));
    send(events.get(events.size() - 1));

    JsonNode advice = read(Topics.ADVICE).awaitNewest("MM1|" + NEW, has("/status", "ok"));
    assertThat(advice.get("flags").toString())
        .contains("borrowed_rates")
        .doesNotContain("approximate");
    assertThat(Fixtures.violations("advice", advice)).isEmpty();
    events.add(Fixtures.quote(70, NEW, "1.00", "1.15"));
    send(events.get(events.size() - 1));
    awaitLedger(70);

    JsonNode account =
        accounts("statement", "--day=2023-10-23", "--bootstrap=" + cluster.bootstrap()).get(0);
    assertThat(account.get("rebate").asDouble())
        .as("0.02 × 100 on two sides for a minute")
        .isEqualTo(240);
    assertThat(account.get("fills").asInt()).isOne();
    assertThat(
            accounts(
                "ledger", file("day", events), "--tables=" + tables, "--config=" + config(CONFIG)))
        .containsExactly(account);
    read(Topics.MODELS)
        .values()
        .forEach(entry -> assertThat(Fixtures.violations("models", entry)).isEmpty());
  }

  @Test
  void aBooksEventsFromBeforeItIsPublishedArePaidButNotAgainUnderAnotherName() throws Exception {
    start(CONFIG, Fixtures.OTHER_MODEL);
    send(
        Fixtures.position(0, "MM1", Fixtures.CALL, 0),
        Fixtures.makerQuote(0, "MM1", Fixtures.CALL, "1.05", "1.10"),
        Fixtures.quote(0, Fixtures.CALL, "1.00", "1.15"),
        Fixtures.quote(180, Fixtures.CALL, "1.00", "1.15"));
    await()
        .atMost(TopicReader.PATIENCE)
        .until(() -> service.get("/metrics").body().contains("rebate_events_skipped_total 4"));

    ok(
        "models",
        "publish",
        Files.writeString(directory.resolve("model.yaml"), Fixtures.MODEL),
        "--bootstrap=" + cluster.bootstrap());
    read(Topics.ADVICE).awaitNewest("MM1|" + Fixtures.CALL, has("/status", "ok"));
    awaitLedger(180);
    assertThat(paid()).isEqualTo(720);

    ok("models", "retire", BOOK, "--bootstrap=" + cluster.bootstrap());
    await().atMost(TopicReader.PATIENCE).until(() -> service.service().catalog().isRetired(BOOK));
    send(
        Fixtures.makerQuote(200, "MM1", Fixtures.CALL, "1.05", "1.10"),
        Fixtures.quote(200, Fixtures.CALL, "1.00", "1.15"),
        Fixtures.quote(210, Fixtures.CALL, "1.00", "1.15"));
    ok(
        "models",
        "publish",
        Files.writeString(directory.resolve("model.yaml"), Fixtures.MODEL.replace(BOOK, "RENAMED")),
        "--bootstrap=" + cluster.bootstrap());
    read(Topics.STATUS)
        .awaitNewest(LedgerStatus.key("RENAMED"), has("/accrued_to_nanos", Fixtures.nanos(210)));
    assertThat(paid()).isEqualTo(760);
    assertThat(ok("settle", "--day=2023-10-23", "--dry-run", "--bootstrap=" + cluster.bootstrap()))
        .contains("No correction");
  }

  @Test
  void parkedEventsOutliveARestartAndACancelAllEndsAParkedQuote() throws Exception {
    start(CONFIG + "feed_includes_makers: true", Fixtures.MODEL);
    send(
        Fixtures.position(10, "MM1", NEW, 0),
        Fixtures.makerQuote(10, "MM1", NEW, "1.05", "1.10"),
        new Event.CancelAll(Fixtures.nanos(40), "MM1", null),
        Fixtures.quote(10, NEW, "1.00", "1.15"),
        Fixtures.quote(10, Fixtures.CALL, "1.00", "1.15"));
    // The input is committed with its progress, so no router reads it a second time.
    awaitLedger(10);
    read(Topics.STATUS).awaitNewest(BookSnapshot.key(BOOK), snapshot -> true);
    service.close();
    service = RunningService.start(kafka, CONFIG + "feed_includes_makers: true");

    send(new Event.Listing(Fixtures.nanos(10), BOOK, NEW, 0.45, null));
    read(Topics.ADVICE).awaitNewest("MM1|" + NEW, has("/status", "ok"));
    send(Fixtures.quote(70, Fixtures.CALL, "1.00", "1.15"));
    awaitLedger(70);

    assertThat(paid()).as("4 a second until the cancel").isEqualTo(120);
    assertThat(ok("settle", "--day=2023-10-23", "--dry-run", "--bootstrap=" + cluster.bootstrap()))
        .contains("No correction");
  }

  @Test
  void aMorningsListingsCostOneSolveAndABadOneStopsNoOther() throws Exception {
    start(CONFIG, Fixtures.MODEL);
    send(
        Stream.concat(
                IntStream.range(0, 200)
                    .mapToObj(
                        number ->
                            new Event.Listing(
                                Fixtures.nanos(-3_600 + 15 * number),
                                BOOK,
                                "SERIES " + number,
                                (number % 4 + 1) * (number < 100 ? 0.25 : -0.25),
                                null)),
                Stream.of(
                    new Event.Listing(Fixtures.nanos(-600), BOOK, "SPY200117C00300000", 0.5, null),
                    new Event.Listing(Fixtures.nanos(-600), BOOK, Fixtures.CALL, 0.9, null)))
            .toArray(Event[]::new));

    JsonNode live =
        read(Topics.MODELS).awaitAny(has("/action", "live").and(has("/source", "listing")));
    assertThat(live.at("/definition/options")).hasSize(202);
    assertThat(live.at("/definition/numerics/method").asText()).isEqualTo("averaged");
    assertThat(
            read(Topics.ALERTS).awaitAny(has("/kind", "listing_refused")).get("message").asText())
        .contains("1 listed series", "SPY200117C00300000: it expired");
    send(
        Fixtures.position(0, "MM1", "SERIES 7", 0),
        Fixtures.makerQuote(0, "MM1", "SERIES 7", "1.05", "1.10"),
        Fixtures.quote(0, "SERIES 7", "1.00", "1.15"),
        Fixtures.quote(10, "SERIES 7", "1.00", "1.15"),
        Fixtures.quote(30, "SERIES 7", "1.00", "1.15"));
    awaitLedger(30);

    assertThat(paid()).isEqualTo(120);
    assertThat(service.get("/metrics").body())
        .as("the first model's, and one more")
        .contains("rebate_solve_seconds_count 2\n");
  }

  @Test
  void aLateListingIsPaidFromItsOwnTimeOnceSettledAndOneForTomorrowEndsNothing() throws Exception {
    start(CONFIG, Fixtures.MODEL);
    send(
        Fixtures.makerQuote(10, "MM1", NEW, "1.05", "1.10"),
        Fixtures.quote(10, NEW, "1.00", "1.15"),
        Fixtures.quote(0, Fixtures.CALL, "1.00", "1.15"),
        Fixtures.quote(60, Fixtures.CALL, "1.00", "1.15"),
        Fixtures.quote(70, Fixtures.CALL, "1.00", "1.15"));
    awaitLedger(70);
    send(
        new Event.Listing(Fixtures.nanos(10), BOOK, NEW, 0.45, null),
        Fixtures.quote(80, NEW, "1.00", "1.15"),
        Fixtures.quote(100, NEW, "1.00", "1.15"));
    awaitLedger(100);
    assertThat(paid()).as("4 a second from the 65 s that the ledger had passed").isEqualTo(140);

    send(new Event.Listing(Fixtures.nanos(86_400), BOOK, "TOMORROW", 0.45, null));
    read(Topics.MODELS).awaitAny(entry -> entry.path("definition").toString().contains("TOMORROW"));
    send(Fixtures.quote(130, NEW, "1.00", "1.15"));
    awaitLedger(130);
    assertThat(paid()).isEqualTo(260);

    ok("settle", "--day=2023-10-23", "--bootstrap=" + cluster.bootstrap());
    assertThat(paid()).isEqualTo(480);
  }

  /** Fills have no ids, so one that was both routed and parked would count twice. */
  @Test
  @Tag("slow")
  void noFillIsLostOrDoubledWhileSeriesAreListedUnderLoadAndTheServiceRestarts() throws Exception {
    start(CONFIG, Fixtures.MODEL);
    int steps = 1_500;
    CompletableFuture<Void> feed =
        CompletableFuture.runAsync(
            () -> {
              for (int step = 0; step < steps; step++) {
                double seconds = step / 100.0;
                // Series n is listed at 3n s, and the listing is sent a second late.
                if (step % 300 == 100) {
                  sender.send(
                      new Event.Listing(
                          Fixtures.nanos(step / 300 * 3), BOOK, "S" + step / 300, 0.5, null));
                }
                for (int series = 0; series < 5; series++) {
                  sender.send(
                      Topics.MAKERS,
                      null,
                      EventJson.write(
                          new Event.Fill(
                              Fixtures.nanos(seconds),
                              "MM1",
                              "S" + series,
                              Side.values()[step % 2],
                              Fixtures.price("1.05"),
                              1,
                              null)));
                }
                send(Fixtures.quote(seconds, Fixtures.CALL, "1.00", "1.15"));
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
              }
            });
    read(Topics.MODELS).awaitAny(entry -> entry.at("/joined/symbols").toString().contains("S2"));
    service.close();
    service = RunningService.start(kafka, CONFIG);
    feed.get();
    send(Fixtures.quote(30, Fixtures.CALL, "1.00", "1.15"));
    awaitLedger(30);

    assertThat(
            read(Topics.ACCRUALS).values().stream()
                .collect(
                    Collectors.groupingBy(
                        accrual -> accrual.get("symbol").asText(),
                        Collectors.summingInt(accrual -> accrual.path("fills").asInt()))))
        .containsAllEntriesOf(Map.of("S0", 1_500, "S1", 1_200, "S2", 900, "S3", 600, "S4", 300));
  }

  /** Each day's market is simulated for 100 s, over Friday's early close. Thursday is a holiday. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @Tag("slow")
  void aWeekOfDailyExpiries(boolean dayByDay) throws Exception {
    String config =
        CONFIG
            + """
            ledger:
              zone: America/New_York
              positions: fills
              calendar: {open: "09:30", close: "16:15", holidays: [2023-11-23], early_closes: {2023-11-24: "13:15"}}
              firms: {ALPHA: {makers: [OBEDIENT]}}
              obligation: {time: 0.9}
            """;
    Path tables = start(config, dailyModel(20));
    List<Object> days = new ArrayList<>();
    StringBuilder listing = new StringBuilder("symbol,underlying,right,strike,expiry\n");
    for (int day = 20; day <= 24; day++) {
      for (String right : List.of("C", "P")) {
        listing.append(
            "DAY%s%s,%s,%s,600,2023-11-%sT16:00:00-05:00\n"
                .formatted(day, right, BOOK, right, day));
      }
    }
    String listingFlag =
        "--listing=" + Files.writeString(directory.resolve("listing.csv"), listing);
    List<Map<String, Long>> sizes = new ArrayList<>();
    long lastNanos = 0;
    for (int day = 20; day <= 24; day++) {
      List<Event> events = simulate(day);
      days.add(file("day" + day, events));
      lastNanos =
          events.stream().filter(Event::showsMarket).mapToLong(Event::tsNanos).max().orElseThrow();
      if (dayByDay) {
        ok("replay", days.get(days.size() - 1), listingFlag, "--bootstrap=" + cluster.bootstrap());
        if (day == 22) {
          read(Topics.MODELS)
              .awaitAny(entry -> entry.at("/joined/symbols").toString().contains("DAY22C"));
          service.close();
          service = RunningService.start(kafka, config);
        }
        awaitLedgerAt(lastNanos);
        String call = "DAY" + day + "C";
        read(Topics.ADVICE).awaitNewest("OBEDIENT|" + call, has("/status", "ok"));
        sizes.add(sizesOnceOnly(day));
      }
    }
    if (!dayByDay) {
      ok(
          Stream.concat(
                  Stream.of("replay", listingFlag, "--bootstrap=" + cluster.bootstrap()),
                  days.stream())
              .toArray());
      awaitLedgerAt(lastNanos);
    }

    String settings = "--config=" + config(config);
    assertThat(
            accounts(
                "statement", "--month=2023-11", "--bootstrap=" + cluster.bootstrap(), settings))
        .hasSize(1)
        .isEqualTo(
            accounts(
                Stream.concat(
                        Stream.of("ledger", listingFlag, "--tables=" + tables, settings),
                        days.stream())
                    .toArray()));
    Map<String, Double> paidSeconds =
        read(Topics.ACCRUALS).values().stream()
            .collect(
                Collectors.groupingBy(
                    accrual -> accrual.get("from").asText().substring(8, 10),
                    Collectors.summingDouble(
                        accrual ->
                            Stream.of("improve", "touch", "absent")
                                    .mapToDouble(
                                        standing -> accrual.get(standing + "_seconds").asDouble())
                                    .sum()
                                / 4)));
    assertThat(paidSeconds.get("23")).isZero();
    assertThat(paidSeconds.get("24")).isBetween(55.0, 60.01);
    assertThat(List.of("20", "21", "22"))
        .allSatisfy(day -> assertThat(paidSeconds.get(day)).isBetween(90.0, 100.01));
    assertThat(ok("settle", "--day=2023-11-22", "--dry-run", "--bootstrap=" + cluster.bootstrap()))
        .contains("No correction");
    assertThat(read(Topics.ALERTS).values())
        .noneMatch(has("/kind", "listing_refused").or(has("/kind", "solve_failed")));
    if (dayByDay) {
      assertThat(
              read(Topics.ADVICE)
                  .awaitNewest("OBEDIENT|DAY23P", advice -> true)
                  .get("status")
                  .asText())
          .isEqualTo("expired");
      sizes
          .get(4)
          .forEach(
              (what, bytes) ->
                  assertThat(bytes)
                      .as("%s in %s", what, sizes)
                      .isLessThan(sizes.get(1).get(what) * 5 / 4));
    }
  }

  /** Waits until the state names no series of an earlier day, and gives the bytes kept. */
  private Map<String, Long> sizesOnceOnly(int day) throws IOException {
    Map<String, Long> sizes = new TreeMap<>();
    for (String topic :
        List.of(
            "rebate-advisor-ledger-books-changelog", "rebate-advisor-advice-latest-changelog")) {
      TopicReader changes = read(topic);
      await()
          .pollInSameThread()
          .atMost(TopicReader.PATIENCE)
          .untilAsserted(
              () -> {
                Map<String, String> kept = new TreeMap<>();
                changes
                    .records()
                    .forEach(
                        record ->
                            kept.compute(
                                record.key(),
                                (key, before) ->
                                    record.value() == null
                                        ? null
                                        : new String(record.value(), ISO_8859_1)));
                // Fills are remembered through the next day, for busts.
                kept.keySet().removeIf(key -> key.contains("|fill "));
                assertThat(kept.toString()).contains("DAY" + day);
                assertThat(
                        kept.keySet().stream()
                            .filter(
                                key ->
                                    Pattern.compile("DAY(?!" + day + ")")
                                        .matcher(key + kept.get(key))
                                        .find()))
                    .isEmpty();
                sizes.put(topic, (long) kept.toString().length());
              });
    }
    // The first day's tables are the user's own, and elsewhere.
    Files.createDirectories(service.state().tables());
    // Their bytes follow each day's deltas, so the versions are counted.
    await()
        .atMost(TopicReader.PATIENCE)
        .ignoreExceptions()
        .untilAsserted(
            () -> {
              try (Stream<Path> files = Files.walk(service.state().tables())) {
                assertThat(files.filter(Files::isRegularFile).map(Path::getParent).distinct())
                    .hasSize(day == 20 ? 0 : 1);
              }
            });
    return sizes;
  }

  private static String dailyModel(int day) {
    return Fixtures.PAYABLE_MODEL
        .replace(Fixtures.CALL, "DAY" + day + "C")
        .replace(Fixtures.PUT, "DAY" + day + "P")
        .replace("delta: -0.25", "delta: -0.5")
        .replaceAll(
            "(?m)^( +)(tick: 0.05)$", "$1$2\n$1expires: 2023-11-" + day + "T16:00:00-05:00");
  }

  private List<Event> simulate(int day) {
    ServedBook served = Fixtures.served(dailyModel(day), directory.resolve("venue" + day));
    long startNanos = Timestamps.parse("2023-11-" + day + "T13:14:00-05:00");
    List<Event> events = new ArrayList<>();
    new TestVenue(served, day, startNanos, List.of(TestVenue.Trick.OBEDIENT), events::add).run(100);
    served.tables().close();
    events.sort(Comparator.comparingLong(Event::tsNanos));
    return events;
  }

  private void awaitLedger(double seconds) {
    awaitLedgerAt(Fixtures.nanos(seconds));
  }

  private void awaitLedgerAt(long tsNanos) {
    read(Topics.STATUS).awaitNewest(LedgerStatus.key(BOOK), has("/accrued_to_nanos", tsNanos));
  }

  private double paid() {
    return read(Topics.ACCRUALS).values().stream()
        .map(accrual -> accrual.get("rebate").decimalValue())
        .reduce(BigDecimal.ZERO, BigDecimal::add)
        .doubleValue();
  }

  private Path config(String text) throws IOException {
    return Files.writeString(directory.resolve("config.yaml"), text);
  }

  private Path file(String name, List<Event> events) throws IOException {
    return Files.write(
        directory.resolve(name + ".jsonl"), events.stream().map(EventJson::text).toList());
  }

  private static List<JsonNode> accounts(Object... words) {
    List<JsonNode> accounts = new ArrayList<>();
    Json.read(
            ok(Stream.concat(Arrays.stream(words), Stream.of("--format=json")).toArray())
                .getBytes(UTF_8),
            JsonNode.class)
        .get("accounts")
        .forEach(
            account ->
                accounts.add(
                    ((ObjectNode) account)
                        .without(
                            List.of("through", "ledger_reached", "corrected", "corrections"))));
    return accounts;
  }

  private static String ok(Object... words) {
    Cli result = Cli.run(words);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result.out();
  }
}
