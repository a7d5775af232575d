package rebateadvisor.precompute.validation;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import rebateadvisor.solver.exchange.HourForecast;

/**
 * What the model expected of the figures of {@link Earnings}, in money an hour, for one maker
 * alone.
 *
 * @param ticksSaved NaN for one spread
 */
public record Foreseen(
    ToDoubleFunction<Play> earnedByPlay, double cost, double fills, double ticksSaved) {
  static Foreseen inAll(Map<Play, HourForecast> hours) {
    HourForecast follow = requireNonNull(hours.get(Play.FOLLOW));
    return new Foreseen(
        play -> requireNonNull(hours.get(play)).earned(),
        follow.rebates(),
        follow.bySpread().stream().mapToDouble(HourForecast.AtSpread::fills).sum(),
        2 * follow.performance().improvingShare());
  }

  static Foreseen atSpread(Map<Play, HourForecast> hours, int spreadTicks) {
    Function<Play, HourForecast.AtSpread> part =
        play -> requireNonNull(hours.get(play)).bySpread().get(spreadTicks - 1);
    HourForecast.AtSpread follow = part.apply(Play.FOLLOW);
    return new Foreseen(
        play -> part.apply(play).fillGains() + part.apply(play).rebates(),
        follow.rebates(),
        follow.fills(),
        Double.NaN);
  }

  public double earned(Play play) {
    return earnedByPlay.applyAsDouble(play);
  }

  public double leadOver(Play other) {
    return earned(Play.FOLLOW) - earned(other);
  }

  public double beforeRebates() {
    return earned(Play.FOLLOW) - cost;
  }
}
