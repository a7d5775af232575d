package rebateadvisor.precompute.plan;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.internal.work.Parallel;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.SpreadStates;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * The choices of lines that have been designed for one book, and an estimate of the others.
 * PaidLines are not independent: the fills on one move the maker's position, and so what the others
 * need.
 */
final class BookChoices {
  /**
   * A choice that verified. A chain's design is large, so it is made again if the heap needs the
   * room.
   */
  final class Choice {
    final BitSet paid;
    final Forecast forecast;
    private final SoftReference<Designed> kept;

    Choice(BitSet paid, Designed designed, Forecast forecast) {
      this.paid = paid;
      this.forecast = forecast;
      kept = new SoftReference<>(designed);
    }

    Designed designed() {
      return Objects.requireNonNullElseGet(
          kept.get(), () -> Designed.of(forecast.model(), threads));
    }

    Knapsack.Item item() {
      return new Knapsack.Item(forecast.cost(), Arrays.stream(forecast.improving).sum());
    }
  }

  final Model model;
  final int[] lines;
  final Choice full;
  private final int threads;

  /**
   * By line, the time that she would improve with no pay, at the positions that she has with full
   * pay.
   */
  private final double[] improvingUnpaid;

  private final Map<BitSet, Optional<Choice>> tried = new LinkedHashMap<>();

  /** The one that estimates are made round. */
  private Choice latest;

  BookChoices(Model model, int threads) {
    this.model = model;
    this.threads = threads;
    BitSet all = PaidLines.useful(model);
    lines = all.stream().toArray();
    Designed designed = Designed.of(PaidLines.paying(model, all), threads);
    Design design = designed.design();
    design
        .failure()
        .ifPresent(
            why -> {
              throw new InvalidInputException(
                  "the schedule of %s %s; raise rebate.margin".formatted(model.book().name(), why));
            });
    double[] unpaid = new double[PaidLines.count(model.book())];
    improvingUnpaid = unpaid;
    full =
        new Choice(
            all,
            designed,
            new Forecast(
                design,
                (state, cell, node, share) ->
                    unpaid[PaidLines.of(model.book(), cell)] +=
                        design.policy().unpaidRegime(state, cell, node) == Regime.IMPROVE
                            ? share
                            : 0));
    tried.put(all, Optional.of(full));
    latest = full;
  }

  /** About how long a design takes, in rows. */
  long size() {
    Book book = model.book();
    return (long) RiskGrid.of(book).nodes()
        * (book.cellCount()
            + (model.averaged()
                ? 0
                : (long) SpreadStates.of(book).count() * book.options().size()));
  }

  List<Choice> choices() {
    return tried.values().stream().flatMap(Optional::stream).toList();
  }

  void tryAll() {
    tryEach(
        IntStream.range(0, 1 << lines.length)
            .mapToObj(bits -> paid(index -> (bits >> index & 1) == 1))
            .toList());
  }

  /**
   * Designs the choices that add, drop or swap one line of this one, if they have no more rows than
   * that in all.
   */
  void tryNeighbours(Choice choice, long mostRows) {
    if (size() * lines.length * (lines.length + 1) / 2 > mostRows) {
      return;
    }
    List<BitSet> neighbours = new ArrayList<>();
    for (int first : lines) {
      for (int second : lines) {
        if (first == second || (choice.paid.get(first) && !choice.paid.get(second))) {
          neighbours.add(
              paid(
                  index ->
                      choice.paid.get(lines[index])
                          != (lines[index] == first || lines[index] == second)));
        }
      }
    }
    tryEach(neighbours);
  }

  private void tryEach(List<BitSet> choices) {
    Parallel.map(
            choices.stream().filter(paid -> !tried.containsKey(paid)).toList(),
            threads,
            paid -> Map.entry(paid, design(paid, 1)))
        .forEach(made -> tried.put(made.getKey(), made.getValue()));
  }

  /**
   * Designs the choice of these indexes into {@link #lines}, unless that is done, and estimates
   * round it from now on.
   */
  void attempt(IntPredicate picked) {
    latest = tried.computeIfAbsent(paid(picked), paid -> design(paid, threads)).orElse(latest);
  }

  void estimateRound(Choice choice) {
    latest = choice;
  }

  /**
   * For each of {@link #lines}, what it gives unpaid and paid. The figures add up to the latest
   * choice's if just its lines are paid, and to those of full pay if all are.
   */
  List<List<Knapsack.Item>> estimates() {
    Forecast now = latest.forecast;
    Forecast all = full.forecast;
    int[] unpaid = Arrays.stream(lines).filter(line -> !latest.paid.get(line)).toArray();
    double costScale =
        scale(
            all.cost() - now.cost(),
            Arrays.stream(unpaid).mapToDouble(line -> all.costs[line]).sum());
    double gainScale =
        scale(
            full.item().gain() - latest.item().gain(),
            Arrays.stream(unpaid).mapToDouble(this::gainOf).sum());
    return Arrays.stream(lines)
        .mapToObj(
            line ->
                latest.paid.get(line)
                    ? List.of(
                        new Knapsack.Item(0, Math.min(improvingUnpaid[line], now.improving[line])),
                        new Knapsack.Item(now.costs[line], now.improving[line]))
                    : List.of(
                        new Knapsack.Item(0, now.improving[line]),
                        new Knapsack.Item(
                            costScale * all.costs[line],
                            now.improving[line] + gainScale * gainOf(line))))
        .toList();
  }

  private double gainOf(int line) {
    return Math.max(0, full.forecast.improving[line] - improvingUnpaid[line]);
  }

  private static double scale(double total, double sum) {
    return total > 0 && sum > 0 ? total / sum : 1;
  }

  private BitSet paid(IntPredicate picked) {
    BitSet paid = new BitSet();
    IntStream.range(0, lines.length).filter(picked).forEach(index -> paid.set(lines[index]));
    return paid;
  }

  private Optional<Choice> design(BitSet paid, int ownThreads) {
    try {
      Designed designed = Designed.of(PaidLines.paying(model, paid), ownThreads);
      return designed.design().failure().isPresent()
          ? Optional.empty()
          : Optional.of(new Choice(paid, designed, Forecast.of(designed.design())));
    } catch (InvalidInputException doesNotSettle) {
      return Optional.empty();
    }
  }
}
