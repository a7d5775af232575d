package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.state.Json;

class ExcludeCommandIT extends AccrualsOnBroker {
  private static final String DAY = "--day=2023-10-23";
  private static final String FROM = "--from=2023-10-23T14:01Z";
  private static final String TO = "--to=2023-10-23T14:03Z";
  private static final String REASON = "--reason==outage";

  @Test
  void cancelsAllButFillsOnceAndCanBeUndone() {
    writeBook("ONCE");
    writeBook("BESIDE");
    JsonNode before = accounts("ONCE", DAY);

    assertThat(exclude("ONCE", "--dry-run"))
        .containsPattern("A +200 +4.4\\R")
        .contains("would write 8 ");
    assertThat(accounts("ONCE", DAY)).isEqualTo(before);

    assertThat(exclude("ONCE")).containsPattern("A +200 +4.4\\R").contains("Wrote 8 ");
    JsonNode after = accounts("ONCE", DAY);
    assertThat(
            figures(
                after.get(0),
                "rebate",
                "charges",
                "corrected",
                "eligible_seconds",
                "two_sided_due_seconds",
                "operator_seconds",
                "halted_seconds",
                "excluded_seconds",
                "fills"))
        .isEqualTo("4.4 -0.4 -4.4 200 200 200 80 280 8");
    assertThat(run("statement", DAY, "--book=ONCE", "--format=csv").out()).contains(",'=outage,");
    assertThat(sums(accounts("BESIDE", DAY))).isEqualTo(sums(before));

    assertThat(exclude("ONCE")).contains("Nothing written");
    assertThat(accounts("ONCE", DAY)).isEqualTo(after);

    assertThat(exclude("ONCE", "--undo")).containsPattern("A +200 +4.4\\R").contains("GIVEN BACK");
    assertThat(sums(accounts("ONCE", DAY))).isEqualTo(sums(before));
    assertThat(exclude("ONCE", "--undo")).contains("Nothing written");
  }

  @Test
  void anOverlapTakesBackOnlyWhatIsLeft() {
    writeBook("PART");
    assertThat(exclude("PART", "--maker=B", "--symbol=SPY   270115C00600000")).contains("Wrote 2 ");
    assertThat(rebates("PART")).containsExactly("8.8", "6.6");
    Cli inNewYork =
        run(
            "exclude",
            "PART",
            REASON,
            "--zone=America/New_York",
            "--from=2023-10-23T10:02",
            "--to=2023-10-23T10:04");
    assertThat(inNewYork.out()).containsPattern("A +200 +4.4\\R").containsPattern("B +150 +3.3\\R");
    assertThat(rebates("PART")).containsExactly("4.4", "3.3");
  }

  @Test
  void ofTwoOperatorsOnlyTheLaterCorrects() throws Exception {
    writeBook("TWO");
    Accrual correction = accrual("TWO", "A", CALL, "2023-10-23T14:01", "rebate:-1.1");
    try (KafkaProducer<String, byte[]> earlier = begin("rebate-advisor-exclude", correction)) {
      exclude("TWO");
      assertThatThrownBy(earlier::commitTransaction).isInstanceOf(KafkaException.class);
    }
    assertThat(rebates("TWO")).containsExactly("4.4", "4.4");
  }

  @Test
  void waitsForATransactionThatIsStillOpen() throws Exception {
    writeBook("OPEN");
    try (KafkaProducer<String, byte[]> ledger =
        begin("ledger", accrual("OPEN", "A", CALL, "2023-10-23T14:01", "rebate:5"))) {
      CompletableFuture<String> waiting = CompletableFuture.supplyAsync(() -> exclude("OPEN"));
      assertThatThrownBy(() -> waiting.get(2, TimeUnit.SECONDS))
          .isInstanceOf(TimeoutException.class);
      ledger.commitTransaction();
      assertThat(waiting.get()).containsPattern("A +200 +9.4\\R");
    }
  }

