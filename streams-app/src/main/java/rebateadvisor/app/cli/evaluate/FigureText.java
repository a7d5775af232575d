package rebateadvisor.app.cli.evaluate;

import java.math.BigDecimal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Expected values, for reading. */
final class FigureText {
  private FigureText() {}

  /** To the cent, however small. */
  static String cents(BigDecimal amount) {
    return String.format(Locale.ROOT, "%,.2f", amount);
  }

  static String cents(double amount) {
    return cents(BigDecimal.valueOf(amount));
  }

  /** To the cent, or to four digits where that says more. */
  static String money(double amount) {
    return String.format(
        Locale.ROOT, Math.abs(amount) >= 10 || amount == 0 ? "%,.2f" : "%.4g", amount + 0.0);
  }

  static String ticks(double ticks) {
    return String.format(Locale.ROOT, "%.2f ticks", ticks);
  }

  /** For JSON, which has no NaN. */
  static @Nullable Double orNull(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
