package rebateadvisor.app.ledger.statement;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;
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
    return invoice(settings, List.of(new BigDecimal(130)));
  }

  /** With each sum in a book of its own. */
  private static Invoice invoice(String settings, List<BigDecimal> rebates) {
    LedgerSettings ledger = ServiceConfig.parse("ledger: {" + settings + "}").ledger();
    StatementTerms terms = StatementTerms.of(ledger, ledger.zone());
    FirmJudge judge = new FirmJudge(terms);
    MakerTotals accounts = new MakerTotals();
    for (BigDecimal rebate : rebates) {
      Accrual accrual =
          new Accrual(
              Instant.parse("2023-10-23T14:00:00Z"),
              "SPY-" + accounts.list().size(),
              "MM1",
              Fixtures.CALL,
              Side.BID,
              List.of("v1"),
              Json.read(
                  "{\"rebate\":%s,\"firm_due_seconds\":60,\"firm_two_sided_seconds\":53}"
                      .formatted(rebate)
                      .getBytes(UTF_8),
                  Tally.class),
              null,
              null);
      judge.add(accrual, LocalDate.parse("2023-10-23"));
      accounts.add(accrual, terms);
    }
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
        1,
        judge.results().get("MM1"),
        accounts.list());
  }

  @Test
  void linesAddUpToTheTotalAndNoneIsOffByAUnit() throws IOException {
    Random random = new Random(24);
    for (int round = 0; round < 200; round++) {
      int decimals = round % 4;
      List<BigDecimal> rebates =
          random
              .longs(40, -1_000_000_000, 90_000_000_000L)
              .mapToObj(units -> BigDecimal.valueOf(units, 7))
              .toList();
      Invoice invoice =
          invoice(
              "invoice: {issuer: A simulated exchange, currency: USD, decimals: %s}"
                  .formatted(decimals),
              rebates);

      assertThat(
              invoice.lines().stream()
                  .map(Invoice.Line::amount)
                  .reduce(BigDecimal.ZERO, BigDecimal::add))
          .isEqualTo(invoice.total())
          .isEqualTo(
              rebates.stream()
                  .reduce(BigDecimal.ZERO, BigDecimal::add)
                  .setScale(decimals, RoundingMode.HALF_EVEN));
      assertThat(invoice.lines())
          .allSatisfy(
              line ->
                  assertThat(line.amount().subtract(line.exact()).abs())
                      .isLessThan(BigDecimal.ONE.movePointLeft(decimals)));
      if (round == 2) {
        Files.writeString(Path.of("target/invoice.html"), invoice.html());
      }
    }
  }

  @Test
  void aCapIsNotBlamedOnAMissThatCostsNothing() {
    Invoice invoice = invoice("obligation: {time: 0.9}, pay: {cap_per_month: 100}");

    assertThat(invoice.csv()).contains("pay_limit,,,-30.00,", "total,,,100.00,");
    assertThat(invoice.html()).contains("A month pays at most 100.").doesNotContain("only if");
  }

  @Test
  void thePageGivesTheFiguresBehindADeduction() {
    Invoice invoice = invoice("obligation: {time: 0.9}, pay: {only_if_met: true}");
    assertThat(invoice.csv()).contains("obligation_missed,,,-130.00,", "total,,,0.00,");
    assertThat(invoice.html()).contains("not met", "88.33% of the time due, and 90% is required");
    assertThat(invoice("obligation: {time: 0.8, series: 0.85}").html())
        .contains("was met: 100% of the firm", "for 80% of the time due, and 85% must be");
  }
}
