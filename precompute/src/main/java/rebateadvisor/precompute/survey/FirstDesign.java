package rebateadvisor.precompute.survey;

import java.util.Collections;
import java.util.List;
import rebateadvisor.precompute.calibration.FileCounts;
import rebateadvisor.solver.calibration.Estimator;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * Gives a drafted book the least delta limit, of a few, under which its schedule is payable. A busy
 * book needs more room.
 */
public final class FirstDesign {
  private static final List<Integer> DELTA_LIMITS = List.of(5, 15, 45);

  private FirstDesign() {}

  /** The book to count the data for. The limit does not change the counts. */
  public static Book book(BookDraft draft) {
    return draft.book(DELTA_LIMITS.get(0));
  }

  /** Refuses, with the last reason, if no limit does. */
  public static Design of(BookDraft draft, FileCounts seen, int threads) {
    String why = "";
    for (int limit : DELTA_LIMITS) {
      try {
        Book book = draft.book(limit);
        Model model =
            seen.estimate(book, Estimator.STOPPED_CLOCK, Estimator.DEFAULT_MIN_DIRECT_FILLS)
                .model();
        Design design = RebateDesigner.design(model, threads);
        if (design.whyNotPayable().isEmpty()) {
          return design;
        }
        why = String.join("; ", design.whyNotPayable());
      } catch (InvalidInputException e) {
        why = String.valueOf(e.getMessage());
      }
    }
    throw new InvalidInputException(
        "no payable schedule was found for %s; try a lower --max-options, or name the others with --underlying. With a delta limit of %s: %s"
            .formatted(draft.underlying(), Collections.max(DELTA_LIMITS), why));
  }
}
