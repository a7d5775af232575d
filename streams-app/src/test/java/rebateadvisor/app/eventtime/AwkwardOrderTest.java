package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static rebateadvisor.app.Fixtures.CALL;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Side;

/**
 * Ordinary operations in an awkward order. The market in the call is 1.00 to 1.15, where a bid of
 * 1.05 earns 2 a second, and so does an ask of 1.10. Six calls put a maker at her limit, where her
 * bid earns nothing.
 */
class AwkwardOrderTest {
  private static final Model MODEL = ModelFile.parse(Fixtures.MODEL, "test");
  private static final String FILLS = "ledger: {positions: fills}";
  private static final double DAY = 86_400;

  @TempDir static Path directory;

  private BackOffice office;

  @AfterEach
  void stop() throws InterruptedException {
    office.close();
  }

  private void start(String yaml) {
    office = new BackOffice(directory, yaml, MODEL);
  }

  /**
   * The maker quotes both sides for this long, from some seconds after 13:30 UTC on 23 October
   * 2023.
   */
  private void trade(double from, int seconds, Event... others) {
    List<Event> events = new ArrayList<>(List.of(others));
    events.add(Fixtures.makerQuote(from, "MM1", CALL, "1.05", "1.10"));
    for (int second = 0; second <= seconds; second += 10) {
      events.add(Fixtures.quote(from + second, CALL, "1.00", "1.15"));
    }
    office.feed(events.toArray(Event[]::new));
  }

  private static Event buysSix(double seconds) {
    return new Event.Fill(
        Fixtures.nanos(seconds), "MM1", CALL, Side.BID, Fixtures.price("1.05"), 6, "F1");
  }

  @Test
  void aClearingPositionSentAgainDaysLaterWipesOutNoFill() {
    start(FILLS);
    Event cleared = new Event.Position(Fixtures.nanos(0), "MM1", CALL, 0, true);
    trade(0, 50, cleared, buysSix(10));
    trade(DAY, 50);
    office.settle("2023-10-23");
    office.settle("2023-10-24");
    trade(2 * DAY, 50, cleared);
    assertThat(office.figure("2023-10-25", "rebate")).isEqualTo("100");

    office.settle("2023-10-25");

    assertThat(office.figure("2023-10-25", "rebate")).isEqualTo("100");
  }

