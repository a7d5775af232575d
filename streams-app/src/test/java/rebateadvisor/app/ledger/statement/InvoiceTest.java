package rebateadvisor.app.ledger.statement;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.state.Json;
import rebateadvisor.solver.model.Side;

/** A firm that earns 130, and is two-sided for 53 seconds of 60. */
class InvoiceTest {
  private static Invoice invoice(String settings) {
    LedgerSettings ledger = ServiceConfig.parse("ledger: {" + settings + "}").ledger();
    StatementTerms terms = StatementTerms.of(ledger, ledger.zone());
    Accrual accrual =
        new Accrual(
            Instant.parse("2023-10-23T14:00:00Z"),
            "SPY",
            "MM1",
            Fixtures.CALL,
            Side.BID,
            List.of("v1"),
            Json.read(
                "{\"rebate\":130,\"firm_due_seconds\":60,\"firm_two_sided_seconds\":53}"
                    .getBytes(UTF_8),
                Tally.class),
            null,
            null);
    FirmJudge judge = new FirmJudge(terms);
    judge.add(accrual, LocalDate.parse("2023-10-23"));
    MakerTotals accounts = new MakerTotals();
    accounts.add(accrual, terms);
    return new Invoice(
        new MonthClosing(
            "2023-10",
            "2023-11-02T09:00:00Z",
            "topic",
            Map.of(),
            terms,
            Map.of(),
            null,
            Map.of(),
            null,
            null),
        "MM1",
        judge.results().get("MM1"),
        accounts.list());
  }

  @Test
  void aCapIsNotBlamedOnAMissThatCostsNothing() {
    Invoice invoice = invoice("obligation: {time: 0.9}, pay: {cap_per_month: 100}");

    assertThat(invoice.csv()).contains("pay_limit,,,-30\n", "total,,,100.00\n");
    assertThat(invoice.html()).contains("A month pays at most 100.").doesNotContain("only if");
  }

  @Test
  void thePageGivesTheFiguresBehindADeduction() {
    Invoice invoice = invoice("obligation: {time: 0.9}, pay: {only_if_met: true}");
    assertThat(invoice.csv()).contains("obligation_missed,,,-130\n", "total,,,0.00\n");
    assertThat(invoice.html()).contains("not met", "88.33% of the time due, and 90% is required");
    assertThat(invoice("obligation: {time: 0.8, series: 0.85}").html())
        .contains("was met: 100% of the firm", "for 80% of the time due, and 85% must be");
  }
}
