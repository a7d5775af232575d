package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static rebateadvisor.app.Fixtures.CALL;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.topic.Archive;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Side;

/**
 * What the log of terms and the archive are for. A maker who quotes 1.05 to 1.10 in the call earns
 * 4 a second.
 */
class LoggedTermsTest {
  private static final Model MODEL = ModelFile.parse(Fixtures.MODEL, "test");
  private static final double DAY = 86_400;

  @TempDir static Path directory;

  private final BackOffice office =
      new BackOffice(directory, "ledger: {positions: fills, pay: {cap_per_month: 500}}", MODEL);

  @AfterEach
  void stop() throws InterruptedException {
    office.close();
  }

  private void trade(double from) {
    office.feed(
        Fixtures.makerQuote(from, "MM1", CALL, "1.05", "1.10"),
        Fixtures.quote(from, CALL, "1.00", "1.15"),
        Fixtures.quote(from + 100, CALL, "1.00", "1.15"));
  }

  @Test
  void thePastIsPaidByTheStoredScheduleAndNotByTheSolver() {
    trade(0);
    // A solver that gave other rates for the same model pays from the middle on.
    byte[] other;
    try (Tables tables =
        Tables.open(
            Fixtures.tables(
                Fixtures.MODEL.replace("0.01, 0.02]", "0.01, 0.03]"),
                directory.resolve("other")))) {
      other = PaySchedule.of(tables).write();
    }
    office.topics.add(
        LedgerTopics.record(
            new TermsEntry.StoredSchedule(
                office.now().toString(),
                "test",
                BackOffice.BOOK,
                ModelVersion.of(MODEL),
                Fixtures.nanos(50),
                "digest",
                new Archive(office.topics).writeWhole("digest", other))));

    office.settle("2023-10-23");

    assertThat(office.rebate()).as("50 s at 4, and 50 s at 6").isEqualByComparingTo("500");
    office.topics.trim(Topics.ARCHIVE);
    assertThatThrownBy(() -> office.settle("2023-10-23"))
        .hasMessageContaining("has lost the schedule of model");
  }

  @Test
  void aConfigThatDisagreesIsNamedAndChangesNothing() {
    trade(0);
    trade(DAY);
    office.config =
        ServiceConfig.parse(
            "ledger: {positions: fills, pay: {cap_per_month: 900}, zone: Asia/Tokyo}");

    assertThat(office.statements("2023-10").warnings())
        .singleElement()
        .asString()
        .contains("in ledger.pay.cap_per_month, ledger.zone.");
    assertThatThrownBy(() -> office.close("2023-10")).hasMessageContaining("nothing is closed");
    office.config = ServiceConfig.defaults();
    assertThat(office.invoices("2023-10")).containsEntry("MM1", "500.00");
  }

  @Test
  void aRestartKeepsTheDriftScoreAndAModelSaysWhatItPays() {
    for (int second = 0; second <= 620; second += 20) {
      office.feed(
          new Event.Greeks(Fixtures.nanos(second), CALL, 0.9, null),
          Fixtures.quote(second, CALL, "1.00", "1.15"));
    }
    double score = office.book.status.driftScore();
    office.book.restart();
    office.feed(Fixtures.quote(630, Fixtures.CALL, "1.00", "1.15"));

    assertThat(office.book.status.driftScore()).isPositive().isEqualTo(score);
    assertThat(office.book.models.get(0).evidence().at("/pays/highest_per_hour").asDouble())
        .isEqualTo(7_200);
  }

