package rebateadvisor.app.ledger.statement;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.MemoryTopics;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.AccrualSelection;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.ledger.terms.TermsLog;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.solver.model.Side;

/** Statements from daily sums, against those from the records alone. */
class DaySumsTest {
  private static final YearMonth OCTOBER = YearMonth.parse("2023-10");
  private static final Instant FIRST = Instant.parse("2023-09-30T00:00:00Z");

  private final MemoryTopics topics = new MemoryTopics();
  private final SplittableRandom random = new SplittableRandom(25);
  private long recordsRead;

  private void write(int records) {
    for (int left = records; left > 0; left--) {
      Tally tally = new Tally();
      for (AccrualMeasure measure :
          List.of(
              AccrualMeasure.REBATE,
              AccrualMeasure.TOUCH_SECONDS,
              AccrualMeasure.TWO_SIDED_DUE_SECONDS)) {
        tally.add(measure, BigDecimal.valueOf(random.nextInt(1, 60_000), 3));
      }
      topics.add(
          LedgerTopics.ACCRUALS.record(
              new Accrual(
                  FIRST.plusSeconds(60L * random.nextInt(4 * 1_440)),
                  "BOOK" + random.nextInt(2),
                  "MM" + random.nextInt(3),
                  "S" + random.nextInt(2),
                  Side.values()[random.nextInt(2)],
                  List.of("model" + random.nextInt(500)),
                  tally,
                  random.nextInt(20) == 0 ? "Outage" : null,
                  null)));
    }
  }

  private void index() {
    AccrualIndexer.index(topics, topics.spans(Topics.ACCRUALS).get(0), new TermsLog());
  }

  private String figures(String zone) {
    AccrualLog log = new AccrualLog(topics, Set.of(), false);
    Statements month =
        new Statements(
            log, ServiceConfig.parse("ledger: {min_presence: 0.5}"), OCTOBER, ZoneId.of(zone));
    String figures =
        Stream.of(
                month.ofMonth(null, null),
                month.ofMonth("BOOK1", "MM2"),
                month.ofDay(OCTOBER.atDay(2), null, null))
            .flatMap(
                each ->
                    Stream.of(Statement.By.values()).map(by -> new StatementExport(each, by).csv()))
            .collect(Collectors.joining());
    recordsRead = log.recordsRead();
    return figures;
  }

  private String fromRecords(String zone) {
    topics.hidden.add(Topics.SUMS);
    String figures = figures(zone);
    topics.hidden.clear();
    return figures;
  }

  @Test
  void sumsThatGrewInStepsGiveTheSameFiguresAndSpareTheRecords() {
    for (int step = 0; step < 3; step++) {
      write(1_000);
      index();
      topics.compact(Topics.SUMS);
    }
    write(7);

    assertThat(fromRecords("UTC")).contains("Outage").isEqualTo(figures("UTC"));
    assertThat(recordsRead).isEqualTo(3 * 7);
  }

  @ParameterizedTest
  @ValueSource(strings = {"America/New_York", "Asia/Kolkata", "Australia/Sydney"})
  void aSumThatAnotherZonesMidnightCutsIsNotUsed(String zone) {
    write(2_000);
    index();

    assertThat(fromRecords(zone)).isEqualTo(figures(zone)).isNotEqualTo(figures("UTC"));
  }

  @Test
  void lostSumsAreNeverMissedAndAreMadeAgain() {
    write(2_000);
    index();
    topics.trim(Topics.SUMS);
    assertThat(fromRecords("UTC")).isEqualTo(figures("UTC"));
    assertThat(recordsRead).isGreaterThan(2_000);

    write(1_000);
    index();

    assertThat(fromRecords("UTC")).isEqualTo(figures("UTC"));
    assertThat(recordsRead).isZero();
  }

  @Test
  void anIndexWithoutSumsGetsThem() {
    write(2_000);
    topics.hidden.add(Topics.SUMS);
    index();
    topics.hidden.clear();
    index();

    assertThat(fromRecords("UTC")).isEqualTo(figures("UTC"));
    assertThat(recordsRead).isZero();
  }

  @Test
  void oneBooksStatementByMakerIsTheSameWithoutTheOthers() {
    write(2_000);
    index();
    write(100);
    Statements month =
        new Statements(
            new AccrualLog(topics, Set.of(), false), ServiceConfig.defaults(), OCTOBER, null);
    Statement whole = month.ofMonth("BOOK1", null);

    month.showByMakerOnly();
    Statement alone = month.ofMonth("BOOK1", null);

    assertThat(new StatementExport(alone, Statement.By.MAKER).csv())
        .isEqualTo(new StatementExport(whole, Statement.By.MAKER).csv());
    assertThat(alone.firms().get("MM1").rebate()).isLessThan(whole.firms().get("MM1").rebate());
  }

  @ParameterizedTest
  @ValueSource(strings = {"a", "a|b", "|", "a|S0"})
  void oneMakersRecordsAreFoundWhateverItsName(String maker) {
    write(100);
    for (String name : List.of("a", "a|b", "|", "a|S0")) {
      topics.add(
          LedgerTopics.ACCRUALS.record(
              new Accrual(
                  FIRST,
                  "BOOK0",
                  name,
                  "S0",
                  Side.BID,
                  List.of("model"),
                  new Tally(),
                  null,
                  null)));
    }
    index();
    List<Accrual> found = new ArrayList<>();

    new AccrualLog(topics, Set.of(), false)
        .read(
            new AccrualSelection(
                new StatementPeriod(FIRST, FIRST.plusSeconds(60)), "BOOK0", maker, "S0"),
            found::add);

    assertThat(found).map(Accrual::maker).containsExactly(maker);
  }
}
