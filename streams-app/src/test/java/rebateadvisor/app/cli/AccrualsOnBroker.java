package rebateadvisor.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.state.Json;
import rebateadvisor.solver.model.Side;

/** One real broker for a class of tests, which stand in for the ledger and keep to a book each. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class AccrualsOnBroker {
  static final String CALL = "SPY270115C00600000";
  static final String PUT = "SPY270115P00550000";

  Path directory;
  Cluster cluster;
  EventSender sender;
  private EmbeddedKafka kafka;

  @BeforeAll
  void startBroker(@TempDir Path temporary) throws IOException {
    directory = temporary;
    kafka = EmbeddedKafka.start(0, directory.resolve("kafka"));
    cluster = new Cluster(kafka.bootstrap(), Map.of());
    Topics.ensure(cluster, List.of(Topics.ACCRUALS, Topics.STATUS, Topics.TERMS), 3);
    sender = new EventSender(cluster);
  }

  @AfterAll
  void stopBroker() {
    sender.close();
    kafka.close();
  }

  /** The fields are given as {@code name:number,...}. */
  static Accrual accrual(String book, String maker, String symbol, String minute, String fields) {
    byte[] json = ("{" + fields.replaceAll("([a-z_]+):", "\"$1\":") + "}").getBytes(UTF_8);
    return new Accrual(
        Instant.parse(minute + ":00Z"),
        book,
        maker,
        symbol,
        Side.BID,
        List.of("v1"),
        Json.read(json, Tally.class),
        null,
        null);
  }

  void write(Accrual... accruals) {
    for (Accrual accrual : accruals) {
      sender.send(Topics.ACCRUALS, accrual.key(), accrual.write());
    }
    sender.flush();
  }

  /** Leaves the record in an open transaction. */
  KafkaProducer<String, byte[]> begin(String transactionalId, Accrual accrual) throws Exception {
    KafkaProducer<String, byte[]> producer =
        cluster.with("transactional.id", transactionalId).producer();
    producer.initTransactions();
    producer.beginTransaction();
    producer.send(new ProducerRecord<>(Topics.ACCRUALS, accrual.key(), accrual.write())).get();
    return producer;
  }

  Cli run(String command, Object... args) {
    return Cli.run(
        Stream.concat(Stream.of(command, "--bootstrap", cluster.bootstrap()), Arrays.stream(args))
            .toArray());
  }

  /** The accounts of a JSON statement. */
  JsonNode accounts(String book, Object... args) {
    Cli statement =
        run(
            "statement",
            Stream.concat(Stream.of("--format=json", "--book", book), Arrays.stream(args))
                .toArray());
    assertThat(statement.exitCode()).as(statement.err()).isZero();
    return Json.read(statement.out().getBytes(UTF_8), JsonNode.class).get("accounts");
  }

  /** The values of these fields, with a space between. */
  static String figures(JsonNode account, String... names) {
    return String.join(" ", Arrays.stream(names).map(name -> account.get(name).asText()).toList());
  }

  static void assertRefused(Cli result, String... causes) {
    assertThat(result.exitCode()).as(result.err()).isEqualTo(2);
    assertThat(result.err()).contains(causes);
    assertThat(result.out()).isEmpty();
  }
}
