package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.Fixtures.makerQuote;
import static rebateadvisor.app.Fixtures.position;
import static rebateadvisor.app.Fixtures.quote;
import static rebateadvisor.app.service.SeededDay.eventually;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.eventtime.stream.LedgerTopology;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/** The ledger goes on, or says why it cannot. */
class LedgerFaultsIT extends BrokerTest {
  private static final String CONFIG = "partitions: 2\n";
  private static final String IMPATIENT = CONFIG + "alerts: {ledger_stall_seconds: 10}\n";
  private static final Event[] TWENTY_SECONDS = {
    quote(0, CALL, "1.00", "1.15"),
    makerQuote(0, "MM1", CALL, "1.05", "1.15"),
    quote(20, CALL, "1.00", "1.15")
  };

  @Test
  void brokersThatOfferNoTransactionsAreNamedEverywhere() throws Exception {
    EmbeddedKafka plain =
        teardown.add(
            EmbeddedKafka.start(
                0,
                directory.resolve("plain"),
                Map.of(
                    "transaction.state.log.replication.factor",
                    "3",
                    "transaction.state.log.min.isr",
                    "2")));
    ServeProcess serve =
        teardown.add(
            ServeProcess.start(
                Cli.processWords(List.of()),
                "--bootstrap=" + plain.bootstrap(),
                IMPATIENT,
                directory.resolve("serve")));
    String cause = "transaction.state.log.replication.factor";

    eventually(() -> assertThat(serve.logged()).containsPattern("ERROR.*" + cause));
    eventually(
        () ->
            assertThat(serve.get("/api/status"))
                .containsPattern("ledger_stalls\":\\[\"[^\"]*" + cause));
    assertThat(serve.get("/metrics")).contains("rebate_alerts_active{kind=\"ledger_stalled\"} 1.0");
    teardown
        .add(new TopicReader(new Cluster(plain.bootstrap(), Map.of()), Topics.ALERTS))
        .awaitAny(has("/kind", "ledger_stalled"));
    assertThat(statement(plain).err()).contains("the ledger has not begun any book");
  }

  @Test
  @SuppressWarnings("removal") // Only a test poses as the group without being in it.
  void anOpenTransactionOnItsOffsetsIsNamedAndItRecoversWhenThatEnds() throws Exception {
    Topics.ensure(cluster, Topics.ALL, 2);
    KafkaProducer<String, byte[]> blocker = transaction();
    blocker.sendOffsetsToTransaction(
        Map.of(new TopicPartition(Topics.MARKET, 0), new OffsetAndMetadata(0)),
        new ConsumerGroupMetadata(LedgerTopology.APPLICATION_ID));
    RunningService running = start(IMPATIENT);
    send(TWENTY_SECONDS);

    eventually(
        () ->
            assertThat(running.get("/api/alerts").body())
                .containsPattern("Events arrive for SPY-270115[^\"]*__consumer_offsets"));

    blocker.abortTransaction();
    awaitImproving("20");
    eventually(
        () ->
            assertThat(running.get("/metrics").body())
                .contains("rebate_alerts_active{kind=\"ledger_stalled\"} 0.0"));
  }

  @Test
  void itWaitsAloudForAFeedsOpenTransactionAndGoesOnOnceThatIsAborted() throws Exception {
    RunningService running = start(IMPATIENT);
    int unused = 1 - Topics.partitionOf(CALL, 2);
    KafkaProducer<String, byte[]> feed = transaction();
    feed.send(
            new ProducerRecord<>(
                Topics.MAKERS, unused, null, EventJson.write(makerQuote(5, "MM1", CALL, "0", "0"))))
        .get();
    feed.flush();
    send(TWENTY_SECONDS);

    eventually(
        () ->
            assertThat(running.get("/api/status").body())
                .contains("waits for input partition rebate.makers-" + unused));
    assertThat(statement(kafka).out())
        .containsPattern("SPY-270115 .* input partition rebate.makers-" + unused);

    feed.abortTransaction();
    awaitImproving("20");
    assertThat(statement(kafka).out()).containsPattern("SPY-270115 +2023-10-23T13:30:20Z +-");
  }

