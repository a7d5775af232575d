package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.LotFixtures;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.DryRunTopics;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.cases.CaseFile;
import rebateadvisor.app.ledger.cases.Cases;
import rebateadvisor.app.ledger.settle.Adjuster;
import rebateadvisor.app.ledger.settle.DailySettler;
import rebateadvisor.app.ledger.settle.MonthCloser;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.Invoice;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.terms.TermsEntry.CaseAction;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Model;

/**
 * Settling by itself, the guards of {@code close}, and adjustments. A simulated maker earns 1.00 a
 * second.
 */
class MonthEndTest {
  private static final Model MODEL = ModelFile.parse(LotFixtures.PER_SECOND, "test");
  private static final YearMonth OCTOBER = YearMonth.of(2023, 10);
  private static final int DAY = 86_400;

  @TempDir static Path directory;
  private BackOffice office;

  @AfterEach
  void stop() throws InterruptedException {
    office.close();
  }

  /** A bids for two minutes on the 23rd and the 24th. */
  private void trade(String settings) {
    office = new BackOffice(directory, "ledger: {%s}".formatted(settings), MODEL);
    log(
        new TermsEntry.Publication(
            office.now().toString(),
            "test",
            ServiceConfig.parse("ledger: {%s}".formatted(settings)).paySettings()));
    for (int open : new int[] {0, DAY}) {
      office.feed(
          LotFixtures.inOrder(
                  LotFixtures.market(open, open + 120), LotFixtures.bid(open, "A", "1.05", 10))
              .toArray(Event[]::new));
    }
  }

  private void log(TermsEntry entry) {
    office.topics.add(LedgerTopics.record(entry));
  }

  private DailySettler catchUp() {
    DailySettler settler =
        new DailySettler(
            office.log(), office.config, BackOffice.NO_SOLVER, "the service", office::now);
    settler.settle(
        OCTOBER.atDay(1), OCTOBER.atEndOfMonth(), any -> true, true, office.topics.begin());
    return settler;
  }

  private List<CaseFile> cases() {
    return new Cases(office.terms().log()).all();
  }

  @Test
  void aLargeSettlementWaitsForApprovalOfItsOwnSumAndHoldsUpClosing() {
    trade("settle_approval_above: 50");
    office.feed(LotFixtures.bid(60, "A", "1.05", 0));
    assertThat(catchUp().left())
        .singleElement()
        .satisfies(left -> assertThat(left.inWords()).contains("2023-10-23", "moves 60"));
    assertThat(catchUp().done()).as("the 24th starts from the 23rd").isEmpty();
    assertThatThrownBy(() -> office.close("2023-10")).hasMessageContaining("waits for approval");
    assertThat(cases()).hasSize(1);

    office.act(CaseAction.Kind.APPROVE, "1");
    office.feed(LotFixtures.bid(30, "A", "1.05", 0));
    assertThat(catchUp().done()).isEmpty();
    office.act(CaseAction.Kind.APPROVE, "2");
    assertThat(catchUp().done()).hasSize(2);
    assertThat(catchUp().done()).isEmpty();
    assertThat(office.figure("2023-10-23", "rebate")).isEqualTo("30");
    assertThat(cases()).allMatch(file -> file.state() == CaseFile.State.CLOSED);
  }

  @Test
  void aLargeChangeThatComesInPartsWaitsForApprovalToo() {
    trade("settle_approval_above: 50");
    office.feed(LotFixtures.bid(80, "LATE", "1.05", 10));
    assertThat(catchUp().left()).isEmpty();

    office.feed(LotFixtures.bid(40, "LATE", "1.05", 10));
    assertThat(catchUp().left())
        .singleElement()
        .returns(DailySettler.Hindrance.APPROVAL, DailySettler.Left::hindrance);
  }

