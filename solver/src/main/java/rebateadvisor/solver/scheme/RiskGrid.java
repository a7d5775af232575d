package rebateadvisor.solver.scheme;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.Side;

/**
 * The portfolio Greeks that whole positions reach within the maker's limits, numbered by delta and
 * then vega. Immutable.
 */
public final class RiskGrid {
  private static final int MAX_SLOTS = 2_000_000;
  private static final int MAX_BASKET_SLOTS = 20_000_000;
  private static final int SMALL_GRID_SLOTS = 20_000;
  private static final double MAX_VEGA_STEPS = 1e15;

  private final GreekAxis delta;
  private final GreekAxis vega;
  private final @Nullable BigDecimal vegaResolution;
  private final double[] deltaSteps;
  private final double[] vegaSteps;
  private final int[] slotOfNode;
  private final int[] nodeOfSlot;
  private final int[] shifts;
  private final int originSlot;

  /**
   * Where a live position falls.
   *
   * @param node the nearest node within the limits
   * @param delta the nearest lattice value, which may lie beyond the limit
   * @param vega likewise; null when the maker ignores vega
   */
  public record Placement(
      int node, BigDecimal delta, @Nullable BigDecimal vega, boolean overLimit) {}

  private RiskGrid(Book book, GreekAxis delta, @Nullable BigDecimal vegaResolution) {
    this.delta = delta;
    this.vegaResolution = vegaResolution;
    vega = vegaAxis(book, vegaResolution);
    Lattice lattice = new Lattice(delta, vega, book.maker().maxTakeLots());
    requireSaneSize(lattice);
    List<Lattice.Point> points = lattice.points();
    originSlot = -points.get(0).slot();
    deltaSteps = points.stream().mapToDouble(point -> (double) point.deltaSteps()).toArray();
    vegaSteps = points.stream().mapToDouble(point -> (double) point.vegaSteps()).toArray();
    slotOfNode = points.stream().mapToInt(point -> point.slot() + originSlot).toArray();
    nodeOfSlot = new int[2 * originSlot + 1];
    Arrays.fill(nodeOfSlot, -1);
    for (int node = 0; node < slotOfNode.length; node++) {
      nodeOfSlot[slotOfNode[node]] = node;
    }
    shifts =
        IntStream.range(0, book.options().size())
            .map(option -> lattice.shift(option).intValueExact())
            .toArray();
  }

  /** Refuses a grid that is too large to solve, saying what to change. */
  public static RiskGrid of(Book book) {
    List<BigDecimal> deltas = book.options().stream().map(Option::delta).toList();
    GreekAxis delta =
        GreekAxis.of(deltas, book.numerics().deltaResolution(), book.maker().delta().limit());
    return new RiskGrid(
        book, delta, book.maker().vega() == null ? null : chooseVegaResolution(book, delta));
  }

  public int nodes() {
    return slotOfNode.length;
  }

  public boolean hasVega() {
    return vegaResolution != null;
  }

  /** What vegas were rounded to; null when the maker ignores vega. */
  public @Nullable BigDecimal vegaResolution() {
    return vegaResolution;
  }

  public BigDecimal delta(int node) {
    return delta.valueAt(deltaSteps[node]);
  }

  /** Zero when the maker ignores vega. */
  public BigDecimal vega(int node) {
    return vega.valueAt(vegaSteps[node]);
  }

  /** The option's delta as rounded. */
  public BigDecimal optionDelta(int option) {
    return delta.valueAt(delta.stepsOf(option));
  }

  /** The option's vega as rounded; zero when the maker ignores vega. */
  public BigDecimal optionVega(int option) {
    return vega.valueAt(vega.stepsOf(option));
  }

  /** The node after a fill, or -1 if the fill would pass a limit and so the side is closed. */
  public int after(int node, int option, Side side) {
    int slot = slotOfNode[node] + side.lotsPerFill() * shifts[option];
    return slot >= 0 && slot < nodeOfSlot.length ? nodeOfSlot[slot] : -1;
  }

  /**
   * -1 if the fill's delta has the opposite sign to the node's, 1 if the same, 0 if either is zero.
   */
  public int fillDirection(int node, int option, Side side) {
    return (int) Math.signum(deltaSteps[node])
        * delta.optionSteps().get(option).signum()
        * side.lotsPerFill();
  }

  /** The node of a maker with no position. */
  public int flatNode() {
    return nodeOfSlot[originSlot];
  }

  /** Where she stands with these positions in the options, and no other. */
  public Placement place(double[] lotsByOption) {
    return place(lotsByOption, 0);
  }

