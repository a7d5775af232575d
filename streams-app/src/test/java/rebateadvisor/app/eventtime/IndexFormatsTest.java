package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.LotFixtures;
import rebateadvisor.app.MemoryTopics;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.formats.FormatFiles;
import rebateadvisor.app.input.topic.InputMark;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.DayInput;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.app.ledger.past.StretchQuery;
import rebateadvisor.app.ledger.settle.Explainer;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.LedgerRecords;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.Statements;
import rebateadvisor.app.ledger.topic.Checkpoints;
import rebateadvisor.app.ledger.topic.DayLog;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;

/**
 * The sums, checkpoints and marks as they were first written, with the topics that they are about.
 */
class IndexFormatsTest {
  private static final String SAMPLE = "../4/indexes.tsv";
  private static final List<String> TOPICS =
      List.of(
          Topics.MARKET,
          Topics.MAKERS,
          Topics.MODELS,
          Topics.STATUS,
          Topics.TERMS,
          Topics.DAYS,
          Topics.ARCHIVE,
          Topics.SUMS,
          Topics.CHECKPOINTS,
          Topics.INPUT_INDEX);

  /** Its accruals are left out, so that only their sums can give the figure. */
  @Test
  void aStatementReadsTheSums() {
    MemoryTopics topics = stored();
    AccrualLog log = new AccrualLog(topics, Set.of(), false);

    Statement month =
        new Statements(log, ServiceConfig.defaults(), YearMonth.parse("2023-10"), null)
            .ofMonth(null, null);

    assertThat(month.accounts().get(0).tally().get(AccrualMeasure.REBATE))
        .isEqualByComparingTo("720");
  }

  @Test
  void aTimelineReadsTheCheckpointsAndMarks() {
    MemoryTopics topics = stored();
    StretchQuery query =
        new StretchQuery("A", Fixtures.nanos(600), Fixtures.nanos(660), BackOffice.BOOK, null);
    List<Stretch> stretches = new ArrayList<>();

    Explainer.of(topics, query, BackOffice.NO_SOLVER)
        .explain(query, new StretchQuery.Sink(stretches::add));

    assertThat(stretches.stream().map(Stretch::rebate).reduce(BigDecimal.ZERO, BigDecimal::add))
        .isEqualByComparingTo("60");
    assertThat(DayLog.read(topics, null, Instant.EPOCH).settlements().get(0).sections()).hasSize(3);
    assertThat(
            Checkpoints.around(
                topics, BackOffice.BOOK, Instant.EPOCH, any -> true, Fixtures.nanos(600)))
        .get()
        .returns(Fixtures.nanos(300), found -> found.start().fromNanos())
        .returns(new Checkpoints.Count(Fixtures.nanos(600), 1), Checkpoints.Around::next);
    assertThat(InputMark.read(topics, Instant.EPOCH))
        .containsOnlyKeys(Topics.MARKET + "-0", Topics.MAKERS + "-0");
    assertThat(LedgerRecords.read(topics).inputs()).map(DayInput::tied).containsExactly(List.of());
  }

  private static MemoryTopics stored() {
    MemoryTopics topics = new MemoryTopics();
    FormatFiles.entries(SAMPLE)
        .forEach(
            (place, value) -> {
              String[] parts = place.split(" ", 3);
              topics.add(new ProducerRecord<>(parts[0], parts[2], value));
            });
    return topics;
  }

  @Test
  @EnabledIfSystemProperty(named = "formats.to", matches = ".+")
  void write(@TempDir Path directory) throws Exception {
    Map<String, byte[]> samples = new LinkedHashMap<>();
    try (BackOffice office =
        new BackOffice(directory, "", ModelFile.parse(LotFixtures.PER_SECOND, "test"))) {
      office.feed(
          LotFixtures.inOrder(LotFixtures.market(0, 720), LotFixtures.bid(0, "A", "1.05", 10))
              .toArray(Event[]::new));
      office.eventsPerCheckpoint = 25;
      office.settle("2023-10-23");
      office.index();
      TOPICS.forEach(
          topic ->
              office.topics.read(
                  topic,
                  record ->
                      samples.put(
                          topic + " " + record.offset() + " " + record.key(), record.value())));
      office.topics.read(
          Topics.ACCRUALS,
          record ->
              samples.put(Topics.ACCRUALS + " " + record.offset() + " left out", new byte[0]));
    }
    FormatFiles.write(FormatFiles.destination().resolve("indexes.tsv"), samples);
  }
}
