package rebateadvisor.precompute.report;

import static j2html.TagCreator.each;
import static j2html.TagCreator.iff;
import static j2html.TagCreator.p;
import static j2html.TagCreator.strong;
import static j2html.TagCreator.text;

import j2html.tags.DomContent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.plan.BookOutlook;
import rebateadvisor.precompute.plan.Forecast;
import rebateadvisor.precompute.plan.Outlook;
import rebateadvisor.precompute.plan.Sensitivity;
import rebateadvisor.precompute.text.Words;

/**
 * What a schedule costs and buys, and what that rests on, for a reader who knows no model. The
 * board's paper and a book's report both open with it.
 */
record CostFigures(Outlook outlook) {
  private String money(double value) {
    return Markup.money(value, outlook.currency());
  }

  DomContent headline() {
    double before = outlook.perOption(book -> book.planned().spreadTicks());
    double saved = outlook.ticksSaved();
    double low = outlook.perMonth(book -> book.planned().quietCost());
    double high = outlook.perMonth(book -> book.planned().busyCost());
    String range =
        money(low).equals(money(high))
            ? "The rebates are paid for time, so a busier market does not raise that."
            : "A quiet month would cost about %s, and a busy one with several firms competing up to %s."
                .formatted(money(low), money(high));
    return each(
        p(strong(
                "It is expected to cost %s a month, and to narrow the spread from %s to %s ticks."
                    .formatted(
                        money(outlook.costPerMonth()),
                        Words.number(before),
                        Words.number(before - saved))))
            .withClass("headline"),
        p(range + " A month is %s trading hours.".formatted(Words.number(outlook.hours()))),
        p(
            ("The exchange pays a rebate to a market maker, a firm that keeps prices on the screen,"
                 + " for bidding or offering one tick better than the rest of the market. Each such"
                 + " price is a quote, and the list of rebates is a schedule. A tick is the"
                 + " smallest step of price, and is worth %s on one contract here, on average. The"
                 + " spread is the gap between the best bid and the best offer, which is what a"
                 + " customer loses by buying and selling at once.")
                .formatted(
                    money(
                        outlook.perOption(
                            book ->
                                book.planned().tick() * book.book().multiplier().doubleValue())))));
  }

  DomContent comparison() {
    List<String> header = new ArrayList<>(List.of("", "No rebates"));
    List<Function<BookOutlook, Forecast>> columns = new ArrayList<>(List.of(BookOutlook::unpaid));
    boolean anyToday = outlook.books().stream().anyMatch(book -> book.today() != null);
    if (anyToday) {
      header.add("Today's schedule");
      columns.add(book -> Objects.requireNonNullElse(book.today(), book.unpaid()));
    }
    header.add("This schedule");
    columns.add(BookOutlook::planned);
    Map<String, Function<Function<BookOutlook, Forecast>, String>> rows = new LinkedHashMap<>();
    rows.put("Rebates a month", of -> money(outlook.perMonth(book -> of.apply(book).cost())));
    rows.put(
        "Spread, in ticks",
        of ->
            Words.number(
                outlook.perOption(
                    book -> of.apply(book).spreadTicks() - of.apply(book).ticksSaved())));
    rows.put(
        "Ticks saved", of -> Words.number(outlook.perOption(book -> of.apply(book).ticksSaved())));
    rows.put(
        "Depth added: the maker's contracts at the best price",
        of -> Markup.amount(outlook.perOption(book -> of.apply(book).depthContracts())));
    rows.put(
        "Volume: contracts traded with the maker a month",
        of -> Markup.amount(outlook.perMonth(book -> of.apply(book).contracts())));
    rows.put(
        "The exchange's fees on that volume",
        of -> money(outlook.perMonth(book -> of.apply(book).fees())));
    return each(
        Markup.grid(
            header,
            rows.entrySet().stream()
                .map(
                    row ->
                        Stream.concat(Stream.of(row.getKey()), columns.stream().map(row.getValue()))
                            .toList())
                .toList()),
        p(
            "Spread and depth are averages over the trading day and every option, paid or not, and"
                + " depth is for one side. The volume is not all new: much of it would have traded"
                + " with someone else, at a worse price."),
        iff(!anyToday, p("No schedule was given as today's, so none is compared.")),
        iff(
            outlook.perOption(book -> book.planned().spreadTicks() - book.planned().ticksSaved())
                < 1,
            p(
                "A spread under one tick means that the maker is asked to bid and offer one price."
                    + " Set rebate.two_tick to one_side.")));
  }

  DomContent grounds(@Nullable Sensitivity sensitivity) {
    return each(
        p(
            "The rebates are the least that make it worth a maker's while to quote the better"
                + " price. They come from a model of such a maker. How often a quote trades, and"
                + " what it then loses, are measured from market data. The maker's own habits"
                + " cannot be seen, and are assumed."),
        p(
            "The figures are for paying one quote on each side of each option, however many firms"
                + " take part. If every firm were paid in full, the cost would be multiplied by"
                + " their number. The forecast counts on firms taking up the offer, and assumes"
                + " that better prices draw no new customers."),
        p(
            "Each trade leaves the maker holding options whose price may move, which is its risk."
                + " It pays to hedge, that is, to trade that risk away. Every sum here also scales"
                + " with the size of a contract and of a quote, as the models state them, so have"
                + " those checked."),
        sensitivity == null ? text("") : sensitivity(sensitivity));
  }

  private DomContent sensitivity(Sensitivity sensitivity) {
    double cost = outlook.costPerMonth();
    ToDoubleFunction<Sensitivity.Row> swing =
        row ->
            DoubleStream.of(row.atHalf(), row.atTwice())
                .filter(Double::isFinite)
                .map(other -> Math.abs(other - cost))
                .max()
                .orElse(0);
    List<Sensitivity.Row> rows =
        sensitivity.rows().stream().sorted(Comparator.comparingDouble(swing).reversed()).toList();
    Sensitivity.Row worst =
        rows.stream().filter(row -> row.figure().assumed).findFirst().orElseThrow();
    String finding =
        swing.applyAsDouble(worst) <= 0.05 * Math.abs(cost)
            ? "No assumption moves it by more than 5%."
            : "Of the assumptions, the one that matters most is %s, which moves it by up to %s."
                .formatted(
                    worst.figure().words.substring(0, 1).toLowerCase(Locale.ROOT)
                        + worst.figure().words.substring(1),
                    Words.percent(swing.applyAsDouble(worst) / Math.abs(cost)));
    return each(
        p(
            "The table shows what a month would cost, in place of %s, if one figure were half or twice as large and the rebates were set for that. %s"
                .formatted(money(cost), finding)),
        Markup.grid(
            List.of("Figure", "Source", "If half", "If twice"),
            rows.stream()
                .map(
                    row ->
                        List.of(
                            row.figure().words,
                            row.figure().assumed ? "assumed" : "measured",
                            money(row.atHalf()),
                            money(row.atTwice())))
                .toList()),
        iff(
            rows.stream().anyMatch(row -> Double.isNaN(row.atHalf() + row.atTwice())),
            p("A dash means that no schedule could be found.")),
        iff(
            sensitivity.sampled(),
            p(
                "For an underlying with many options, these changes were worked out on up to %s of them, so they are rough."
                    .formatted(Sensitivity.SAMPLE_OPTIONS))));
  }
}
