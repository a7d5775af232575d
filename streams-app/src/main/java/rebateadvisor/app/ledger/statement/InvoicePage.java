package rebateadvisor.app.ledger.statement;

import static j2html.TagCreator.b;
import static j2html.TagCreator.body;
import static j2html.TagCreator.div;
import static j2html.TagCreator.document;
import static j2html.TagCreator.each;
import static j2html.TagCreator.h1;
import static j2html.TagCreator.iff;
import static j2html.TagCreator.meta;
import static j2html.TagCreator.p;
import static j2html.TagCreator.style;
import static j2html.TagCreator.table;
import static j2html.TagCreator.tbody;
import static j2html.TagCreator.td;
import static j2html.TagCreator.th;
import static j2html.TagCreator.thead;
import static j2html.TagCreator.title;
import static j2html.TagCreator.tr;
import static java.util.Objects.requireNonNull;

import j2html.TagCreator;
import j2html.tags.DomContent;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import rebateadvisor.app.config.InvoiceTerms;
import rebateadvisor.app.config.PayRule;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;

/** An invoice as a page to print on A4 or Letter. */
final class InvoicePage {
  private static final String STYLE =
      """
      @page{margin:16mm}
      body{font:10pt/1.35 system-ui,sans-serif;max-width:48em;margin:2em auto;overflow-wrap:anywhere}
      @media print{body{margin:0;max-width:none}}
      h1{font-size:16pt}h2{font-size:11pt;break-after:avoid}
      table{width:100%;border-collapse:collapse;margin-top:1em}tr{break-inside:avoid}
      th,td{padding:.25em .5em;text-align:left;vertical-align:top;border-bottom:1px solid #ccc}
      tr>:last-child:not(:first-child){text-align:right;white-space:nowrap;font-variant-numeric:tabular-nums}
      .total{font-weight:bold;break-before:avoid}
      """;

  private final Invoice invoice;
  private final MonthClosing closing;
  private final FirmResult result;

  InvoicePage(Invoice invoice) {
    this.invoice = invoice;
    closing = invoice.closing();
    result = invoice.result();
  }

  String html() {
    String heading = "Rebates for " + closing.month() + ": " + invoice.firm();
    Map<String, String> details = new LinkedHashMap<>();
    details.put("Invoice", invoice.number());
    details.put("Issued by", invoice.detail(InvoiceTerms::issuer));
    details.put("Account", invoice.account());
    details.put(
        "Period",
        "%s to %s (%s)"
            .formatted(
                YearMonth.parse(closing.month()).atDay(1),
                YearMonth.parse(closing.month()).atEndOfMonth(),
                closing.terms().zone()));
    details.put("Date", invoice.issued().toString());
    details.put("Due", invoice.due());
    details.values().removeIf(String::isEmpty);
    List<Invoice.Line> corrections =
        invoice.lines().stream().filter(line -> line.included() != null).toList();
    BigDecimal withheld =
        invoice.accounts().stream()
            .map(account -> account.tally().get(AccrualMeasure.WITHHELD))
            .reduce(BigDecimal.ZERO, BigDecimal::add);
    DomContent body =
        body(
            h1(heading),
            each(
                details.entrySet(),
                detail -> div(b(detail.getKey() + ": "), TagCreator.text(detail.getValue()))),
            linesTable(),
            iff(!grounds().isEmpty(), p(String.join(" ", grounds()))),
            p(
                "The lines add up to the total, which is the exact sum rounded once. An adjustment"
                    + " is for a month that was already closed."),
            iff(
                withheld.signum() != 0,
                p(
                    money(invoice.rounded(withheld))
                        + " was withheld under the programme's safeguards, such as for quotes that"
                        + " did not rest. The explanation of each minute gives the reason.")),
            iff(
                !corrections.isEmpty(),
                table(
                    tableHead("Corrections that the rebates above include"),
                    tbody(
                        each(
                            corrections,
                            line ->
                                tr(
                                    td(line.description()),
                                    td(
                                        money(
                                            invoice.rounded(
                                                requireNonNull(line.included()))))))))));
    return document(
        TagCreator.html(
                TagCreator.head(meta().withCharset("utf-8"), title(heading), style(STYLE)), body)
            .withLang("en"));
  }

  /**
   * A table's head is printed on each of its pages, so it names the invoice. The total is not in a
   * foot for the same reason.
   */
  private DomContent tableHead(String... titles) {
    List<String> all = new ArrayList<>(List.of(titles));
    all.add(("Amount " + invoice.detail(InvoiceTerms::currency)).strip());
    return thead(
        tr(td(invoice.firm() + ", invoice " + invoice.number()).attr("colspan", all.size())),
        tr(each(all, name -> th(name))));
  }

  private DomContent linesTable() {
    String owed =
        invoice.total().signum() < 0 ? "Owed by the firm, shown negative" : "Owed to the firm";
    return table(
        tableHead("Line", "Book", "Maker"),
        tbody(
            each(
                invoice.lines().stream().filter(line -> line.included() == null).toList(),
                line ->
                    tr(
                        td(
                            line.kind().replace('_', ' ')
                                + (line.description().isEmpty() ? "" : ": " + line.description())),
                        td(line.book()),
                        td(line.maker()),
                        td(money(line.amount())))),
            tr(td(owed).attr("colspan", 3), td(money(invoice.total()))).withClass("total")));
  }

  private static String money(BigDecimal amount) {
    return String.format(Locale.ROOT, "%,." + Math.max(0, amount.scale()) + "f", amount);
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
    if (!result.holds().fromMonths().isEmpty()) {
      grounds.add(
          "What was held in "
              + String.join(", ", result.holds().fromMonths())
              + " is brought forward.");
    }
    if (result.holds().forfeited().signum() != 0) {
      grounds.add(
          "Forfeited pay is not owed, and a later correction to it is cancelled on the same line.");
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

  private static String exact(BigDecimal amount) {
    return amount.stripTrailingZeros().toPlainString();
  }
}
