package rebateadvisor.precompute.events;

import java.math.BigDecimal;
import java.math.RoundingMode;
import rebateadvisor.solver.model.Prices;

/**
 * Reads decimal text. Plain short numbers, which are nearly all, take a path that allocates
 * nothing.
 */
public final class NumberText {
  private static final int MAX_CHARS = 64;

  /** The largest double has 309 digits when written in full. */
  private static final int MAX_SENTINEL_CHARS = 400;

  private static final int MAX_SCALE = 400;
  private static final long NOT_PLAIN = -1;
  private static final long BILLION = 1_000_000_000;
  private static final BigDecimal PRICE_LIMIT = BigDecimal.valueOf(BILLION - 1);
  private static final double NUMBER_LIMIT = 1e15;

  private NumberText() {}

  /** Exact to nine decimals. Beyond them lies the noise of binary floats, which is rounded off. */
  public static long priceNanos(String key, CharSequence text) {
    long nanos = plainBillionths(text);
    if (nanos != NOT_PLAIN) {
      return nanos;
    }
    BigDecimal price = decimal(key, text);
    if (isOutOfRange(price)) {
      throw BadEventException.badValue(key, "be a price from 0 to " + PRICE_LIMIT, text);
    }
    return Prices.toNanos(price.setScale(9, RoundingMode.HALF_EVEN));
  }

  /** Whether this is a number that no price can be, as feeds write for a price that is absent. */
  static boolean isSentinel(String key, CharSequence text) {
    return plainBillionths(text) == NOT_PLAIN
        && isOutOfRange(decimal(key, text, MAX_SENTINEL_CHARS));
  }

  private static boolean isOutOfRange(BigDecimal price) {
    return price.signum() < 0 || price.compareTo(PRICE_LIMIT) > 0;
  }

  public static double number(String key, CharSequence text) {
    long billionths = plainBillionths(text);
    if (billionths != NOT_PLAIN && billionths < 1L << 53) {
      return billionths / (double) BILLION;
    }
    double number = decimal(key, text).doubleValue();
    if (Math.abs(number) > NUMBER_LIMIT) {
      throw BadEventException.badValue(key, "be from -1e15 to 1e15", text);
    }
    return number;
  }

  /** A vendor's code, which a data frame may have saved as 209.0. */
  public static int code(String key, CharSequence text) {
    long billionths = plainBillionths(text);
    if (billionths == NOT_PLAIN || billionths % BILLION != 0) {
      throw BadEventException.badValue(key, "be a whole number", text);
    }
    return (int) (billionths / BILLION);
  }

  public static boolean isZero(CharSequence text) {
    return plainBillionths(text) == 0;
  }

  public static boolean isDigits(CharSequence text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return !text.isEmpty();
  }

  static BigDecimal decimal(String key, CharSequence text) {
    return decimal(key, text, MAX_CHARS);
  }

  private static BigDecimal decimal(String key, CharSequence text, int maxChars) {
    if (text.length() > maxChars) {
      throw notANumber(key, text);
    }
    BigDecimal value;
    try {
      value = new BigDecimal(text.toString());
    } catch (NumberFormatException e) {
      throw notANumber(key, text);
    }
    // Rescaling 1e999999999 would take minutes.
    if (value.scale() > MAX_SCALE || value.scale() < -MAX_SCALE) {
      throw notANumber(key, text);
    }
    return value;
  }

  private static long plainBillionths(CharSequence text) {
    long whole = 0;
    int at = 0;
    for (; at < text.length() && text.charAt(at) != '.'; at++) {
      int digit = text.charAt(at) - '0';
      if (digit < 0 || digit > 9 || at == 9) {
        return NOT_PLAIN;
      }
      whole = whole * 10 + digit;
    }
    if (at == 0) {
      return NOT_PLAIN;
    }
    long value = whole * BILLION;
    long unit = BILLION;
    for (at++; at < text.length(); at++) {
      int digit = text.charAt(at) - '0';
      unit /= 10;
      if (digit < 0 || digit > 9 || unit == 0) {
        return NOT_PLAIN;
      }
      value += digit * unit;
    }
    return value;
  }

  private static BadEventException notANumber(String key, CharSequence text) {
    String rule =
        text.toString().indexOf(',') < 0
            ? "be a number"
            : "be a number with a decimal point and no thousands separator";
    return BadEventException.badValue(key, rule, text);
  }
}
