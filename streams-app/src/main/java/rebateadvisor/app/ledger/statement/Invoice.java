package rebateadvisor.app.ledger.statement;

import static j2html.TagCreator.body;
import static j2html.TagCreator.document;
import static j2html.TagCreator.each;
import static j2html.TagCreator.h1;
import static j2html.TagCreator.h2;
import static j2html.TagCreator.head;
import static j2html.TagCreator.iff;
import static j2html.TagCreator.li;
import static j2html.TagCreator.meta;
import static j2html.TagCreator.p;
import static j2html.TagCreator.style;
import static j2html.TagCreator.table;
import static j2html.TagCreator.tbody;
import static j2html.TagCreator.td;
import static j2html.TagCreator.tfoot;
import static j2html.TagCreator.th;
import static j2html.TagCreator.thead;
import static j2html.TagCreator.title;
import static j2html.TagCreator.tr;
import static j2html.TagCreator.ul;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import j2html.TagCreator;
import j2html.tags.DomContent;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import rebateadvisor.app.config.PayRule;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.precompute.text.CsvText;

/**
 * What one firm is owed for a closed month. Its lines are exact, and their sum is rounded once,
 * half to even.
 *
 * @param accounts its makers', by book
 */
public record Invoice(
    MonthClosing closing, String firm, FirmResult result, List<MakerTotal> accounts) {
  private static final List<String> COLUMNS =
      List.of("month", "firm", "line", "book", "maker", "amount");
  private static final int MAX_NAME_CHARS = 60;
  private static final String STYLE =
      "body{font:11pt/1.4 system-ui,sans-serif;max-width:48em;margin:2em"
          + " auto;overflow-wrap:anywhere}"
          + "table{width:100%;border-collapse:collapse}th,td{padding:.3em"
          + " .5em;text-align:left;border-bottom:1px solid #ccc}"
          + "tr>:last-child{text-align:right;font-variant-numeric:tabular-nums}"
          + "tfoot{font-weight:bold}";

  private record Line(String kind, String book, String maker, BigDecimal amount) {
    DomContent html() {
      return tr(td(kind.replace('_', ' ')), td(book), td(maker), td(exact(amount)));
    }
  }

  public static List<Invoice> of(Statement statement) {
    Map<String, List<MakerTotal>> byFirm =
        statement.accounts().stream()
            .collect(Collectors.groupingBy(MakerTotal::firm, TreeMap::new, Collectors.toList()));

    return byFirm.entrySet().stream()
        .map(
            firm ->
                new Invoice(
                    requireNonNull(statement.closing()),
                    firm.getKey(),
                    requireNonNull(statement.firms().get(firm.getKey())),
                    firm.getValue()))
        .toList();
  }

  public BigDecimal total() {
    return rounded(lines().stream().map(Line::amount).reduce(BigDecimal.ZERO, BigDecimal::add));
  }

  static BigDecimal rounded(BigDecimal money) {
    return money.setScale(2, RoundingMode.HALF_EVEN);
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
    List<List<String>> rows = new ArrayList<>(List.of(COLUMNS));
    lines().forEach(line -> rows.add(row(line.kind, line.book, line.maker, exact(line.amount))));
    rows.add(row("total", "", "", total().toPlainString()));
    return StatementExport.csv(rows);
  }

  private List<String> row(String kind, String book, String maker, String amount) {
    return List.of(
        closing.month(), CsvText.of(firm), kind, CsvText.of(book), CsvText.of(maker), amount);
  }

  /** A page to print, which loads nothing. */
  public String html() {
    String heading = "Rebates for " + closing.month() + ": " + firm;
    List<String> reasons =
        accounts.stream()
            .flatMap(account -> account.corrections().stream())
            .distinct()
            .sorted()
            .toList();
    BigDecimal withheld =
        accounts.stream()
            .map(account -> account.tally().get(AccrualMeasure.WITHHELD))
            .reduce(BigDecimal.ZERO, BigDecimal::add);
    String period =
        "From %s to %s (%s). Closed at %s."
            .formatted(
                closing.period(null).from().atZone(closing.terms().zoneId()).toLocalDate(),
                YearMonth.parse(closing.month()).atEndOfMonth(),
                closing.terms().zone(),
                Instant.parse(closing.ts()).truncatedTo(ChronoUnit.SECONDS));
    DomContent body =
        body(
            h1(heading),
            p(period),
            linesTable(),
            iff(!grounds().isEmpty(), p(String.join(" ", grounds()))),
            p(
                "The lines are exact, and their sum is rounded once. An adjustment is for a month"
                    + " that was already closed."),
            iff(
                withheld.signum() != 0,
                p(
                    withheld.setScale(2, RoundingMode.HALF_EVEN)
                        + " was withheld under the programme's safeguards, such as for quotes that"
                        + " did not rest. The explanation of each minute gives the reason.")),
            iff(
                !reasons.isEmpty(),
                each(h2("Corrections included"), ul(each(reasons, reason -> li(reason))))));
    DomContent head = head(meta().withCharset("utf-8"), title(heading), style(STYLE));
    return document(TagCreator.html(head, body).withLang("en"));
  }

  private DomContent linesTable() {
    String owed = total().signum() < 0 ? "Owed by the firm, shown negative" : "Owed to the firm";
    return table(
        thead(tr(each(List.of("Line", "Book", "Maker", "Amount"), name -> th(name)))),
        tbody(each(lines(), Line::html)),
        tfoot(tr(td(owed).attr("colspan", 3), td(total().toPlainString()))));
  }

  /** A miss costs nothing unless pay hangs on it. */
  private boolean forfeits() {
    PayRule pay = closing.terms().pay();
    return pay != null && pay.onlyIfMet() && Boolean.FALSE.equals(result.met());
  }

  /** The figures that a deduction rests on, so that the firm can check it. */
  private List<String> grounds() {
    StatementTerms terms = closing.terms();
    List<String> grounds = new ArrayList<>();
    if (result.met() != null) {
      grounds.add(
          (result.met() ? "The obligation was met: " : "The obligation was not met: ")
              + presence());
    }
    if (!result.droppedDays().isEmpty()) {
      grounds.add(
          "Left out of that: "
              + result.droppedDays().stream().map(String::valueOf).collect(Collectors.joining(", "))
              + ".");
    }
    if (forfeits()) {
      grounds.add("A month is paid only if it is met.");
    }
    if (terms.pay() != null && terms.pay().capPerMonth() != null) {
      grounds.add("A month pays at most " + exact(terms.pay().capPerMonth()) + ".");
    }
    if (closing.paidShare() != null) {
      grounds.add(
          "The firms together earned more than the month's budget, so each is paid %s%% of what it earned."
              .formatted(percent(closing.paidShare())));
    }
    if (result.holds().held().signum() > 0) {
      grounds.add(
          "The exchange is holding the firm's pay. If it is released, a later invoice pays it.");
    }
    if (!result.holds().releasedMonths().isEmpty()) {
      grounds.add(
          "What was held in "
              + String.join(", ", result.holds().releasedMonths())
              + " is released.");
    }
    return grounds;
  }

  private String presence() {
    TimeShare time = result.presence();
    BigDecimal presence = MakerTotal.quotient(time.seconds(), time.outOfSeconds());
    if (presence == null) {
      return "no time was due in any option assigned to the firm.";
    }
    String least = exact(requireNonNull(closing.terms().minPresence()).movePointRight(2));
    BigDecimal series = closing.terms().seriesShare();
    return series == null
        ? "the firm was two-sided for %s%% of the time due, and %s%% is required."
            .formatted(percent(presence), least)
        : "%s%% of the firm's options were two-sided for %s%% of the time due, and %s%% must be."
            .formatted(
                percent(requireNonNull(result.seriesShare())),
                least,
                exact(series.movePointRight(2)));
  }

  /** Rounded down, so that a near miss does not read as the target. */
  private static String percent(BigDecimal share) {
    return exact(share.movePointRight(2).setScale(2, RoundingMode.DOWN));
  }

  private List<Line> lines() {
    List<Line> lines = new ArrayList<>();
    for (MakerTotal account : accounts) {
      if (account.book().isEmpty()) {
        continue;
      }
      lines.add(
          new Line(
              "rebate",
              account.book(),
              account.maker(),
              account.tally().get(AccrualMeasure.REBATE).subtract(account.adjustments())));
      if (account.adjustments().signum() != 0) {
        lines.add(new Line("adjustment", account.book(), account.maker(), account.adjustments()));
      }
    }
    result
        .differences(closing.terms())
        .forEach((kind, money) -> lines.add(new Line(kind, "", "", money)));
    return lines;
  }

  private static String exact(BigDecimal amount) {
    return amount.stripTrailingZeros().toPlainString();
  }
}