  @Test
  void refusesWhatItCannotDoExactly() {
    writeBook("NO");
    assertRefused(
        run("exclude", "NO", REASON, "--from=2023-10-23T14:01:30Z", TO),
        "2023-10-23T14:01:00Z and 2023-10-23T14:02:00Z");
    assertRefused(
        run("exclude", "NO", REASON, FROM, "--to=2023-10-23T14:05Z"),
        "has not reached",
        "is 2023-10-23T14:04:00Z");
    assertRefused(
        run("exclude", "NO", REASON, FROM, "--to=2023-10-23T14:01Z"), "must end after it starts");
    assertRefused(run("exclude", "NO", REASON, "--from=noon", TO), "--from must", "noon");
    assertRefused(run("exclude", "NO", "--reason= ", FROM, TO), "--reason must say why");
    assertRefused(run("exclude", "NO", REASON, FROM, TO, "--maker=Z"), "no accruals", "maker Z");
    assertRefused(run("exclude", "NOPE", REASON, FROM, TO), "book NOPE has no accruals");
    assertThat(rebates("NO")).containsExactly("8.8", "8.8");
  }

  /** Makers A and B in two options from 14:00 to 14:04. Each minute pays 1.1, in two records. */
  private void writeBook(String book) {
    for (String maker : List.of("A", "B")) {
      for (String symbol : List.of(CALL, PUT)) {
        for (int i = 0; i < 4; i++) {
          String minute = "2023-10-23T14:0" + i;
          write(
              accrual(
                  book,
                  maker,
                  symbol,
                  minute,
                  "improve_seconds:20,touch_seconds:10,rebate:1.2,fills:1,two_sided_due_seconds:50"),
              accrual(
                  book,
                  maker,
                  symbol,
                  minute,
                  "absent_seconds:20,excluded_seconds:10,halted_seconds:10,rebate:-0.1,charges:-0.1"));
        }
      }
    }
    LedgerStatus status =
        new LedgerStatus(book, "2023-10-23T14:04:20.5Z", 0, null, Map.of(), null, null);
    sender.send(Topics.STATUS, LedgerStatus.key(book), Json.write(status));
    sender.flush();
  }

  private String exclude(String book, String... more) {
    Cli result =
        run(
            "exclude",
            Stream.concat(Stream.of(book, FROM, TO, REASON), Arrays.stream(more)).toArray());
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result.out();
  }

  private List<String> rebates(String book) {
    return accounts(book, DAY).findValuesAsText("rebate");
  }

  private static List<Map<String, BigDecimal>> sums(JsonNode accounts) {
    return accounts
        .valueStream()
        .map(account -> Json.read(Json.write(account), Tally.class).fields())
        .toList();
  }

  /** For 130 minutes in 512 MB, give -Dexclude.minutes=130 -Dexclude.heap=512m. */
  @Test
  @Tag("slow")
  void needsNoMoreMemoryForMoreMinutes() throws Exception {
    int minutes = Integer.getInteger("exclude.minutes", 26);
    for (int minute = 0; minute < minutes; minute++) {
      String start = LocalDateTime.parse("2023-09-05T14:00").plusMinutes(minute).toString();
      write(
          IntStream.range(0, 4_000)
              .mapToObj(
                  each ->
                      accrual(
                          "CHAIN",
                          "M" + each % 10,
                          "S" + each / 10,
                          start,
                          "improve_seconds:60,rebate:1.25,on_target_seconds:60,quoted_seconds:60,size_seconds:600,two_sided_due_seconds:60,two_sided_seconds:60"))
              .toArray(Accrual[]::new));
    }
    Path said = directory.resolve("exclude.log");

    Process exclude =
        new ProcessBuilder(
                Cli.processWords(
                    List.of("-Xmx" + System.getProperty("exclude.heap", "128m")),
                    "exclude",
                    "CHAIN",
                    "--bootstrap=" + cluster.bootstrap(),
                    "--from=2023-09-05T14:00Z",
                    "--to=2023-09-05T17:00Z",
                    REASON))
            .redirectErrorStream(true)
            .redirectOutput(said.toFile())
            .start();

    assertThat(exclude.waitFor()).as(Files.readString(said)).isZero();
    assertThat(said)
        .content()
        .contains("Wrote " + 4_000 * minutes + " ")
        .containsPattern("M0 +" + 24_000 * minutes + " +" + 500 * minutes);
  }
}
