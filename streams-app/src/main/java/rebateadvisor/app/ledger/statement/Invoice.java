package rebateadvisor.app.ledger.statement;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.InvoiceTerms;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.precompute.text.CsvText;

/**
 * What one firm is owed for a closed month. The exact sum is rounded once, half to even, and the
 * lines are rounded so that they add up to it.
 *
 * @param place among the month's invoices, from 1
 * @param accounts its makers', by book
 */
public record Invoice(
    MonthClosing closing, String firm, int place, FirmResult result, List<MakerTotal> accounts) {
  private static final List<String> COLUMNS =
      List.of(
          "month",
          "firm",
          "line",
          "book",
          "maker",
          "amount",
          "exact_amount",
          "included",
          "description",
          "invoice_number",
          "issuer",
          "currency",
          "account",
          "issue_date",
          "due_date");
  private static final int MAX_NAME_CHARS = 60;

  /** One of the kind {@code correction} has no amount, and says how much of the rebates it made. */
  public record Line(
      String kind,
      String book,
      String maker,
      String description,
      BigDecimal exact,
      BigDecimal amount,
      @Nullable BigDecimal included) {
    Line(String kind, String book, String maker, String description, BigDecimal exact) {
      this(kind, book, maker, description, exact, exact.stripTrailingZeros(), null);
    }

    Line of(BigDecimal rounded) {
      return new Line(kind, book, maker, description, exact, rounded, included);
    }
  }

  public static List<Invoice> of(Statement statement) {
    List<Invoice> invoices = new ArrayList<>();
    statement.accounts().stream()
        .collect(Collectors.groupingBy(MakerTotal::firm, TreeMap::new, Collectors.toList()))
        .forEach(
            (firm, accounts) ->
                invoices.add(
                    new Invoice(
                        requireNonNull(statement.closing()),
                        firm,
                        invoices.size() + 1,
                        requireNonNull(statement.firms().get(firm)),
                        accounts)));
    return invoices;
  }

  public BigDecimal total() {
    return rounded(exactLines().stream().map(Line::exact).reduce(BigDecimal.ZERO, BigDecimal::add));
  }

  public BigDecimal rounded(BigDecimal money) {
    return rounded(money, closing.terms().decimals());
  }

  static BigDecimal rounded(BigDecimal money, int decimals) {
    return money.setScale(decimals, RoundingMode.HALF_EVEN);
  }

  String number() {
    return "%s%s-%03d".formatted(detail(InvoiceTerms::numberPrefix), closing.month(), place);
  }

  /** Empty if the config did not give it. */
  String detail(Function<InvoiceTerms, @Nullable Object> field) {
    InvoiceTerms terms = closing.terms().invoice();
    return terms == null ? "" : Objects.toString(field.apply(terms), "");
  }

  String account() {
    return detail(terms -> terms.accounts().get(firm));
  }

  LocalDate issued() {
    return LocalDate.ofInstant(Instant.parse(closing.ts()), closing.terms().zoneId());
  }

  String due() {
    return detail(terms -> issued().plusDays(terms.dueDays()));
  }

  /**
   * With no ending. A name that had to change, or could match another on a file system that ignores
   * case, gets a hash.
   */
  public String fileName() {
    String safe = firm.replaceAll("[^A-Za-z0-9_-]", "_");
    boolean plain = firm.matches("[A-Z0-9_-]{1," + MAX_NAME_CHARS + "}");
    return closing.month()
        + "-"
        + (plain
            ? firm
            : safe.substring(0, Math.min(MAX_NAME_CHARS, safe.length()))
                + "."
                + UUID.nameUUIDFromBytes(firm.getBytes(UTF_8)).toString().substring(0, 8));
  }

  public String csv() {
    List<Line> lines = new ArrayList<>(lines());
    lines.add(
        new Line(
                "total",
                "",
                "",
                "",
                lines.stream().map(Line::exact).reduce(BigDecimal.ZERO, BigDecimal::add))
            .of(total()));
    List<List<String>> rows = new ArrayList<>(List.of(COLUMNS));
    for (Line line : lines) {
      rows.add(
          List.of(
              closing.month(),
              CsvText.of(firm),
              line.kind,
              CsvText.of(line.book),
              CsvText.of(line.maker),
              line.amount.toPlainString(),
              line.exact.stripTrailingZeros().toPlainString(),
              line.included == null ? "" : rounded(line.included).toPlainString(),
              line.description,
              CsvText.of(number()),
              CsvText.of(detail(InvoiceTerms::issuer)),
              CsvText.of(detail(InvoiceTerms::currency)),
              CsvText.of(account()),
              issued().toString(),
              due()));
    }
    return StatementExport.csv(rows);
  }

  /** A page to print, which loads nothing. */
  public String html() {
    return new InvoicePage(this).html();
  }

  /**
   * Each is rounded down, and then those that lost most get a unit back. An earlier release's
   * invoice keeps its exact lines.
   */
  public List<Line> lines() {
    List<Line> lines = exactLines();
    if (closing.terms().invoice() != null) {
      int decimals = closing.terms().decimals();
      lines.replaceAll(line -> line.of(line.exact.setScale(decimals, RoundingMode.FLOOR)));
      BigDecimal unit = BigDecimal.ONE.movePointLeft(decimals);
      long missing =
          lines.stream()
              .map(Line::amount)
              .reduce(total(), BigDecimal::subtract)
              .movePointRight(decimals)
              .longValueExact();
      IntStream.range(0, lines.size())
          .boxed()
          .sorted(Comparator.comparing(at -> lines.get(at).amount.subtract(lines.get(at).exact)))
          .limit(missing)
          .toList()
          .forEach(at -> lines.set(at, lines.get(at).of(lines.get(at).amount.add(unit))));
    }
    return lines;
  }

  private List<Line> exactLines() {
    List<Line> lines = new ArrayList<>();
    Map<String, BigDecimal> corrections = new TreeMap<>();
    for (MakerTotal account : accounts) {
      if (!account.book().isEmpty()) {
        lines.add(
            new Line(
                "rebate",
                account.book(),
                account.maker(),
                "",
                account.tally().get(AccrualMeasure.REBATE).subtract(account.adjustments())));
      }
      account.adjustedBy.forEach(
          (cause, money) -> {
            if (money.signum() != 0) {
              lines.add(new Line("adjustment", account.book(), account.maker(), cause, money));
            }
          });
      account.correctedBy.forEach(
          (cause, money) -> corrections.merge(cause, money, BigDecimal::add));
    }
    Map<String, BigDecimal> differences = result.differences(closing.terms());
    differences.remove("manual");
    differences.forEach((kind, money) -> lines.add(new Line(kind, "", "", "", money)));
    result
        .byHand()
        .forEach(
            (ts, money) ->
                lines.add(
                    new Line(
                        "manual",
                        "",
                        "",
                        "%s of %s"
                            .formatted(
                                money.signum() > 0 ? "Credit" : "Debit",
                                LocalDate.ofInstant(Instant.parse(ts), closing.terms().zoneId())),
                        money)));
    corrections.values().removeIf(money -> money.signum() == 0);
    corrections.forEach(
        (cause, money) ->
            lines.add(
                new Line("correction", "", "", cause, BigDecimal.ZERO, BigDecimal.ZERO, money)));
    return lines;
  }
}