  @Test
  void aFeedThatEndsBeforeTheCloseIsNamed() {
    trade("calendar: {open: '13:30', close: '14:00'}");

    assertThat(catchUp().warnings())
        .singleElement()
        .asString()
        .contains("before the close of 2023-10-24");
  }

  @Test
  void aGainFromBackdatedQuotesOpensACaseAndCloseDoesNotPayItUnseen() {
    trade("");
    office.feed(LotFixtures.bid(1, "LATE", "1.05", 10));
    assertThatThrownBy(() -> office.close("2023-10")).hasMessageContaining("LATE gains 119");

    catchUp();
    assertThat(cases()).map(CaseFile::subject).containsExactly("LATE");
  }

  @Test
  void aDryRunGivesTheInvoicesThatClosingWillAndWritesNothing() {
    trade("");
    office.feed(LotFixtures.bid(60, "A", "1.05", 0));
    List<Object> ends = Topics.ALL.stream().<Object>map(office.topics::spans).toList();
    MonthCloser dry =
        new MonthCloser(
            new AccrualLog(new DryRunTopics(office.topics), Set.of(), false),
            office.config,
            BackOffice.NO_SOLVER);

    assertThat(Invoice.of(dry.close(OCTOBER, "test", office.now())))
        .map(Invoice::total)
        .containsExactly(new BigDecimal("180.00"));
    assertThat(Topics.ALL.stream().<Object>map(office.topics::spans)).isEqualTo(ends);
    assertThat(dry.warnings())
        .anySatisfy(
            warning -> assertThat(warning).contains("no market data", "2023-10-20, 2023-10-25"));
    assertThat(office.invoices("2023-10")).isEqualTo(Map.of("A", "180.00"));
  }

  @Test
  void closeRefusesUnreadInputAndAConfigThatDisagrees() {
    trade("pay: {cap_per_month: 100}");
    office.config = ServiceConfig.parse("ledger: {pay: {cap_per_month: 200}}");
    assertThatThrownBy(() -> office.close("2023-10")).hasMessageContaining("cap_per_month");

    office.config =
        ServiceConfig.parse("ledger: {pay: {cap_per_month: 100}, invoice: {currency: JPY}}");
    office.book.send(Fixtures.quote(2 * DAY, Fixtures.CALL, "1.00", "1.15"));
    assertThatThrownBy(() -> office.close("2023-10"))
        .hasMessageContainingAll("nothing is closed", "2023-10-25");
    office.feed();
    assertThat(office.invoices("2023-10")).isEqualTo(Map.of("A", "100"));
  }

  @Test
  void anAdjustmentIsOutsideTheCapAndNoFileHasAnOperatorsWords() {
    trade(
        "pay: {cap_per_month: 100}, invoice: {issuer: '=X', currency: BTC, decimals: 8, accounts:"
            + " {A: '4711'}}");
    office.exclude("2023-10-23T13:30", "2023-10-23T13:31");
    log(adjustment("A", "0.0048"));
    assertThatThrownBy(() -> adjustment("A", "0.0048")).hasMessageContaining("was made at");
    assertThatThrownBy(() -> adjustment("a", "1")).hasMessageContaining("one of [A]");
    assertThatThrownBy(() -> adjustment("A", "1e-9")).hasMessageContaining("8 decimals");

    Invoice invoice = Invoice.of(office.close("2023-10")).get(0);
    assertThat(invoice.csv())
        .contains(
            "manual,,,0.00480000",
            "total,,,100.00480000",
            "-60.00000000,Exclusion from",
            "2023-10-001,'=X,BTC,4711");
    assertThat(invoice.csv() + invoice.html()).doesNotContain("a test");

    log(adjustment("A", "-3"));
    assertThat(office.invoices("2023-11")).isEqualTo(Map.of("A", "-3.00000000"));
  }

  private TermsEntry adjustment(String firm, String amount) {
    return new Adjuster(office.log(), office.config)
        .plan(firm, new BigDecimal(amount), null, "a test", "test", office.now());
  }
}
