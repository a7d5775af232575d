package rebateadvisor.precompute.survey;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.calibration.FileCounts;
import rebateadvisor.solver.calibration.Estimator;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.exchange.HourForecast;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.ExistingSchedule.Per;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * A drafted book's payable schedule of each kind, and the one that buys a tick more cheaply.
 *
 * @param offers one for each kind that was asked for
 */
public record FirstDesign(Design chosen, List<Offer> offers) {
  /** The least under which a schedule is payable is taken. A busy book needs more room. */
  public static final List<Integer> DELTA_LIMITS = List.of(5, 15, 45);

  /**
   * What the model expects of one kind, for one maker.
   *
   * @param design null if none is payable
   * @param refusals why each delta limit that was passed over gave none
   */
  public record Offer(
      Per per,
      @Nullable Design design,
      double costPerHour,
      double ticksSaved,
      List<String> refusals) {
    /** Infinite if it saves nothing. */
    public double costPerTick() {
      return ticksSaved > 0 ? costPerHour / ticksSaved : Double.POSITIVE_INFINITY;
    }
  }

  /** The book to count the data for. Neither the limit nor the kind changes the counts. */
  public static Book book(BookDraft draft) {
    return draft.book(DELTA_LIMITS.get(0));
  }

  /**
   * Of kinds that cost the same, the first is chosen. Refuses, with the reasons, if none is
   * payable.
   */
  public static FirstDesign of(
      BookDraft draft, FileCounts seen, List<Per> kinds, List<Integer> deltaLimits, int threads) {
    List<Offer> offers =
        kinds.stream().map(per -> offer(draft, seen, per, deltaLimits, threads)).toList();
    Design cheapest =
        offers.stream()
            .filter(offer -> offer.design != null)
            .min(Comparator.comparingDouble(Offer::costPerTick))
            .map(Offer::design)
            .orElse(null);
    if (cheapest == null) {
      throw new InvalidInputException(
          "no payable schedule was found for %s; try a higher --delta-limit or a lower --max-options, or name the others with --underlying. %s"
              .formatted(
                  draft.underlying(),
                  offers.stream()
                      .map(
                          offer ->
                              "Per "
                                  + offer.per.label()
                                  + ", "
                                  + offer.refusals.get(offer.refusals.size() - 1))
                      .collect(Collectors.joining(". "))));
    }
    return new FirstDesign(cheapest, offers);
  }

  private static Offer offer(
      BookDraft draft, FileCounts seen, Per per, List<Integer> deltaLimits, int threads) {
    List<String> refusals = new ArrayList<>();
    for (int limit : deltaLimits) {
      String why;
      try {
        Book book = draft.book(limit);
        Model model =
            seen.estimate(
                    book.withRebate(book.rebate().withPer(per)),
                    Estimator.STOPPED_CLOCK,
                    Estimator.DEFAULT_MIN_DIRECT_FILLS)
                .model();
        Design design = RebateDesigner.design(model, threads);
        why = String.join("; ", design.whyNotPayable());
        if (why.isEmpty()) {
          HourForecast hour = HourForecast.of(design);
          return new Offer(
              per, design, hour.rebates(), 2 * hour.performance().improvingShare(), refusals);
        }
      } catch (InvalidInputException e) {
        why = String.valueOf(e.getMessage());
      }
      refusals.add("with a delta limit of %s: %s".formatted(limit, why));
    }
    return new Offer(per, null, Double.NaN, Double.NaN, refusals);
  }
}
