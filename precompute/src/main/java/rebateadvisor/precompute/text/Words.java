package rebateadvisor.precompute.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Figures as alerts and reports give them. */
public final class Words {
  private static final MathContext THREE_DIGITS = new MathContext(3);

  private Words() {}

  /** To three significant digits. */
  public static String number(double value) {
    return Decimals.format(BigDecimal.valueOf(value).round(THREE_DIGITS));
  }

  public static String ticks(int spreadTicks) {
    return spreadTicks == 1 ? "1 tick" : spreadTicks + " ticks";
  }

  public static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }
}
