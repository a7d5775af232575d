package rebateadvisor.precompute.listing;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.HeldRates;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Side;

/**
 * Gives a new series what its {@link Neighbours} pay a flat maker. Designing its rebates would take
 * its borrowed fills as real, and 200 such series would make one maker a hundred times as busy.
 */
final class BorrowedRebates {
  private record Place(@Nullable String profile, Side side, int spreadTicks) {}

  private BorrowedRebates() {}

  /**
   * The rates hold at every delta, as a neighbour's tiers would not suit a delta of the other sign.
   */
  static HeldRates of(List<Option> withRatesHeld, Neighbours neighbours) {
    ExistingSchedule.Per per = held(withRatesHeld, neighbours.nearest()).per();
    Map<Place, Map<Integer, HeldRates.Line>> flatLines = new LinkedHashMap<>();
    // Rates of the other kind cannot be averaged in, so the nearest's stand in for them.
    IntUnaryOperator lender =
        option -> held(withRatesHeld, option).per() == per ? option : neighbours.nearest();
    for (int option : neighbours.options()) {
      for (HeldRates.Line line : held(withRatesHeld, lender.applyAsInt(option)).lines()) {
        if (line.deltas().contains(BigDecimal.ZERO)) {
          flatLines
              .computeIfAbsent(
                  new Place(line.profile(), line.side(), line.spreadTicks()),
                  unused -> new HashMap<>())
              .put(option, line);
        }
      }
    }
    List<HeldRates.Line> lines = new ArrayList<>();
    flatLines.forEach(
        (place, byOption) ->
            lines.add(
                new HeldRates.Line(
                    place.profile,
                    place.side,
                    place.spreadTicks,
                    DeltaRange.ALL,
                    mean(neighbours, byOption, HeldRates.Line::improve),
                    mean(neighbours, byOption, HeldRates.Line::touch))));
    return new HeldRates(per, lines);
  }

  private static HeldRates held(List<Option> options, int option) {
    return requireNonNull(options.get(option).listing().held());
  }

  private static double mean(
      Neighbours neighbours,
      Map<Integer, HeldRates.Line> byOption,
      ToDoubleFunction<HeldRates.Line> rate) {
    return neighbours.mean(
        option -> {
          HeldRates.Line line = byOption.get(option);
          return line == null ? 0 : rate.applyAsDouble(line);
        });
  }
}
