package rebateadvisor.app.cli.pay;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.ledger.statement.MakerTotal;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.TimeShare;

/** A statement for a terminal: a few narrow tables, each with a row for every book and maker. */
record StatementTable(Statement statement, Statement.By by, PrintWriter out) {
  private record Column(String title, Function<MakerTotal, String> cell) {}

  void print() {
    out.printf(
        "Statement from %s to %s (%s)%n",
        statement.local(statement.period().from()),
        statement.local(statement.period().to()),
        statement.zone());
    if (statement.accounts().isEmpty()) {
      printLedgers();
      return;
    }
    section(
        "Money and fills",
        new Column("EARNED", account -> rounded(account.earned(), decimals())),
        sum("CHARGES", AccrualMeasure.CHARGES, decimals()),
        sum("NET REBATE", AccrualMeasure.REBATE, decimals()),
        new Column("PAYABLE", account -> rounded(statement.payable(account, by), decimals())),
        sum("WITHHELD", AccrualMeasure.WITHHELD, decimals()),
        sum("FILLS", AccrualMeasure.FILLS, 0),
        sum("CONTRACTS", AccrualMeasure.FILLED_CONTRACTS, 0));
    printDifferences();
    if (has(AccrualMeasure.EXPECTED_CONTRACTS) || has(AccrualMeasure.FILL_REBATE)) {
      section(
          "Rebates per contract, which the net rebate includes",
          sum("PAID FOR FILLS", AccrualMeasure.FILL_REBATE, decimals()),
          sum("PAID CONTRACTS", AccrualMeasure.PAID_CONTRACTS, 1),
          sum("EXPECTED CONTRACTS", AccrualMeasure.EXPECTED_CONTRACTS, 1));
    }
    section(
        "Presence, in seconds summed over options",
        new Column("TWO-SIDED", account -> shown(statement.presence(account, by))),
        new Column("OBLIGATION", this::obligation),
        new Column("MEAN WIDTH", account -> rounded(account.meanWidth(), 4)),
        new Column("MEAN SIZE", account -> rounded(account.meanSize(), 2)));
    List<Column> quoting =
        new ArrayList<>(
            List.of(
                share("AT THE BEST", TimeShare::atBest),
                share("IMPROVING", TimeShare::improving),
                share("ON TARGET", TimeShare::onTarget)));
    if (has(AccrualMeasure.LOT_SECONDS)) {
      quoting.add(share("HOLDING THE LOT", TimeShare::holdingTheLot));
    }
    section("Quoting, in seconds summed over options and sides", quoting.toArray(Column[]::new));
    List<Column> excluded = new ArrayList<>();
    excluded.add(sum("TOTAL", AccrualMeasure.EXCLUDED_SECONDS, 1));
    for (AccrualMeasure reason : AccrualMeasure.REASONS) {
      excluded.add(sum(reason.name().replace("_SECONDS", "").replace('_', ' '), reason, 1));
    }
    section("Excluded, in seconds summed over options and sides", excluded.toArray(Column[]::new));
    section(
        "Basis",
        new Column("THROUGH", account -> statement.local(account.through())),
        new Column("MODELS", account -> String.join(" ", account.models())),
        new Column("FOR CLOSED MONTHS", account -> rounded(account.adjustments(), decimals())),
        new Column("CORRECTIONS INCLUDED", this::corrections));
    printLedgers();
    out.println();
    out.println(
        "Figures are rounded, and percentages rounded down. --format csv or json gives exact"
            + " sums.");
  }

  static String rounded(@Nullable BigDecimal number, int places) {
    return number == null ? "-" : number.setScale(places, RoundingMode.HALF_EVEN).toPlainString();
  }

  private void printDifferences() {
    List<List<String>> rows = new ArrayList<>();
    for (MakerTotal firm : statement.accounts(Statement.By.FIRM)) {
      statement
          .differences(firm, Statement.By.FIRM)
          .forEach(
              (line, money) -> rows.add(List.of(firm.maker(), line, rounded(money, decimals()))));
    }
    if (!rows.isEmpty()) {
      out.println();
      out.println("Why a firm's payable is not its net rebate");
      TextTable.print(out, List.of("FIRM", "LINE", "AMOUNT"), rows);
    }
  }

  private int decimals() {
    return statement.terms().decimals();
  }

  private boolean has(AccrualMeasure measure) {
    return statement.accounts().stream()
        .anyMatch(account -> account.tally().get(measure).signum() != 0);
  }

  private void printLedgers() {
    if (!statement.ledgers().isEmpty()) {
      out.println();
      out.println("How far the ledger has got");
      TextTable.print(
          out,
          List.of("BOOK", "REACHED", "WAITING FOR"),
          statement.ledgers().values().stream()
              .map(
                  status ->
                      List.of(
                          status.book(),
                          Objects.toString(statement.reached(status.book()), "not begun"),
                          Objects.toString(status.waitingFor(), "-")))
              .toList());
    }
  }

  private void section(String title, Column... figures) {
    List<Column> columns =
        new ArrayList<>(
            by == Statement.By.FIRM
                ? List.of(new Column("FIRM", MakerTotal::maker))
                : List.of(
                    new Column("BOOK", MakerTotal::book), new Column("MAKER", MakerTotal::maker)));
    columns.addAll(List.of(figures));
    out.println();
    out.println(title);
    TextTable.print(
        out,
        columns.stream().map(Column::title).toList(),
        statement.accounts(by).stream()
            .map(account -> columns.stream().map(column -> column.cell.apply(account)).toList())
            .toList());
  }

  private String obligation(MakerTotal account) {
    BigDecimal least = statement.minPresence();
    Boolean met = statement.met(account, by);
    if (least == null || met == null) {
      return least == null ? "none set" : "no time due";
    }
    BigDecimal series = by == Statement.By.FIRM ? statement.terms().seriesShare() : null;
    List<LocalDate> dropped =
        by == Statement.By.FIRM ? statement.firm(account, by).droppedDays() : List.of();
    return least.movePointRight(2).toPlainString()
        + "%"
        + (series == null ? "" : " in " + series.movePointRight(2).toPlainString() + "% of series")
        + (met ? " met" : " MISSED")
        + (dropped.isEmpty() ? "" : ", without " + dropped);
  }

  private String corrections(MakerTotal account) {
    return account.corrections().isEmpty()
        ? "none"
        : rounded(account.corrected(), decimals())
            + ": "
            + String.join("; ", account.corrections());
  }

  private static Column sum(String title, AccrualMeasure measure, int places) {
    return new Column(title, account -> rounded(account.tally().get(measure), places));
  }

  private static Column share(String title, Function<Tally, TimeShare> of) {
    return new Column(title, account -> shown(of.apply(account.tally())));
  }

  private static String shown(TimeShare share) {
    return "%s (%s of %s)"
        .formatted(share.percent(), rounded(share.seconds(), 1), rounded(share.outOfSeconds(), 1));
  }
}