  /**
   * With vega, each position in an option is first rounded to whole lots, which puts it on the
   * lattice.
   *
   * @param hedgeDelta the delta of all else that she holds, per model unit
   */
  public Placement place(double[] lotsByOption, double hedgeDelta) {
    double x = hedgeDelta / delta.valueAt(1).doubleValue();
    double v = 0;
    double slot = originSlot;
    for (int option = 0; option < shifts.length; option++) {
      double lots = hasVega() ? Math.rint(lotsByOption[option]) : lotsByOption[option];
      x += lots * delta.stepsOf(option);
      v += lots * vega.stepsOf(option);
      slot += lots * shifts[option];
    }
    if (!Double.isFinite(x + v)) {
      throw new InvalidInputException(
          "positions must give finite Greeks, but are " + Arrays.toString(lotsByOption));
    }
    x = Math.rint(x);
    double deltaLimit = delta.limitSteps().doubleValue();
    double vegaLimit = vega.limitSteps().doubleValue();
    boolean over = Math.abs(x) > deltaLimit || Math.abs(v) > vegaLimit;
    if (!hasVega()) {
      return new Placement(originSlot + (int) clamp(x, deltaLimit), delta.valueAt(x), null, over);
    }
    int node =
        over || hedgeDelta != 0
            ? nearest(clamp(x, deltaLimit), clamp(v, vegaLimit))
            : nodeOfSlot[(int) slot];
    return new Placement(node, delta.valueAt(x), vega.valueAt(v), over);
  }

  int slots() {
    return nodeOfSlot.length;
  }

  int slot(int node) {
    return slotOfNode[node];
  }

  /** Slots that buying one lot moves. */
  int shift(int option) {
    return shifts[option];
  }

  /** Distance counts each Greek as a share of its limit. */
  private int nearest(double x, double v) {
    double perDeltaStep = 1 / Math.max(1, delta.limitSteps().doubleValue());
    double perVegaStep = 1 / Math.max(1, vega.limitSteps().doubleValue());
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int node = 0; node < nodes(); node++) {
      double across = (deltaSteps[node] - x) * perDeltaStep;
      double up = (vegaSteps[node] - v) * perVegaStep;
      double squared = across * across + up * up;
      if (squared < least) {
        least = squared;
        nearest = node;
      }
    }
    return nearest;
  }

  private static double clamp(double steps, double limit) {
    return Math.max(-limit, Math.min(limit, steps));
  }

  private void requireSaneSize(Lattice lattice) {
    String coarser =
        "raise numerics.delta_resolution" + (hasVega() ? " or numerics.vega_resolution" : "");
    double slots = Math.max(lattice.slots(), lattice.deltas());
    if (slots > MAX_SLOTS || vega.limitSteps().doubleValue() > MAX_VEGA_STEPS) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "the risk grid would span %,.0f nodes, over the limit of %,d; %s, or lower the"
                  + " maker's limits",
              slots,
              MAX_SLOTS,
              coarser));
    }
    if (lattice.basketSlots() > MAX_BASKET_SLOTS) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "the largest market order would move %,.0f grid nodes, over the limit of %,d; %s, or"
                  + " lower maker.max_take",
              lattice.basketSlots(),
              MAX_BASKET_SLOTS,
              coarser));
    }
  }

  private static GreekAxis vegaAxis(Book book, @Nullable BigDecimal resolution) {
    RiskLimit limit = book.maker().vega();
    if (limit == null || resolution == null) {
      return GreekAxis.flat(book.options().size());
    }
    List<BigDecimal> vegas =
        book.options().stream().map(option -> requireNonNull(option.vega())).toList();
    return GreekAxis.of(vegas, resolution, limit.limit());
  }

  /**
   * The finest of 1, 2, 5, 10, ... that keeps the grid small, up to a tenth of the largest vega.
   */
  private static BigDecimal chooseVegaResolution(Book book, GreekAxis delta) {
    BigDecimal given = book.numerics().vegaResolution();
    if (given != null) {
      return given;
    }
    double largest =
        book.options().stream()
            .mapToDouble(option -> Math.abs(requireNonNull(option.vega()).doubleValue()))
            .reduce(1e-6, Math::max);
    int firstPower = (int) Math.min(0, Math.floor(Math.log10(largest)) - 3);
    BigDecimal chosen = BigDecimal.ONE;
    for (int power = firstPower; ; power++) {
      for (int digit : new int[] {1, 2, 5}) {
        BigDecimal candidate = BigDecimal.valueOf(digit, -power);
        if (candidate.doubleValue() > largest / 10) {
          return chosen;
        }
        chosen = candidate;
        if (new Lattice(delta, vegaAxis(book, chosen), book.maker().maxTakeLots()).slots()
            <= SMALL_GRID_SLOTS) {
          return chosen;
        }
      }
    }
  }
}
