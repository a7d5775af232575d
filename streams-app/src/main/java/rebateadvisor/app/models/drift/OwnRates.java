package rebateadvisor.app.models.drift;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.solver.calibration.Counts;
import rebateadvisor.solver.calibration.DirectReestimator;
import rebateadvisor.solver.calibration.Reestimator;
import rebateadvisor.solver.model.AdverseSelection;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillBasis;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Regime;

/** Gives a listed series rates of its own in place of its borrowed ones, once it has the counts. */
final class OwnRates {
  /** With so many, its own fills weigh as much as the borrowed rates. */
  private static final double LEAST_FILLS = 20;

  private OwnRates() {}

  /** The candidate with those series re-estimated and no longer marked; null if none is ready. */
  static @Nullable Model taken(
      Model served, Model candidate, Counts counts, DriftSettings settings) {
    Book book = candidate.book();
    Set<Integer> ready =
        IntStream.range(0, book.options().size())
            .filter(option -> isReady(served, option, counts, settings))
            .boxed()
            .collect(Collectors.toSet());
    if (ready.isEmpty()) {
      return null;
    }
    Reestimator update = new Reestimator(served, counts);
    Model own =
        new DirectReestimator(served, counts, (cell, regime) -> Double.NaN)
            .rates(false, settings.minDirectFills())
            .model(served.book(), served.spreads())
            .withAdverseSelection(
                served.adverseSelection().losses().isEmpty()
                    ? served.adverseSelection()
                    : update.adverseSelection(settings.minDirectFills()));
    IntFunction<Model> source = option -> ready.contains(option) ? own : candidate;
    List<FillRate> rates = new ArrayList<>();
    List<FillBasis> bases = new ArrayList<>();

    for (Cell cell : book.cells()) {
      Model from = source.apply(cell.option());
      rates.add(from.fillRate(cell));
      bases.add(new FillBasis(from.basis(cell, Regime.TOUCH), from.basis(cell, Regime.IMPROVE)));
    }
    List<Option> options = new ArrayList<>(book.options());
    for (int index : ready) {
      Option option = options.get(index);
      options.set(index, option.withListing(option.listing().withOwnRates()));
    }
    return new Model(
        book.withOptions(options).withNumerics(book.numerics().withTimeSteps(null)),
        rates,
        update.spreads(),
        bases,
        AdverseSelection.of(
            book,
            (cell, regime) -> source.apply(cell.option()).lossPerFill(cell, regime),
            (cell, regime) -> source.apply(cell.option()).proxyLoss(cell, regime),
            option -> source.apply(option).adverseSelection().deviation(option)),
        candidate.variation());
  }

  private static boolean isReady(Model served, int option, Counts counts, DriftSettings settings) {
    Book book = served.book();
    return book.options().get(option).listing().borrowedRates()
        && counts.secondsUsed(option) >= (double) settings.minEvidence().toSeconds()
        && RecentCounts.fillEvidence(served, book.cells(option), counts) >= LEAST_FILLS;
  }
}
