package rebateadvisor.solver.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.StationaryShares;

/**
 * The fill rates that the counts behind a model leave plausible. A seed gives the same models on
 * every machine. Not safe to share between threads.
 *
 * <p>A rate that rests on n fills is gamma distributed with shape n + ½ about its estimate, which
 * is the posterior of {@link FillEstimator}'s prior. Rates are independent but for Eq. 3.
 */
public final class FillPosterior {
  /** The estimates keep Eq. 3, so a good share of the tries do. */
  private static final int MAX_TRIES = 1000;

  private final Model model;
  private final StationaryShares shares;
  private final double meanRate;
  private final double watchedSeconds;

  /** Its sequence is fixed by its specification, and it uses StrictMath. */
  private final Random random;

  /** Refuses a model that does not say how many fills its rates rest on. */
  public FillPosterior(Model model, long seed) {
    this.model = model;
    requireCounts(model);
    shares = StationaryShares.of(model);
    double fills = 0;
    double perSecond = 0;
    for (Cell cell : model.book().cells()) {
      fills += model.basis(cell, Regime.IMPROVE).fills();
      perSecond += share(cell) * model.fillRate(cell).improvePerSecond();
    }
    meanRate = perSecond / (2 * model.book().options().size());
    watchedSeconds = perSecond > 0 ? fills / perSecond : 0;
    random = new Random(seed);
  }

  /** The model with other fill rates. */
  public Model draw() {
    List<FillRate> rates = model.book().cells().stream().map(this::draw).toList();
    return new Model(model.book(), rates, model.spreads());
  }

  private FillRate draw(Cell cell) {
    for (int tries = 1; ; tries++) {
      double touch = draw(cell, Regime.TOUCH);
      double improve = draw(cell, Regime.IMPROVE);
      if (touch <= improve || tries == MAX_TRIES) {
        return new FillRate(Math.min(touch, improve), improve);
      }
    }
  }

  private double draw(Cell cell, Regime regime) {
    double shape = model.basis(cell, regime).fills() + FillEstimator.PRIOR_FILLS;
    double rate = model.fillRate(cell).perSecond(regime);
    if (rate > 0) {
      return gamma(shape) / shape * rate;
    }
    // A rate of zero does not tell how long it was watched, so the book's other rates do.
    return gamma(shape) / (share(cell) * watchedSeconds + FillEstimator.PRIOR_FILLS / meanRate);
  }

  /** Marsaglia and Tsang's method. Libraries' samplers use Math, which may differ by machine. */
  private double gamma(double shape) {
    if (shape < 1) {
      return gamma(shape + 1) * StrictMath.pow(random.nextDouble(), 1 / shape);
    }
    double mode = shape - 1.0 / 3;
    while (true) {
      double normal = random.nextGaussian();
      double root = 1 + normal / StrictMath.sqrt(9 * mode);
      double cube = root * root * root;
      if (cube > 0
          && StrictMath.log(random.nextDouble())
              < normal * normal / 2 + mode * (1 - cube + StrictMath.log(cube))) {
        return mode * cube;
      }
    }
  }

  private double share(Cell cell) {
    return shares.share(cell.option(), cell.spreadTicks());
  }

  private static void requireCounts(Model model) {
    Book book = model.book();
    double[] fills = new double[book.options().size()];
    double[] rates = new double[fills.length];
    for (Cell cell : book.cells()) {
      fills[cell.option()] +=
          model.basis(cell, Regime.IMPROVE).fills() + model.basis(cell, Regime.TOUCH).fills();
      rates[cell.option()] += model.fillRate(cell).improvePerSecond();
    }
    boolean none = Arrays.stream(fills).sum() == 0;
    for (int option = 0; option < fills.length; option++) {
      if (none || (fills[option] == 0 && rates[option] > 0)) {
        throw new InvalidInputException(
            "rebate.confidence needs the fills behind each rate, but "
                + book.options().get(option).symbol()
                + " has none; run `rebate-advisor calibrate`, or give the option fill_basis: {bid:"
                + " {touch: [...], improve: [...]}, ask: {...}} with a count for each spread");
      }
    }
  }
}
