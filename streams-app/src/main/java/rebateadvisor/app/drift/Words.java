package rebateadvisor.app.drift;

import java.math.BigDecimal;
import java.math.MathContext;

/** Figures as alerts give them. */
final class Words {
  private static final MathContext THREE_DIGITS = new MathContext(3);

  private Words() {}

  static String number(double value) {
    return BigDecimal.valueOf(value).round(THREE_DIGITS).stripTrailingZeros().toPlainString();
  }

  static String ticks(int spreadTicks) {
    return spreadTicks == 1 ? "1 tick" : spreadTicks + " ticks";
  }
}
