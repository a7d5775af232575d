package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static rebateadvisor.app.Fixtures.CALL;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.LotFixtures;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.ledger.statement.Invoice;
import rebateadvisor.app.ledger.statement.MonthSpend;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Model;

/**
 * Six simulated firms share a lot by size, at 1.00 a second on each side, for ten minutes a day.
 */
class MonthBudgetTest {
  private static final Model MODEL = ModelFile.parse(LotFixtures.PER_SECOND, "test");
  private static final double DAY = 86_400;
  private static final String FIRMS =
      IntStream.rangeClosed(1, 6)
          .mapToObj(firm -> "F%s: {makers: [M%1$s]}".formatted(firm))
          .collect(Collectors.joining(", ", "firms: {", "}"));

  @TempDir static Path directory;

  private static BackOffice office(String pay) {
    return new BackOffice(
        directory,
        "ledger: {share: size, obligation: {time: 0.9}, %s, pay: {%s}}".formatted(FIRMS, pay),
        MODEL);
  }

  /** On each weekday up to this one. Firm n shows n lots, and the sixth only bids. */
  private static void trade(BackOffice office, int lastOfOctober) {
    for (int date = 2; date <= lastOfOctober; date++) {
      double open = (date - 23) * DAY;
      if (date % 7 >= 2) {
        List<Event> events = new ArrayList<>();
        for (int firm = 1; firm <= 6; firm++) {
          events.add(
              new Event.MakerQuote(
                  Fixtures.nanos(open),
                  "M" + firm,
                  CALL,
                  Fixtures.price("1.05"),
                  10 * firm,
                  firm == 6 ? Event.NO_PRICE : Fixtures.price("1.10"),
                  firm == 6 ? 0 : 10 * firm));
        }
        for (int second = 0; second <= 600; second += 30) {
          events.add(Fixtures.quote(open + second, CALL, "1.00", "1.15"));
        }
        office.feed(events.toArray(Event[]::new));
      }
    }
  }

  /** The 22 days earn 13,200 on each side, and five firms a stipend of 100: 26,900 in all. */
  @Test
  void theInvoicesAddUpToNoMoreThanTheBudget() throws Exception {
    try (BackOffice office = office("budget_per_month: 10000.01, stipend: 100")) {
      trade(office, 31);
      office.feed(Fixtures.quote(10 * DAY, CALL, "1.00", "1.15"));

      List<Invoice> invoices = Invoice.of(office.close("2023-10"));

      for (int firm = 1; firm <= 6; firm++) {
        double earned = 13_200.0 * firm / 21 + (firm == 6 ? 0 : 13_200.0 * firm / 15 + 100);
        assertThat(invoices.get(firm - 1).total())
            .isEqualTo(
                BigDecimal.valueOf(earned * 10_000.01 / 26_900).setScale(2, RoundingMode.FLOOR));
      }
      assertThat(invoices.stream().map(Invoice::total).reduce(BigDecimal.ZERO, BigDecimal::add))
          .isBetween(new BigDecimal("9999.95"), new BigDecimal("10000.01"));
      assertThat(invoices.get(0).csv()).contains("stipend,,,100.00,", "budget_limit,,,-");
      assertThat(invoices.get(5).csv()).doesNotContain("stipend");
      assertThat(invoices.get(0).html()).contains("each is paid 37.17%");

      Statement own = office.statements("2023-10").ofMonth(null, "M1");
      assertThat(own.firms().get("F1").payable())
          .as("asked for alone")
          .isEqualByComparingTo(invoices.get(0).total());

      // A day's 1,200 is taken back at the share at which it was paid.
      office.exclude("2023-10-02T13:30", "2023-10-02T13:40");
      office.feed(Fixtures.quote(40 * DAY, CALL, "1.00", "1.15"));
      assertThat(
              office.invoices("2023-11").values().stream().mapToDouble(Double::parseDouble).sum())
          .isBetween(-446.16, -446.04);
    }
  }

  /** 1,200 a day heads for 26,400 in October's 22 weekdays. */
  @ParameterizedTest
  @CsvSource({"26399, true", "26401, false"})
  void threeDaysShowWhereTheMonthIsHeading(int budget, boolean warned) throws Exception {
    try (BackOffice office = office("budget_per_month: " + budget)) {
      trade(office, 4);
      MonthSpend spend =
          new MonthSpend(
              ServiceConfig.parse("ledger: {pay: {budget_per_month: %s}}".formatted(budget))
                  .ledger());
      office.accruals().forEach(spend);

      assertThat(spend.passes(1).orElse("").contains("2023-10 is heading for 26,400.00"))
          .isEqualTo(warned);
      assertThat(spend.passes(1).isPresent()).isEqualTo(warned);
    }
  }

  @Test
  void aStipendNeedsAnObligation() {
    assertThatThrownBy(() -> ServiceConfig.parse("ledger: {pay: {stipend: 5}}"))
        .hasMessageContainingAll("stipend", "obligation");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", firms: {ALL: {makers: [ALL]}, LATE: {makers: [LATE]}}"})
  void aSecondOfQuotingEarnsNoStipend(String firms) throws Exception {
    try (BackOffice office =
        new BackOffice(
            directory,
            "ledger: {share: time, obligation: {time: 0.9}, pay: {stipend: 100}%s}"
                .formatted(firms),
            MODEL)) {
      office.feed(
          LotFixtures.inOrder(LotFixtures.market(0, 600), quote(0, "ALL"), quote(599, "LATE"))
              .toArray(Event[]::new));

      assertThat(office.statements("2023-10").ofMonth(null, null).firms().values())
          .map(result -> result.stipend().intValueExact())
          .containsExactly(100, 0);
    }
  }

  private static Event quote(int seconds, String maker) {
    return Fixtures.makerQuote(seconds, maker, CALL, "1.00", "1.15");
  }
}