  @Test
  void theSameHoldsLiveOnceTheFillsOfThatDayAreForgottenAndWithNoDaySettled() {
    start(FILLS);
    Event cleared = new Event.Position(Fixtures.nanos(0), "MM1", CALL, 0, true);
    trade(0, 50, cleared, buysSix(10));
    trade(
        DAY,
        20,
        new Event.Fill(
            Fixtures.nanos(DAY + 1), "MM2", CALL, Side.BID, Fixtures.price("1.00"), 1, "F2"));
    trade(DAY + 30, 20, cleared);
    assertThat(office.figure("2023-10-24", "rebate")).isEqualTo("100");

    office.settle("2023-10-24");

    assertThat(office.figure("2023-10-24", "rebate")).isEqualTo("100");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLateFillMakesTheLaterDaysStaleBeforeTheMonthIsClosed(boolean settledAgain) {
    start(FILLS);
    trade(6 * DAY, 100);
    trade(7 * DAY, 100);
    office.settle("2023-10-29");
    office.settle("2023-10-30");
    office.feed(buysSix(6 * DAY + 50));
    if (settledAgain) {
      office.settle("2023-10-29");
    }

    assertThat(office.invoices("2023-10"))
        .as("50 s at 4, and 150 s at 2")
        .containsEntry("MM1", "500.00");
  }

  @Test
  void afterAChangeOfZoneEverySecondBelongsToOneDay() {
    start("ledger: {zone: America/New_York}");
    // 01:00 UTC on the 24th, which is the 23rd in New York.
    trade(41_400, 9_000);
    office.book.restart("ledger: {zone: UTC}");
    trade(DAY, 100);

    for (int round = 0; round < 2; round++) {
      office.settle("2023-10-23");
      office.settle("2023-10-24");
      assertThat(office.rebate()).isEqualByComparingTo("36400");
    }
    assertThat(office.figure("2023-10-23", "rebate")).isEqualTo("36000");
    assertThat(office.figure("2023-10-24", "rebate")).isEqualTo("400");
  }

  @Test
  void aDayWithNoRecordedSettingsIsSettledOnlyByThoseThatAreGiven() {
    String settings = "ledger: {min_size: 5}";
    start(settings);
    trade(0, 840);
    trade(DAY, 10);
    office.forgetTerms();
    office.solver = model -> office.book.scheduleOf(model);

    assertThatThrownBy(() -> office.settle("2023-10-23"))
        .hasMessageContaining("no settings were recorded");
    office.config = ServiceConfig.parse(settings);
    office.settle("2023-10-23");
    office.config = ServiceConfig.defaults();
    office.solver = BackOffice.NO_SOLVER;
    office.settle("2023-10-23");
    assertThatThrownBy(() -> office.settle("2023-10-24"))
        .hasMessageContaining("no settings were recorded");

    assertThat(office.rebate()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"BETA: {makers: [MM1]}", "ALPHA: {makers: [MM2]}"})
  void anAdjustmentGoesByItsOwnMonthsFirmsAndCap(String laterFirms) {
    start("ledger: {firms: {ALPHA: {makers: [MM1]}}, pay: {cap_per_month: 3000}}");
    trade(0, 1_200);
    assertThat(office.invoices("2023-10")).containsEntry("ALPHA", "3000.00");
    office.exclude("2023-10-23T13:30", "2023-10-23T13:35");
    office.book.restart("ledger: {firms: {" + laterFirms + "}, pay: {cap_per_month: 3000}}");
    office.feed(
        Fixtures.quote(10 * DAY, CALL, "1.00", "1.15"),
        Fixtures.quote(10 * DAY + 10, CALL, "1.00", "1.15"));

    assertThat(office.rebate()).isEqualByComparingTo("3600");
    assertThat(office.invoices("2023-11"))
        .containsEntry("ALPHA", "0.00")
        .allSatisfy((firm, total) -> assertThat(total).isEqualTo("0.00"));
  }

  @Test
  void anExcludedMinuteStaysAtNothingWhenAnEventWithinTheGracePeriodRevisesIt() {
    start("");
    trade(0, 60);
    office.exclude("2023-10-23T13:30", "2023-10-23T13:31");

    office.feed(new Event.CancelAll(Fixtures.nanos(57), "MM1", BackOffice.BOOK));

    assertThat(office.rebate()).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aTopicThatHasBeenCompactedIsRefused(boolean mendedSince) {
    start("");
    trade(0, 60);
    trade(70, 60);
    office.topics.compact(Topics.MAKERS);
    if (!mendedSince) {
      office.topics.compacted.add(Topics.MAKERS);
    }

    assertThatThrownBy(() -> office.settle("2023-10-23"))
        .hasMessageContainingAll(Topics.MAKERS, "compacted");
    assertThat(office.rebate()).isEqualByComparingTo("520");
  }

  @Test
  void aRetiredBookCanBeCorrected() {
    start("");
    trade(0, 120);
    office.book.handleCommand(ModelCommand.retire(BackOffice.BOOK, "a test"));
    office.book.pass(6);
    office.book.workUntil(() -> office.book.status == null);

    office.exclude("2023-10-23T13:30", "2023-10-23T13:31");

    assertThat(office.rebate()).isEqualByComparingTo("240");
  }

  @Test
  void underAMonthlyCapNoDayClaimsAPayableSum() {
    String settings = "ledger: {pay: {cap_per_month: 200}}";
    start(settings);
    office.config = ServiceConfig.parse(settings);
    trade(0, 60);
    trade(DAY, 60);

    assertThat(office.figure("2023-10-23", "payable")).isEqualTo("none");
    assertThat(office.figure("2023-10-24", "payable")).isEqualTo("none");
    assertThat(office.invoices("2023-10")).containsEntry("MM1", "200.00");
  }

  @Test
  void aCancelThatOvertakesAMakersFirstQuoteStillEndsIt() {
    start("");
    trade(0, 60, new Event.CancelAll(Fixtures.nanos(20), "MM1", null));

    assertThat(office.rebate()).isEqualByComparingTo("80");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "NORTH: {makers: [MM1]}, WEST: {makers: [MM2]}",
        "EAST: {makers: [MM1]}, WEST: {makers: [MM2]}"
      })
  void firmsThatSplitInMidMonthKeepThePresenceThatTheyHadTogether(String laterFirms) {
    String programme = "ledger: {obligation: {time: 0.9}, pay: {only_if_met: true}, firms: {%s}}";
    start(programme.formatted("NORTH: {makers: [MM3, MM1, MM2]}"));
    trade(
        0,
        100,
        Fixtures.quote(0, Fixtures.PUT, "1.00", "1.15"),
        Fixtures.makerQuote(0, "MM2", Fixtures.PUT, "1.05", "1.10"));
    office.book.restart(programme.formatted(laterFirms));
    trade(DAY, 10, Fixtures.makerQuote(DAY, "MM2", CALL, "1.05", "1.10"));

    Map<String, String> invoices = office.invoices("2023-10");

    assertThat(invoices)
        .containsEntry(laterFirms.split(":", -1)[0], "440.00")
        .containsEntry("WEST", "440.00");
    assertThat(office.invoices("2023-10")).isEqualTo(invoices);
  }

  @Test
  void aBookThatIsRetiredAndServedAgainStartsFlatInItsSettlementToo() {
    start(FILLS);
    trade(0, 50, buysSix(0));
    office.settle("2023-10-23");
    office.book.handleCommand(ModelCommand.retire(BackOffice.BOOK, "a test"));
    office.book.pass(6);
    office.book.workUntil(() -> office.book.status == null);
    office.book.serve(
        ModelFile.parse(Fixtures.MODEL.replace("take_rate: 1", "take_rate: 2"), "again"));
    trade(DAY, 50);

    office.settle("2023-10-24");

    assertThat(office.figure("2023-10-24", "rebate")).isEqualTo("200");
  }
}