  @Test
  void aTransactionAbortedBeforeTheStartHoldsNothingUp() throws Exception {
    Topics.ensure(cluster, Topics.ALL, 2);
    KafkaProducer<String, byte[]> feed = transaction();
    feed.send(
            new ProducerRecord<>(
                Topics.MARKET,
                1 - Topics.partitionOf(CALL, 2),
                null,
                EventJson.write(quote(5, CALL, "0", "0"))))
        .get();
    feed.abortTransaction();
    start(CONFIG);
    send(TWENTY_SECONDS);

    awaitImproving("20");
  }

  @Test
  void eventsThatWereBufferedAtAStopArePaidThoughNoOtherFollows() throws Exception {
    Path tables = Fixtures.tables(Fixtures.MODEL, directory.resolve("spy"));
    try (RunningService first = RunningService.start(kafka, CONFIG, tables)) {
      read(Topics.MODELS).awaitAny(has("/action", "live"));
      send(TWENTY_SECONDS);
      eventually(
          () ->
              assertThat(first.get("/metrics").body())
                  .containsPattern("rebate_ledger_behind_seconds\\S* 5.0"));
    }
    teardown.add(RunningService.start(kafka, CONFIG, tables));

    awaitImproving("20");
  }

  @Test
  void aQuoteStampedAheadChangesNoPayAndNoAdvice() throws Exception {
    RunningService running = start(CONFIG);
    read(Topics.MODELS).awaitAny(has("/action", "live"));
    double now = (double) (System.currentTimeMillis() / 1_000 - Fixtures.OPEN_SECONDS);
    send(
        quote(now - 20, CALL, "1.00", "1.15"),
        position(now - 20, "MM1", CALL, 0),
        makerQuote(now - 20, "MM1", CALL, "1.05", "1.15"),
        quote(now - 10, CALL, "1.00", "1.15"),
        quote(now + 50, CALL, "0.90", "1.15"));
    awaitImproving("10");

    send(makerQuote(now - 8, "MM1", CALL, "0", "1.15"), quote(now, CALL, "1.10", "1.25"));

    awaitImproving("12");
    read(Topics.ADVICE).awaitAny(has("/bid/price", "1.15"));
    read(Topics.ALERTS).awaitAny(has("/kind", "stamped_ahead"));
    read(Topics.REJECTS).awaitAny(has("/bid", "0.9"));
    assertThat(running.get("/metrics").body()).contains("rebate_events_late_total 0.0");
  }

  private RunningService start(String config) throws Exception {
    return teardown.add(
        RunningService.start(
            kafka, config, Fixtures.tables(Fixtures.MODEL, directory.resolve("spy"))));
  }

  private KafkaProducer<String, byte[]> transaction() {
    KafkaProducer<String, byte[]> producer =
        teardown.add(
            cluster
                .with("transactional.id", "a-test")
                .with("transaction.timeout.ms", "600000")
                .producer());
    producer.initTransactions();
    producer.beginTransaction();
    return producer;
  }

  private static Cli statement(EmbeddedKafka broker) {
    return Cli.run("statement", "--bootstrap", broker.bootstrap(), "--day", "2023-10-23");
  }

  private void awaitImproving(String seconds) {
    TopicReader accruals = read(Topics.ACCRUALS);
    eventually(
        () ->
            assertThat(
                    accruals.records().stream()
                        .map(record -> Accrual.read(record.value()))
                        .filter(accrual -> accrual.side() == Side.BID)
                        .map(accrual -> accrual.tally().get(AccrualMeasure.IMPROVE_SECONDS))
                        .reduce(BigDecimal.ZERO, BigDecimal::add))
                .isEqualByComparingTo(seconds));
  }
}
