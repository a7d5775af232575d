package rebateadvisor.solver.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import rebateadvisor.solver.model.AdverseSelection;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.DayVariation;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.StationaryShares;

/**
 * The fill rates that the counts behind a model leave plausible. A seed gives the same models on
 * every machine. Not safe to share between threads.
 *
 * <p>A rate that rests on n fills is gamma distributed with shape n + ½ about its estimate, which
 * is the posterior of {@link FillEstimator}'s prior. Rates are independent but for Eq. 3. A loss to
 * adverse selection is normal, with the error of its mark-outs.
 *
 * <p>A model's {@link DayVariation} comes on top: one lognormal factor for an option's fill rates
 * at each spread, and one normal factor for all its losses.
 */
public final class FillPosterior {
  /** The estimates keep Eq. 3, so a good share of the tries do. */
  private static final int MAX_TRIES = 1000;

  private final Model model;
  private final StationaryShares shares;
  private final double meanRate;
  private final double watchedSeconds;
  private final double[] fillsByOption;

  /** Its sequence is fixed by its specification, and it uses StrictMath. */
  private final Random random;

  /** Refuses a model that does not say how many fills its rates rest on. */
  public FillPosterior(Model model, long seed) {
    this.model = model;
    requireCounts(model);
    fillsByOption = fillsByOption(model);
    shares = StationaryShares.of(model);
    double fills = 0;
    double perSecond = 0;
    for (Cell cell : model.book().cells()) {
      fills += model.basis(cell, Regime.IMPROVE).fills();
      perSecond += shares.share(cell) * model.fillRate(cell).improvePerSecond();
    }
    meanRate = perSecond / (2 * model.book().options().size());
    watchedSeconds = perSecond > 0 ? fills / perSecond : 0;
    random = new Random(seed);
  }

  /** Whether the model says how many fills its rates rest on. */
  public static boolean hasCounts(Model model) {
    return firstUncounted(model) < 0;
  }

  /** The model with other fill rates and losses. */
  public Model draw() {
    List<Cell> cells = model.book().cells();
    List<FillRate> rates = new ArrayList<>(cells.stream().map(this::draw).toList());
    DayVariation variation = model.variation();
    for (Cell bid : cells) {
      if (variation != null && bid.side() == Side.BID) {
        double factor = StrictMath.exp(variation.fillRates() * random.nextGaussian());
        for (Side side : Side.values()) {
          int index = model.book().cellIndex(bid.option(), side, bid.spreadTicks());
          rates.set(
              index,
              new FillRate(
                  factor * rates.get(index).touchPerSecond(),
                  factor * rates.get(index).improvePerSecond()));
        }
      }
    }
    return model
        .withFillRates(rates, List.of())
        .withAdverseSelection(drawLosses(variation == null ? 0 : variation.adverseSelection()));
  }

  /** The mean of the rate's posterior, which is above 0 even if no fill was seen. */
  public double meanPerSecond(Cell cell, Regime regime) {
    double rate = model.fillRate(cell).perSecond(regime);
    return rate > 0 ? rate : shape(cell, regime) / secondsWatched(cell);
  }

  /** Of the rate's gamma distribution. */
  public double shape(Cell cell, Regime regime) {
    return model.basis(cell, regime).fills() + FillEstimator.PRIOR_FILLS;
  }

  /** The standard error of a loss: that of its own mark-outs, and that of its prior. */
  public double lossError(Cell cell, Regime regime) {
    double fills = 0;
    for (Side side : Side.values()) {
      fills += model.basis(new Cell(cell.option(), side, cell.spreadTicks()), regime).fills();
    }
    double priorShare = MarkoutEstimator.PRIOR_FILLS / (fills + MarkoutEstimator.PRIOR_FILLS);
    return model.adverseSelection().deviation(cell.option())
        * Math.sqrt(
            1 / (fills + MarkoutEstimator.PRIOR_FILLS)
                + priorShare * priorShare / Math.max(1, fillsByOption[cell.option()]));
  }

  /** A model with no adverse selection takes no random numbers for it. */
  private AdverseSelection drawLosses(double dayShare) {
    if (model.adverseSelection().equals(AdverseSelection.NONE)) {
      return AdverseSelection.NONE;
    }
    List<Double> losses = new ArrayList<>();
    double[] factors = new double[fillsByOption.length];
    Arrays.setAll(factors, option -> 1 + dayShare * random.nextGaussian());
    for (Cell cell : model.book().cells()) {
      for (Regime regime : Regime.QUOTED) {
        losses.add(
            Math.max(
                0,
                factors[cell.option()] * model.lossPerFill(cell, regime)
                    + lossError(cell, regime) * random.nextGaussian()));
      }
    }
    return AdverseSelection.of(losses);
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
    double shape = shape(cell, regime);
    double rate = model.fillRate(cell).perSecond(regime);
    return rate > 0 ? gamma(shape) / shape * rate : gamma(shape) / secondsWatched(cell);
  }

  /** A rate of zero does not tell how long it was watched, so the book's other rates do. */
  private double secondsWatched(Cell cell) {
    return shares.share(cell) * watchedSeconds + FillEstimator.PRIOR_FILLS / meanRate;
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

  private static void requireCounts(Model model) {
    int option = firstUncounted(model);
    if (option >= 0) {
      throw new InvalidInputException(
          "rebate.confidence needs the fills behind each rate, but "
              + model.book().options().get(option).symbol()
              + " has none; run `rebate-advisor calibrate`, or give the option fill_basis: {bid:"
              + " {touch: [...], improve: [...]}, ask: {...}} with a count for each spread");
    }
  }

  /** The first option that has rates but no counts, or -1. */
  private static int firstUncounted(Model model) {
    double[] fills = fillsByOption(model);
    if (Arrays.stream(fills).sum() == 0) {
      return 0;
    }
    return model.book().cells().stream()
        .filter(cell -> fills[cell.option()] == 0 && model.fillRate(cell).improvePerSecond() > 0)
        .mapToInt(Cell::option)
        .findFirst()
        .orElse(-1);
  }

  private static double[] fillsByOption(Model model) {
    double[] fills = new double[model.book().options().size()];
    for (Cell cell : model.book().cells()) {
      fills[cell.option()] +=
          model.basis(cell, Regime.IMPROVE).fills() + model.basis(cell, Regime.TOUCH).fills();
    }
    return fills;
  }
}
