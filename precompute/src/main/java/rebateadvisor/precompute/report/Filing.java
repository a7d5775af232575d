package rebateadvisor.precompute.report;

import static j2html.TagCreator.div;
import static j2html.TagCreator.each;
import static j2html.TagCreator.h3;
import static j2html.TagCreator.li;
import static j2html.TagCreator.ol;
import static j2html.TagCreator.p;
import static j2html.TagCreator.strong;

import j2html.tags.DomContent;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import rebateadvisor.precompute.plan.BookOutlook;
import rebateadvisor.precompute.plan.Outlook;

/**
 * The text of a rule that states a plan's rebates, for the exchange's counsel to file.
 *
 * @param annexByBook the name of the file with each book's exact rates, for the books that pay any
 * @param conditions what the config says of obligations and limits, a sentence each
 */
public record Filing(
    Outlook outlook,
    LocalDate effective,
    ZoneId zone,
    Map<String, String> annexByBook,
    Conditions conditions) {
  /** Sentences of the rule that follow from the ledger's settings. */
  public record Conditions(List<String> sharing, List<String> obligations, List<String> limits) {}

  public String html() {
    List<BookOutlook> books =
        outlook.books().stream()
            .filter(book -> annexByBook.containsKey(book.book().name()))
            .toList();
    List<String> rule =
        new ArrayList<>(
            List.of(
                "The Exchange pays a rebate to a Market Maker whose bid or offer in a listed series"
                    + " is at least one tick better than the best price of all other participants"
                    + " (an Improving Quote).",
                "The Spread is the gap, in ticks, between the best bid and the best offer of"
                    + " participants other than the Market Makers in this programme. The rate"
                    + " depends on the series, the side and the Spread. No rebate is paid at a"
                    + " Spread for which the Annex gives no rate."));
    if (anyOption(books, true)) {
      rule.add(
          "A rate per contract is paid on each contract of an Improving Quote that is executed"
              + " while it rests, whatever the Market Maker's position. Nothing is paid on a trade"
              + " with the Market Maker's own firm, and the rebate on a trade that is later"
              + " cancelled is taken back.");
    }
    if (anyOption(books, false)) {
      rule.add(
          "A rate per hour is paid for the time that a quote of one Lot rests, to the fraction of a"
              + " second. It depends on the Market Maker's net delta, as the Annex states. Where"
              + " the Annex gives a rate for the touch, that is paid for a quote that equals the"
              + " best price.");
    }
    rule.addAll(conditions.sharing);
    return Page.of(
        "Market maker rebate programme: proposed rule",
        p(strong("Effective date: " + effective + ".")),
        List.of(
            new Page.Section("Rebates", ol(each(rule, sentence -> li(sentence)))),
            new Page.Section(
                "Obligations", ol(each(conditions.obligations, sentence -> li(sentence)))),
            new Page.Section(
                "Payment and changes", ol(each(conditions.limits, sentence -> li(sentence)))),
            new Page.Section(
                "Rates by class",
                each(
                    p(
                        "Series are classed by expiry, and by their delta without its sign on the day of this filing. The table gives the lowest and highest rate for an Improving Quote in each class%s. A series need not be paid at every Spread of its class. The Annex gives each series' own Spreads and rates, and governs."
                            .formatted(
                                outlook.currency() == null ? "" : ", in " + outlook.currency())),
                    each(books, this::classes)))));
  }

  private DomContent classes(BookOutlook book) {
    return div(
        h3(book.book().name()),
        p(
            "Contracts in a Lot: %s. Annex: %s."
                .formatted(
                    book.book().contractsPerLot().toPlainString(),
                    annexByBook.get(book.book().name()))),
        Markup.grid(
            List.of("Expiry", "Delta", "Series", "Spreads at which any is paid", "Rebate"),
            SeriesClasses.rows(book.design(), zone)));
  }

  private static boolean anyOption(List<BookOutlook> books, boolean perContract) {
    return books.stream()
        .anyMatch(
            book ->
                IntStream.range(0, book.planned().options())
                    .anyMatch(
                        option ->
                            book.design().model().paysPerContract(option) == perContract
                                && book.book().options().get(option).unpaidSpreads().size()
                                    < book.book().spreadLevels()));
  }
}
