package rebateadvisor.app.cli.design;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.precompute.survey.BookDraft;
import rebateadvisor.precompute.survey.FirstDesign;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RebateTerms;

/**
 * What {@code init} found, assumed and changed for one book: printed, and at the head of its model.
 */
final class FirstFigures {
  private FirstFigures() {}

  static List<String> lines(FirstDesign first, boolean limitGiven) {
    Model model = first.chosen().model();
    List<String> lines = new ArrayList<>();
    lines.add(
        "%s is paid per %s. For one maker the model expects:"
            .formatted(model.book().name(), model.book().rebate().per().label()));
    first.offers().forEach(offer -> lines.add("  per " + offer.per().label() + ": " + cost(offer)));
    lines.add(
        "Found in the data: the options, the tick, all rates, and each delta, by Black's formula"
            + " from the mids.");
    lines.add(
        "ASSUMED, so check before paying, and calibrate again if you change lot_size or"
            + " requote_seconds:");
    assumed(model.book(), limitGiven).forEach(line -> lines.add("  " + line));
    List<String> changed = changed(first);
    lines.add(changed.isEmpty() ? "CHANGED: nothing" : "CHANGED:");
    changed.forEach(line -> lines.add("  " + line));
    return lines.stream().map(TextTable::plain).toList();
  }

  private static String cost(FirstDesign.Offer offer) {
    if (offer.design() == null) {
      return "no payable schedule, even " + offer.refusals().get(offer.refusals().size() - 1);
    }
    return "%s an hour for %s ticks saved%s, with a delta limit of %s"
        .formatted(
            Words.number(offer.costPerHour()),
            Words.number(offer.ticksSaved()),
            offer.ticksSaved() > 0 ? ", or " + Words.number(offer.costPerTick()) + " a tick" : "",
            Decimals.format(offer.design().model().book().maker().delta().limit()));
  }

  private static List<String> assumed(Book book, boolean limitGiven) {
    Maker maker = book.maker();
    return List.of(
        "multiplier: %s, and lot_size: %s"
            .formatted(Decimals.format(book.multiplier()), book.contractsPerLot()),
        "tick: that of the nearest prices, where the data does not reach",
        "spread_levels: %s; a wider spread counts as that".formatted(book.spreadLevels()),
        "maker.delta.limit: %s (%s--delta-limit)"
            .formatted(
                Decimals.format(maker.delta().limit()), limitGiven ? "from " : "to set it, give "),
        "maker.delta.running_penalty: %s, and terminal_penalty: %s"
            .formatted(
                Words.number(maker.delta().runningPenalty()),
                Words.number(maker.delta().terminalPenalty())),
        "maker.horizon_seconds: %s, max_take: %s, take_rate: %s, and requote_seconds: %s"
            .formatted(
                Words.number(maker.horizonSeconds()),
                maker.maxTakeLots(),
                Words.number(maker.takeRatePerSecond()),
                book.requoteSeconds()),
        "fees.per_contract: %s, and per_order: %s"
            .formatted(
                Words.number(book.fees().perContract()), Words.number(book.fees().perOrder())),
        "rebate.line_confidence: %s per contract and %s per second, and target_rate: 0"
            .formatted(RebateTerms.PER_CONTRACT_CONFIDENCE, RebateTerms.PAYABLE_CONFIDENCE));
  }

  private static List<String> changed(FirstDesign first) {
    Model model = first.chosen().model();
    Book book = model.book();
    List<String> changed = new ArrayList<>();
    first.offers().stream()
        .filter(offer -> offer.per() == book.rebate().per())
        .flatMap(offer -> offer.refusals().stream())
        .forEach(why -> changed.add("maker.delta.limit was raised, as " + why));
    if (model.averaged()) {
      changed.add(
          "numerics.method: averaged, an approximation, as the spreads have over %s combinations"
              .formatted(BookDraft.MOST_JOINT_STATES));
    }
    List<String> thin =
        IntStream.range(0, book.options().size())
            .filter(option -> !model.paysPerContract(option))
            .mapToObj(book::canonicalSymbol)
            .toList();
    if (book.rebate().per() == ExistingSchedule.Per.CONTRACT && !thin.isEmpty()) {
      changed.add("paid per second, for too few fills: " + String.join(", ", thin));
    }
    return changed;
  }
}
