package rebateadvisor.solver.model;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One option's rebates, given in the model instead of designed, so that a listing leaves them as
 * they were.
 *
 * @param lines those of one profile, side and spread are in rising order of delta. A side and
 *     spread with none pays nothing
 */
public record HeldRates(ExistingSchedule.Per per, List<Line> lines) {
  public static final int MAX_LINES = 10_000;

  /**
   * The rates, in price points, of one side and spread over a range of her delta.
   *
   * @param profile null for the book's own maker
   */
  public record Line(
      @Nullable String profile,
      Side side,
      int spreadTicks,
      DeltaRange deltas,
      double improve,
      double touch) {
    public Line {
      Rules.require(
          Double.isFinite(improve) && Double.isFinite(touch) && touch <= improve,
          "touch",
          "be finite, and no more than improve",
          touch);
    }
  }

  public HeldRates {
    lines = List.copyOf(lines);
    Rules.between("the number of held lines", lines.size(), 0, MAX_LINES);
    Map<List<?>, Line> last = new HashMap<>();
    for (Line line : lines) {
      Rules.require(
          per == ExistingSchedule.Per.SECOND
              || (line.deltas.equals(DeltaRange.ALL) && line.touch == 0),
          "a held rate per contract",
          "be for improving only, and at every delta",
          line);
      Line below = last.put(Arrays.asList(line.profile, line.side, line.spreadTicks), line);
      if (below != null) {
        BigDecimal end = below.deltas.to();
        BigDecimal start = line.deltas.from();
        Rules.require(
            end != null && start != null && end.compareTo(start) < 0,
            "held lines",
            "be in rising order of delta, and not overlap",
            line);
      }
    }
  }

  /** What the book's own maker is paid on one side and spread, by her delta. */
  public Function<BigDecimal, @Nullable Line> at(Side side, int spreadTicks) {
    List<Line> own =
        lines.stream()
            .filter(
                line ->
                    line.profile == null && line.side == side && line.spreadTicks == spreadTicks)
            .toList();
    return delta -> find(own, delta);
  }

  /**
   * A finer grid has deltas between two lines. They take the line farther from zero, whose target
   * they share.
   */
  private static @Nullable Line find(List<Line> ascending, BigDecimal delta) {
    Line below = null;
    for (Line line : ascending) {
      BigDecimal from = line.deltas.from();
      if (line.deltas.contains(delta)) {
        return line;
      }
      if (from != null && delta.compareTo(from) < 0) {
        return below == null || delta.signum() < 0 ? below : line;
      }
      below = line;
    }
    return null;
  }

  /** That profile's lines as the book's own; null if it has none. */
  @Nullable HeldRates forProfile(String name) {
    List<Line> own =
        lines.stream()
            .filter(line -> name.equals(line.profile))
            .map(
                line ->
                    new Line(
                        null, line.side, line.spreadTicks, line.deltas, line.improve, line.touch))
            .toList();
    return own.isEmpty() ? null : new HeldRates(per, own);
  }

  void requireFit(String symbol, int spreadLevels, RebateTerms terms) {
    Rules.require(
        terms.payable(),
        "held_rates of " + symbol,
        "be left out unless rebate.payable is true",
        "given");
    for (Line line : lines) {
      Rules.between(
          "spread_ticks in held_rates of " + symbol,
          line.spreadTicks,
          per == ExistingSchedule.Per.CONTRACT ? 2 : 1,
          spreadLevels);
    }
  }
}
