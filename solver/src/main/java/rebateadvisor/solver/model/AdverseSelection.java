package rebateadvisor.solver.model;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * What fills lose to the price move that follows them, in price points. The lists of losses have
 * the touch's and then the improving quote's for each of {@link Book#cells}, in that order.
 *
 * @param losses empty if all are 0
 * @param proxyLosses what the queue rule gave in the same market; empty if that is {@code losses},
 *     which differ where they come from the makers' own fills
 * @param deviations by option, the standard deviation of one fill's loss; empty if unknown
 */
public record AdverseSelection(
    List<Double> losses, List<Double> proxyLosses, List<Double> deviations) {
  public static final AdverseSelection NONE = of(List.of());

  /** A loss is a price, and prices have at most nine whole digits. */
  private static final double MAX_POINTS = 1e9;

  public AdverseSelection {
    for (List<Double> list : List.of(losses, proxyLosses, deviations)) {
      for (double points : list) {
        Rules.require(
            points >= 0 && points <= MAX_POINTS, "adverse_selection", "be from 0 to 1e9", points);
      }
    }
    // One form for lists that say nothing, so that they leave the version id alone.
    proxyLosses = proxyLosses.equals(losses) ? List.of() : List.copyOf(proxyLosses);
    losses = allZero(losses) && proxyLosses.isEmpty() ? List.of() : List.copyOf(losses);
    deviations = allZero(deviations) ? List.of() : List.copyOf(deviations);
  }

  /** Losses that do not say what they rest on. */
  public static AdverseSelection of(List<Double> losses) {
    return new AdverseSelection(losses, List.of(), List.of());
  }

  /** From the loss and the proxy loss of each cell and regime, and each option's deviation. */
  public static AdverseSelection of(
      Book book,
      ToDoubleBiFunction<Cell, Regime> loss,
      ToDoubleBiFunction<Cell, Regime> proxyLoss,
      IntToDoubleFunction deviation) {
    return new AdverseSelection(
        table(book, loss),
        table(book, proxyLoss),
        IntStream.range(0, book.options().size()).mapToObj(deviation::applyAsDouble).toList());
  }

  private static List<Double> table(Book book, ToDoubleBiFunction<Cell, Regime> loss) {
    return book.cells().stream()
        .flatMap(cell -> Regime.QUOTED.stream().map(regime -> loss.applyAsDouble(cell, regime)))
        .toList();
  }

  /** For the cell at that index of {@link Book#cells}. A quote that stands aside loses nothing. */
  public double loss(int cellIndex, Regime regime) {
    return at(losses, cellIndex, regime);
  }

  public double proxyLoss(int cellIndex, Regime regime) {
    return at(proxyLosses.isEmpty() ? losses : proxyLosses, cellIndex, regime);
  }

  /** 0 if unknown. */
  public double deviation(int option) {
    return deviations.isEmpty() ? 0 : deviations.get(option);
  }

  void requireFit(Book book) {
    requireSize("losses", losses, 2 * book.cellCount());
    requireSize("proxy losses", proxyLosses, 2 * book.cellCount());
    requireSize("deviations", deviations, book.options().size());
  }

  private static void requireSize(String what, List<Double> list, int size) {
    Rules.require(
        list.isEmpty() || list.size() == size,
        "the number of " + what,
        "be 0 or " + size,
        list.size());
  }

  private static double at(List<Double> list, int cellIndex, Regime regime) {
    return list.isEmpty() || regime == Regime.STAND_ASIDE
        ? 0
        : list.get(2 * cellIndex + (regime == Regime.IMPROVE ? 1 : 0));
  }

  private static boolean allZero(List<Double> list) {
    return list.stream().allMatch(points -> points == 0);
  }
}
