package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.solver.model.Side;

@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class StatementCommandIT extends AccrualsOnBroker {
  private static final String DAY = "--day=2023-10-23";
  private static final String MINUTE = "2023-10-23T14:00";

  @Test
  void equalsTheSumOfItsAccruals() {
    Random random = new Random(4);
    Map<String, BigDecimal> expected = new HashMap<>();
    List<Accrual> accruals = new ArrayList<>();
    for (int i = 0; i < 2000; i++) {
      String book = random.nextInt(4) == 0 ? "OTHER" : "SUM";
      String maker = "MM" + random.nextInt(3);
      Instant minute =
          Instant.parse("2023-09-25T00:00:00Z").plusSeconds(60L * random.nextInt(60_000));
      Tally tally = new Tally();
      for (AccrualMeasure measure : AccrualMeasure.values()) {
        BigDecimal amount = BigDecimal.valueOf(random.nextLong(), 15 + random.nextInt(10));
        tally.add(measure, amount);
        if (book.equals("SUM") && minute.toString().startsWith("2023-10")) {
          expected.merge(maker + measure, amount, BigDecimal::add);
        }
      }
      accruals.add(
          new Accrual(
              minute,
              book,
              maker,
              i % 2 == 0 ? CALL : PUT,
              Side.values()[random.nextInt(2)],
              List.of("v" + i % 2),
              tally,
              null,
              null));
    }
    write(accruals.toArray(Accrual[]::new));

    JsonNode json = accounts("SUM", "--month=2023-10");
    List<NamedCsvRecord> csv = csv("SUM", "--month=2023-10");
    assertThat(json).hasSize(3);
    for (int maker = 0; maker < 3; maker++) {
      for (AccrualMeasure measure :
          EnumSet.range(AccrualMeasure.IMPROVE_SECONDS, AccrualMeasure.WITHHELD)) {
        BigDecimal sum = expected.get("MM" + maker + measure);
        assertThat(json.get(maker).get(measure.label()).decimalValue()).isEqualByComparingTo(sum);
        assertThat(new BigDecimal(csv.get(maker).getField(measure.label())))
            .isEqualByComparingTo(sum);
      }
      assertThat(csv.get(maker).getField("models")).isEqualTo("v0; v1");
    }
    assertThat(accounts("SUM", "--month=2023-10", "--maker=MM1")).containsExactly(json.get(1));
  }

  @Test
  void givesSharesChargesAndTheObligation() throws IOException {
    String rest =
        "two_sided_due_seconds:60,improve_seconds:20,touch_seconds:10,absent_seconds:30,on_target_seconds:15,"
            + "both_quoted_seconds:50,width_seconds:1.5,quoted_seconds:50,size_seconds:125,rebate:6.004,charges:-1.5";
    write(
        accrual("SHARES", "A", CALL, MINUTE, "two_sided_seconds:54," + rest),
        accrual("SHARES", "B", CALL, MINUTE, "two_sided_seconds:53.999999999," + rest),
        accrual("SHARES", "C", CALL, MINUTE, "excluded_seconds:60,halted_seconds:60"));
    Path config =
        Files.writeString(directory.resolve("presence.yaml"), "ledger: {min_presence: 0.9}");

    JsonNode accounts = accounts("SHARES", DAY, "--config", config);
    assertThat(
            figures(
                accounts.get(0),
                "presence",
                "at_best_share",
                "on_target_share",
                "mean_width",
                "mean_size",
                "earned",
                "charges",
                "rebate"))
        .isEqualTo("0.9 0.5 0.25 0.03 2.5 7.504 -1.5 6.004");
    assertThat(accounts)
        .map(account -> figures(account, "presence_met"))
        .containsExactly("true", "false", "null");
    assertThat(run("statement", DAY, "--book=SHARES", "--config", config).out())
        .containsPattern("A +7.50 +-1.50 +6.00 ")
        .containsPattern("A +90.00% \\(54.0 of 60.0\\) +90% met")
        .containsPattern("B +89.99% .* 90% MISSED")
        .containsPattern("C +60.0 +60.0 +0.0")
        .contains("no time due", "rounded");
  }

  @Test
  void theDayOnWhichTheClocksGoBackHas25Hours() throws IOException {
    write(
        accrual("DST", "A", CALL, "2023-11-01T03:59", "rebate:10000"),
        accrual("DST", "A", CALL, "2023-11-05T03:59", "rebate:1"),
        accrual("DST", "A", CALL, "2023-11-05T04:00", "rebate:10"),
        accrual("DST", "A", CALL, "2023-11-06T04:59", "rebate:100"),
        accrual("DST", "A", CALL, "2023-11-06T05:00", "rebate:1000"));
    Path config =
        Files.writeString(directory.resolve("zone.yaml"), "ledger: {zone: America/New_York}");
    assertThat(
            figures(
                accounts("DST", "--day=2023-11-05", "--config", config).get(0),
                "rebate",
                "through"))
        .isEqualTo("110 2023-11-06T00:00:00-05:00");
    assertThat(figures(accounts("DST", "--month=2023-11", "--config", config).get(0), "rebate"))
        .isEqualTo("1111");
    assertThat(
            figures(
                accounts("DST", "--day=2023-11-05", "--config", config, "--zone=UTC").get(0),
                "rebate"))
        .isEqualTo("11");
  }

  @Test
  void namesStayText() {
    String odd = "a,\"b\"\n\u001b[2J";
    write(
        accrual("TEXT", "=1+1", CALL, MINUTE, "rebate:-2"),
        accrual("TEXT", odd, CALL, MINUTE, "rebate:1"));
    assertThat(csv("TEXT", DAY))
        .map(row -> row.getField("maker") + " " + row.getField("rebate"))
        .containsExactly("'=1+1 -2", odd + " 1");
    assertThat(accounts("TEXT", DAY))
        .map(account -> figures(account, "maker"))
        .containsExactly("=1+1", odd);
    assertThat(run("statement", DAY, "--book=TEXT").out())
        .contains("a,\"b\"??[2J")
        .doesNotContain("\u001b");
  }

  @Test
  void leavesOutAbortedRecordsWhateverTheConfigSays() throws Exception {
    write(accrual("ABORT", "A", CALL, MINUTE, "rebate:1"));
    try (KafkaProducer<String, byte[]> ledger =
        begin("ledger", accrual("ABORT", "A", CALL, MINUTE, "rebate:10"))) {
      ledger.abortTransaction();
    }
    Path config =
        Files.writeString(
            directory.resolve("dirty.yaml"), "kafka: {isolation.level: read_uncommitted}");
    assertThat(figures(accounts("ABORT", DAY, "--config", config).get(0), "rebate")).isEqualTo("1");
  }

  @Test
  void refusesBadPeriodsAndSaysWhenNothingMatches() {
    assertRefused(run("statement"), "one of --day and --month");
    assertRefused(run("statement", DAY, "--month=2023-10"), "one of --day and --month");
    assertRefused(run("statement", "--day=2023-02-30"), "--day", "2023-02-30");
    assertRefused(run("statement", DAY, "--zone=Mars"), "--zone", "Mars");
    assertThat(run("statement", DAY, "--maker=nobody").err()).contains("no accrual matches");
  }

  /** Spoils the topic, so it runs after the tests that have no order. */
  @Test
  @Order(Integer.MAX_VALUE)
  void refusesAnUnreadableRecordOrATrimmedTopic() throws Exception {
    write(accrual("SPOILT", "A", CALL, MINUTE, "rebate:1"));
    long offset;
    try (KafkaProducer<String, byte[]> producer = cluster.producer()) {
      offset =
          producer
              .send(new ProducerRecord<>(Topics.ACCRUALS, 0, "", new byte[] {'{'}))
              .get()
              .offset();
    }
    assertRefused(run("statement", DAY), "partition 0, offset " + offset);
    assertThat(figures(accounts("SPOILT", DAY, "--skip-record=0:" + offset).get(0), "rebate"))
        .isEqualTo("1");

    try (Admin admin = cluster.admin()) {
      admin
          .deleteRecords(
              Map.of(
                  new TopicPartition(Topics.ACCRUALS, 0), RecordsToDelete.beforeOffset(offset + 1)))
          .all()
          .get();
    }
    assertRefused(run("statement", DAY), "has lost its records before offset " + (offset + 1));
    assertThat(run("statement", DAY, "--allow-trimmed").exitCode()).isZero();
  }

  private List<NamedCsvRecord> csv(String book, String period) {
    String text = run("statement", "--format=csv", "--book", book, period).out();
    return CsvReader.builder().ofNamedCsvRecord(text).stream().toList();
  }
}
