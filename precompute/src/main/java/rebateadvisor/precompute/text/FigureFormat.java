package rebateadvisor.precompute.text;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.simulation.Figure;

/** A figure with its standard error, as text and as JSON. */
public final class FigureFormat {
  private FigureFormat() {}

  public static void put(ObjectNode parent, String key, Figure figure) {
    parent
        .putObject(key)
        .put("value", finite(figure.value()))
        .put("standard_error", finite(figure.standardError()));
  }

  private static @Nullable Double finite(double number) {
    return Double.isFinite(number) ? number : null;
  }

  public static String text(Figure figure, double scale) {
    double value = scale * figure.value();
    double error = scale * figure.standardError();
    if (value == 0 && !(error > 0)) {
      return "0";
    }
    int decimals = decimals(value, error);
    return rounded(value, decimals)
        + (Double.isFinite(value) ? " ± " + rounded(error, decimals) : "");
  }

  /** Enough for two digits of the error, but no more than six of the value. */
  public static int decimals(double value, double error) {
    double unit =
        Math.max(Double.isFinite(error) ? error : Math.abs(value) / 100, Math.abs(value) / 1e4);
    return unit > 0 ? (int) Math.max(0, Math.min(12, 1 - Math.floor(Math.log10(unit)))) : 0;
  }

  public static String rounded(double number, int decimals) {
    return Double.isFinite(number)
        ? String.format(Locale.ROOT, "%,." + decimals + "f", number)
        : "n/a";
  }
}
