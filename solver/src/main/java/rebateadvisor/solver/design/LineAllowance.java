package rebateadvisor.solver.design;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.commons.math3.special.Erf;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.calibration.FillPosterior;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.DayVariation;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.scheme.QuoteIncome;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * What each line of a payable schedule needs beyond the model's own figures, to hold on a given
 * share of days.
 *
 * <p>What a line must cover is F × Y. F is the day's factor on the fill rates, which is lognormal.
 * Y is the need at the usual level of trading, taken as normal with the errors of the counts and
 * the day's change in adverse selection. The quantile is the largest product on the circle of z
 * standard deviations (Hasofer and Lind's design point). Her fill values are taken as they are,
 * since they come mostly from her penalties and her cost of hedging; so this takes no further
 * solve.
 *
 * <p>A rate per contract rises and falls with her fills, so for it F is 1 and the fill rates have
 * no error.
 */
final class LineAllowance {
  private static final int ANGLES = 8;

  private final Model model;
  private final FillPosterior posterior;
  private final StationaryShares spreads;
  private final DayVariation variation;
  private final PayKinds pay;
  private final double z;
  private final double zPerContract;

  /** Around a quarter of the circle: F, and the standard deviations of Y. */
  private final double[] factors = new double[ANGLES + 1];

  private final double[] deviations = new double[ANGLES + 1];

  /** One regime of one cell: its rate and its loss on a fill, with their standard errors. */
  private record Term(double rate, double rateError, double edge, double loss, double lossError) {
    static final Term NO_QUOTE = new Term(0, 0, 0, 0, 0);

    double gain(double fillValue) {
      return rate * (edge + fillValue);
    }

    double variance(double fillValue) {
      double ofRate = rateError * (edge + fillValue);
      return ofRate * ofRate + rate * rate * lossError * lossError;
    }
  }

  private LineAllowance(Model model, double confidence) {
    this.model = model;
    pay = new PayKinds(model);
    posterior = new FillPosterior(model, 0);
    spreads = StationaryShares.of(model);
    variation = Objects.requireNonNullElse(model.variation(), DayVariation.USUAL);
    zPerContract = quantile(confidence);
    z =
        quantile(
            Objects.requireNonNullElse(
                model.book().rebate().lineConfidence(), RebateTerms.PAYABLE_CONFIDENCE));
    for (int i = 0; i <= ANGLES; i++) {
      double angle = Math.PI / 2 * i / ANGLES;
      factors[i] = StrictMath.exp(variation.fillRates() * z * StrictMath.cos(angle));
      deviations[i] = z * StrictMath.sin(angle);
    }
  }

  /** Rounded, since the library's logarithm may differ in its last bit between machines. */
  private static double quantile(double confidence) {
    return Math.rint(1e6 * Math.sqrt(2) * Erf.erfInv(2 * confidence - 1)) / 1e6;
  }

  /** The allowance at any bounds of the model. */
  static Function<RebateBounds, Allowance> of(Model model) {
    Double confidence = confidence(model);
    return confidence == null ? bounds -> Allowance.NONE : new LineAllowance(model, confidence)::at;
  }

  /** The line confidence given or, for a payable schedule whose model has counts, the usual one. */
  static @Nullable Double confidence(Model model) {
    RebateTerms terms = model.book().rebate();
    if (terms.lineConfidence() == null && terms.payable() && FillPosterior.hasCounts(model)) {
      return terms.per() == ExistingSchedule.Per.CONTRACT
          ? RebateTerms.PER_CONTRACT_CONFIDENCE
          : RebateTerms.PAYABLE_CONFIDENCE;
    }
    return terms.lineConfidence();
  }

  private Allowance at(RebateBounds bounds) {
    Book book = model.book();
    List<Term> touch = book.cells().stream().map(cell -> term(cell, Regime.TOUCH)).toList();
    List<Term> improve = book.cells().stream().map(cell -> term(cell, Regime.IMPROVE)).toList();
    double quotingShare =
        book.rebate().lineConfidence() == null ? shareNotCovered(bounds, touch, improve) : 1;
    return new Allowance() {
      @Override
      public double perSecond(Cell cell, int node) {
        int index = book.cellIndex(cell);
        return bounds.needsGap(cell, node)
            ? Math.max(
                0,
                need(cell, improve.get(index), touch.get(index), bounds.leastFillValue(cell, node))
                    - bounds.mfr(cell, node))
            : 0;
      }

      @Override
      public double quotingPerSecond(Cell cell, int node) {
        if (bounds.free(cell, node)) {
          return 0;
        }
        Term target =
            (bounds.target(cell, node) == Regime.IMPROVE ? improve : touch)
                .get(book.cellIndex(cell));
        return (pay.perContract(cell) ? 1 : quotingShare)
            * Math.max(
                0,
                need(cell, target, Term.NO_QUOTE, bounds.leastFillValue(cell, node))
                    + bounds.leastIncome(cell, node));
      }
    };
  }

  /**
   * Target rates may pay more at some spreads than she needs there. That surplus carries her
   * through a bad day as an allowance would, so only the rest of the allowance for quoting is paid.
   * Both are taken at no position, near which she spends her time.
   */
  private double shareNotCovered(RebateBounds bounds, List<Term> touch, List<Term> improve) {
    RiskGrid grid = bounds.grid();
    int flat = grid.flatNode();
    double surplus = 0;
    double allowance = 0;
    for (Cell cell : model.book().cells()) {
      if (pay.designedPerSecond(cell) && grid.after(flat, cell.option(), cell.side()) >= 0) {
        Term target =
            (bounds.target(cell, flat) == Regime.IMPROVE ? improve : touch)
                .get(model.book().cellIndex(cell));
        double need = need(cell, target, Term.NO_QUOTE, bounds.leastFillValue(cell, flat));
        double rate = bounds.targetRate(cell, flat);
        double share = spreads.share(cell);
        surplus += share * Math.max(0, rate - need);
        allowance += share * Math.max(0, need - Math.max(rate, -bounds.leastIncome(cell, flat)));
      }
    }
    return surplus == 0 ? 1 : Math.max(0, 1 - surplus / allowance);
  }

  /** How much more than the other the wanted regime must be paid; 0 if it need not be. */
  private double need(Cell cell, Term wanted, Term other, double fillValue) {
    double mean = other.gain(fillValue) - wanted.gain(fillValue);
    // Nothing else cushions a rate per contract, and a few calm days do not show a steady market.
    double dayShare =
        Math.max(
            variation.adverseSelection(),
            pay.perContract(cell) ? DayVariation.USUAL.adverseSelection() : 0);
    double ofDay = dayShare * (wanted.rate * wanted.loss - other.rate * other.loss);
    double deviation =
        Math.sqrt(wanted.variance(fillValue) + other.variance(fillValue) + ofDay * ofDay);
    if (pay.perContract(cell)) {
      return Math.max(0, mean + zPerContract * deviation);
    }
    double most = 0;
    for (int i = 0; i <= ANGLES; i++) {
      most = Math.max(most, factors[i] * (mean + deviations[i] * deviation));
    }
    return most;
  }

  private Term term(Cell cell, Regime regime) {
    double rate =
        pay.perContract(cell)
            ? model.fillRate(cell).perSecond(regime)
            : posterior.meanPerSecond(cell, regime);
    double shape = posterior.shape(cell, regime);
    // A rate from few fills is skewed, so its error is stretched to its quantile (Wilson and
    // Hilferty).
    double root = 1 - 1 / (9 * shape) + z / (3 * Math.sqrt(shape));
    double errorShare = Math.max(1 / Math.sqrt(shape), z > 0 ? (root * root * root - 1) / z : 0);
    return new Term(
        rate,
        pay.perContract(cell) ? 0 : errorShare * rate,
        QuoteIncome.of(model, cell).edge(regime),
        model.lossPerFill(cell, regime),
        posterior.lossError(cell, regime));
  }
}
