package rebateadvisor.precompute.validation;

import java.util.ArrayList;
import java.util.List;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.exchange.HourForecast;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;

/** Reasons to doubt a schedule that is meant to be paid, although it may be payable. */
public final class Cautions {
  private static final double MOST_LIKELY_LOSS_TICKS = 20;
  private static final double MOST_LIKELY_COST_OVER_LOSS = 10;
  private static final double LEAST_FILLS = 100;

  private Cautions() {}

  /** Empty unless the model has {@code rebate.payable}. */
  public static List<String> of(Design design) {
    Model model = design.model();
    Book book = model.book();
    List<String> cautions = new ArrayList<>();
    if (!book.rebate().payable()) {
      return cautions;
    }
    if (book.requoteSeconds() == null && model.adverseSelection().losses().isEmpty()) {
      cautions.add(
          "the model has no adverse selection, so in a real market these rebates may be too low;"
              + " calibrate with maker.requote_seconds");
    }
    if (book.cells().stream()
        .anyMatch(
            cell ->
                model.lossPerFill(cell, Regime.IMPROVE)
                    > MOST_LIKELY_LOSS_TICKS * model.tick(cell.option()))) {
      cautions.add(
          "some fills lose over 20 ticks; check that adverse_selection is in price points, not"
              + " ticks");
    }
    double fills =
        book.cells().stream().mapToDouble(cell -> model.basis(cell, Regime.IMPROVE).fills()).sum();
    if (fills > 0 && fills < LEAST_FILLS) {
      cautions.add(
          "the model rests on fewer than 100 fills, too few to pay by; calibrate on more data");
    }
    if (!model.adverseSelection().losses().isEmpty()) {
      HourForecast hour = HourForecast.of(design);
      double loss = hour.rebates() - hour.earned();
      if (loss > 0 && hour.rebates() > MOST_LIKELY_COST_OVER_LOSS * loss) {
        cautions.add(
            "the rebates are "
                + Words.number(hour.rebates() / loss)
                + " times the money that she is expected to lose; check rebate.target_rate, her"
                + " penalties and her hedging");
      }
    }
    return cautions;
  }
}
