package rebateadvisor.solver.design;

import java.util.Locale;
import java.util.Optional;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RiskProfile;
import rebateadvisor.solver.model.SpreadShares;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * When a book that names no method is averaged. The limits are fixed, not taken from the heap, so
 * that a file gives the same model on every machine. They keep a joint design within about 1 GB.
 */
public final class MethodChoice {
  /** With so few states, averaging would save little. */
  private static final int ALWAYS_JOINT_STATES = 100;

  private static final int MAX_STATES = 4096;
  private static final long MAX_STATES_BY_NODES = 6_000_000;

  private MethodChoice() {}

  /** Why the joint method is too large for the book, whatever method it names; empty if it fits. */
  public static Optional<String> whyNotJoint(Book book) {
    int options = book.options().size();
    double states = Math.pow(book.spreadLevels(), options);
    if (states > MAX_STATES) {
      return Optional.of(
          String.format(
              Locale.ROOT,
              "%d options make %d^%d joint spread states, over %,d",
              options,
              book.spreadLevels(),
              options,
              MAX_STATES));
    }
    int nodes = states > ALWAYS_JOINT_STATES ? mostNodes(book) : 0;
    return states * nodes > MAX_STATES_BY_NODES
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "%,.0f joint spread states by %,d risk nodes are over %,d",
                states,
                nodes,
                MAX_STATES_BY_NODES))
        : Optional.empty();
  }

  /** The same market by the averaged method, with each spread's long-run share of time. */
  public static Model averaged(Model model, double allowance) {
    Book book = model.book();
    StationaryShares shares = StationaryShares.of(model);

    return model.withSpreads(
        book.withNumerics(book.numerics().averaged(allowance)),
        SpreadShares.of(book, shares::share));
  }

  private static int mostNodes(Book book) {
    try {
      int nodes = RiskGrid.of(book).nodes();
      for (RiskProfile profile : book.roster().profiles()) {
        nodes = Math.max(nodes, RiskGrid.of(book.withOnlyMaker(profile.maker())).nodes());
      }
      return nodes;
    } catch (InvalidInputException noGrid) {
      // Neither method could solve it, and the solver will say why.
      return 0;
    }
  }
}
