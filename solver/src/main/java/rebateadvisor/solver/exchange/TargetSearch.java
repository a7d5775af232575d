package rebateadvisor.solver.exchange;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateBounds;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.internal.occupancy.Market;
import rebateadvisor.solver.internal.occupancy.Occupancy;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Rules;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.simulation.Payout;

/**
 * The exchange's choice of a target for each option and side, by the exponential utility of its
 * fees less its rebates (the remark after Eq. 42). Each candidate is valued under the maker's best
 * response, which is not the target where that is infeasible.
 *
 * <p>If the 4^M candidates fit the budget, all are tried. Otherwise the search starts from the best
 * of the model's own targets, all improve and all touch, and switches one side at a time, keeping
 * each switch that gains, until none does or the budget is spent.
 */
public final class TargetSearch {
  /** The three starts. */
  public static final int LEAST_BUDGET = 3;

  /** How far the search got. */
  public enum Extent implements Labelled {
    /** Every candidate was tried. */
    EXHAUSTIVE,
    /** No switch of one side gains. */
    LOCAL_OPTIMUM,
    /** The budget ended the search. */
    BUDGET_SPENT
  }

  /**
   * What a search found.
   *
   * @param ranked best first, and those that must not be paid last; ties stay in the order tried,
   *     which starts with the model's own targets
   * @param refused why each other candidate could not be designed, by its options
   * @param existing the model's existing schedule, valued alike; null if it has none
   */
  public record Result(
      List<Candidate> ranked,
      Map<List<Option>, String> refused,
      Extent extent,
      @Nullable Candidate existing) {
    public Result(List<Candidate> ranked, Map<List<Option>, String> refused, Extent extent) {
      this(ranked, refused, extent, null);
    }
  }

  private final Comparator<Candidate> bestFirst;
  private @Nullable Candidate existing;

  private final Model model;
  private final double riskAversion;
  private final int threads;
  private final IntConsumer progress;
  private final int sides;

  /** A set bit, at {@link Market#quote}, is a touch target. */
  private final Set<BitSet> tried = new HashSet<>();

  private final List<Candidate> candidates = new ArrayList<>();
  private final Map<List<Option>, String> refused = new LinkedHashMap<>();

  private TargetSearch(
      Model model, double riskAversion, double tickValue, int threads, IntConsumer progress) {
    bestFirst =
        Comparator.comparing((Candidate candidate) -> candidate.failure() != null)
            .thenComparingDouble(candidate -> 0 - candidate.worth(tickValue));
    this.model = model;
    this.riskAversion = riskAversion;
    this.threads = threads;
    this.progress = progress;
    sides = 2 * model.book().options().size();
  }

  /**
   * For the book's own maker: risk profiles are not valued.
   *
   * @param riskAversion η, per unit of money
   * @param budget the most candidates to try
   * @param progress told how many have been tried
   * @throws InvalidInputException if the model's own targets cannot be designed
   */
  public static Result run(
      Model model, double riskAversion, int budget, int threads, IntConsumer progress) {
    return run(model, riskAversion, 0, budget, threads, progress);
  }

  /** As above, and ranked by {@link Candidate#worth} at this value of a tick. */
  public static Result run(
      Model model,
      double riskAversion,
      double tickValue,
      int budget,
      int threads,
      IntConsumer progress) {
    Rules.notNegative("the risk aversion", riskAversion);
    Rules.notNegative("the value of a tick", tickValue);
    Rules.atLeast("the number of candidates", budget, LEAST_BUDGET);
    TargetSearch search = new TargetSearch(model, riskAversion, tickValue, threads, progress);
    search.attempt(touchTargets(model));
    Extent extent = Math.pow(2, search.sides) <= budget ? search.tryAll() : search.climb(budget);
    return new Result(
        search.candidates.stream().sorted(search.bestFirst).toList(),
        Collections.unmodifiableMap(search.refused),
        extent,
        search.existing);
  }

  private Extent tryAll() {
    for (long bits = 0; bits < 1L << sides; bits++) {
      attempt(BitSet.valueOf(new long[] {bits}));
    }
    return Extent.EXHAUSTIVE;
  }

  private Extent climb(int budget) {
    BitSet allTouch = new BitSet();
    allTouch.set(0, sides);
    attempt(new BitSet());
    attempt(allTouch);
    int sinceGain = 0;
    for (int side = 0; sinceGain < sides; side = (side + 1) % sides) {
      Candidate best = Collections.min(candidates, bestFirst);
      BitSet switched = touchTargets(best.model());
      switched.flip(side);
      if (!tried.contains(switched) && tried.size() >= budget) {
        return Extent.BUDGET_SPENT;
      }
      attempt(switched);
      sinceGain = Collections.min(candidates, bestFirst).equals(best) ? sinceGain + 1 : 0;
    }
    return Extent.LOCAL_OPTIMUM;
  }

  private void attempt(BitSet touch) {
    if (!tried.add(touch)) {
      return;
    }
    List<Option> options = IntStream.range(0, sides / 2).mapToObj(i -> option(i, touch)).toList();
    try {
      candidates.add(value(model.withBook(model.book().withOptions(options))));
    } catch (InvalidInputException e) {
      if (candidates.isEmpty()) {
        throw e;
      }
      refused.put(options, String.valueOf(e.getMessage()));
    }
    progress.accept(tried.size());
  }

  private Candidate value(Model candidate) {
    Book book = candidate.book();
    RebateBounds bounds =
        RebateDesigner.bounds(candidate.withBook(book.withOnlyMaker(book.maker())), threads);
    if (existing == null && book.rebate().existing() != null) {
      existing =
          value(
              candidate,
              bounds,
              RebateDesigner.verify(
                  bounds, Payout.of(book.rebate().existing()).expected(candidate), threads),
              null);
    }
    Design design = RebateDesigner.finish(bounds, threads);
    return value(candidate, bounds, design, design.failure().orElse(null));
  }

  private Candidate value(
      Model candidate, RebateBounds bounds, Design design, @Nullable String failure) {
    return new Candidate(
        candidate,
        design.summary(),
        Appraisal.of(bounds.problem(), design.schedule(), bounds.time(), riskAversion, threads),
        failure,
        Performance.of(design));
  }

  /**
   * What customers would save in an hour if the spread were a tick narrower in every option, in
   * money.
   */
  public static double customersTickValue(Model model) {
    StationaryShares shares = StationaryShares.of(model);
    // Improving every side saves two ticks, and each fill one.
    return Occupancy.HOUR_SECONDS
        * model.book().moneyPerPoint()
        / 2
        * model.book().cells().stream()
            .mapToDouble(
                cell ->
                    shares.share(cell)
                        * model.fillRate(cell).improvePerSecond()
                        * model.tick(cell.option()))
            .sum();
  }

  private Option option(int index, BitSet touch) {
    Option own = model.book().options().get(index);
    return new Option(
        own.symbol(),
        own.delta(),
        own.vega(),
        own.tick(),
        regime(touch, 2 * index),
        regime(touch, 2 * index + 1),
        own.listing(),
        own.topSpreadTicks(),
        own.unpaidSpreads());
  }

  private static Regime regime(BitSet touch, int quote) {
    return touch.get(quote) ? Regime.TOUCH : Regime.IMPROVE;
  }

  private static BitSet touchTargets(Model model) {
    BitSet touch = new BitSet();
    for (Cell cell : model.book().cells()) {
      Option option = model.book().options().get(cell.option());
      touch.set(Market.quote(cell), option.target(cell.side()) == Regime.TOUCH);
    }
    return touch;
  }
}
