package rebateadvisor.precompute.validation;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import rebateadvisor.solver.exchange.HourForecast;

/** What the model expected of the figures of {@link Earnings}, in money an hour. */
public record Foreseen(Map<Play, Double> earnedByPlay, double cost, double fills) {
  static Foreseen inAll(Map<Play, HourForecast> hours) {
    HourForecast follow = requireNonNull(hours.get(Play.FOLLOW));
    return new Foreseen(
        each(hours, HourForecast::earned),
        follow.rebates(),
        follow.bySpread().stream().mapToDouble(HourForecast.AtSpread::fills).sum());
  }

  static Foreseen atSpread(Map<Play, HourForecast> hours, int spreadTicks) {
    Function<HourForecast, HourForecast.AtSpread> part =
        hour -> hour.bySpread().get(spreadTicks - 1);
    HourForecast.AtSpread follow = part.apply(requireNonNull(hours.get(Play.FOLLOW)));
    return new Foreseen(
        each(hours, hour -> part.apply(hour).fillGains() + part.apply(hour).rebates()),
        follow.rebates(),
        follow.fills());
  }

  public double earned(Play play) {
    return requireNonNull(earnedByPlay.get(play));
  }

  public double leadOver(Play other) {
    return earned(Play.FOLLOW) - earned(other);
  }

  public double beforeRebates() {
    return earned(Play.FOLLOW) - cost;
  }

  private static Map<Play, Double> each(
      Map<Play, HourForecast> hours, ToDoubleFunction<HourForecast> figure) {
    Map<Play, Double> figures = new EnumMap<>(Play.class);
    hours.forEach((play, hour) -> figures.put(play, figure.applyAsDouble(hour)));
    return figures;
  }
}