  @Test
  void aRestartOvernightLeavesLastMonthsCapAsItWas() {
    trade(0);
    trade(8 * DAY);
    office.book.restart("ledger: {pay: {cap_per_month: 100}}");
    trade(9 * DAY);

    assertThat(office.invoices("2023-10")).containsEntry("MM1", "500.00");
    assertThat(office.invoices("2023-11")).containsEntry("MM1", "100.00");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void settingsPublishedForThePastMakeItsDaysStale(boolean settled) {
    trade(0);
    trade(DAY);
    if (settled) {
      office.settle("2023-10-23");
      office.settle("2023-10-24");
    }
    office.config = ServiceConfig.parse("ledger: {min_size: 2}");
    StatementPeriod day = Days.in(ZoneId.of("UTC")).of(LocalDate.parse("2023-10-23"));
    office.topics.add(
        LedgerTopics.record(office.terms().correction(day, "test", "A mistake", office.now())));
    office.config = ServiceConfig.defaults();

    assertThat(office.invoices("2023-10")).containsEntry("MM1", "400.00");
    office.config = ServiceConfig.parse("ledger: {zone: Asia/Tokyo}");
    assertThatThrownBy(() -> office.terms().correction(day, "test", "A mistake", office.now()))
        .hasMessageContaining("ledger.zone cannot be changed");
  }

  @Test
  void aStaleDayThatTheTopicsNoLongerHoldIsSettledFromTheArchive() {
    trade(0);
    office.settle("2023-10-23");
    trade(DAY);
    office.settle("2023-10-24");
    Topics.INPUTS.forEach(office.topics::trim);
    office.feed(
        new Event.Fill(Fixtures.nanos(50), "MM1", CALL, Side.BID, Fixtures.price("1.05"), 6, "F1"));
    assertThatThrownBy(() -> office.close("2023-10"))
        .hasMessageContainingAll(
            "2023-10-23 of SPY-270115 is stale", "has lost its records", "--allow-trimmed");
    office.mayBeTrimmed = true;

    office.close("2023-10");

    assertThat(office.rebate()).as("50 s at 4, and 150 s at her limit").isEqualByComparingTo("500");
  }

  @Test
  void aQuoteBackdatedAfterTheSettlementIsNotPaidUnseen() {
    trade(0);
    office.settle("2023-10-23");
    office.feed(Fixtures.makerQuote(0, "LATE", CALL, "1.05", "1.10"));

    assertThatThrownBy(() -> office.close("2023-10"))
        .hasMessageContainingAll("nothing is closed", "LATE gains");
    assertThat(office.statements("2023-10").isClosed()).isFalse();
  }

  @Test
  void theEveningsClearingPositionAndTheNextMorningMakeNoDayStale() {
    trade(0);
    office.settle("2023-10-23");
    office.feed(new Event.Position(Fixtures.nanos(20_000), "MM1", CALL, 6, true));
    trade(DAY);

    assertThat(office.settle("2023-10-24").settledAgain()).isEmpty();
    assertThat(office.figure("2023-10-24", "rebate")).isEqualTo("200");
  }

  @Test
  void theLogHasOneEntryForSettingsThatNeverChanged() {
    trade(0);
    office.book.restart();
    trade(DAY);

    assertThat(office.terms().log().entries(TermsEntry.class))
        .hasExactlyElementsOfTypes(
            TermsEntry.StoredSchedule.class, TermsEntry.SettingsPeriod.class);
  }

  @Test
  void aBetterPriceBackdatedAfterTheSettlementIsNotPaidUnseenButALateBustIs() {
    office.feed(
        new Event.Fill(Fixtures.nanos(0), "MM1", CALL, Side.BID, Fixtures.price("1.05"), 6, "F1"),
        Fixtures.makerQuote(0, "MM2", CALL, "1.00", "1.15"));
    trade(0);
    office.settle("2023-10-23");
    office.feed(
        Fixtures.makerQuote(1, "MM2", CALL, "1.05", "1.10"),
        new Event.Bust(Fixtures.nanos(50), "MM1", CALL, "F1", 0));

    assertThatThrownBy(() -> office.close("2023-10"))
        .hasMessageContainingAll("MM2 gains", " 0 s of quoting")
        .hasMessageNotContaining("MM1");
  }

  @Test
  void aDayThatWasSettledFromFilesTakesTheEventsThatComeAfterwards() throws IOException {
    trade(0);
    List<Event> corrected =
        List.of(
            Fixtures.makerQuote(20, "MM1", CALL, "1.05", "1.10"),
            Fixtures.quote(0, CALL, "1.00", "1.15"),
            Fixtures.quote(100, CALL, "1.00", "1.15"));
    office.settle(
        "2023-10-23",
        Files.write(
            directory.resolve("day.jsonl"), corrected.stream().map(EventJson::text).toList()));
    office.feed(new Event.CancelAll(Fixtures.nanos(70), "MM1", BackOffice.BOOK));

    assertThat(office.invoices("2023-10")).as("from 20 s to 70 s").containsEntry("MM1", "200.00");
  }
}
