package rebateadvisor.solver.model;

/**
 * Checks whose refusal reads "key must rule, but is value". Each is written so that NaN fails it.
 */
public final class Rules {
  private Rules() {}

  public static void require(boolean holds, String key, String rule, Object value) {
    if (!holds) {
      throw new InvalidInputException(key + " must " + rule + ", but is " + value);
    }
  }

  public static void positive(String key, double value) {
    require(value > 0 && Double.isFinite(value), key, "be a finite number above 0", value);
  }

  public static void notNegative(String key, double value) {
    require(value >= 0 && Double.isFinite(value), key, "be a finite number of 0 or more", value);
  }

  public static void atLeast(String key, long value, long least) {
    require(value >= least, key, "be " + least + " or more", value);
  }

  public static void between(String key, long value, long least, long most) {
    require(value >= least && value <= most, key, "be from " + least + " to " + most, value);
  }

  /** Names go into record keys, where a bar separates them. */
  static void name(String key, String name) {
    boolean plain = name.chars().noneMatch(c -> c == '|' || Character.isISOControl(c));
    require(
        plain && !name.isBlank() && name.length() <= 128,
        key,
        "be 1 to 128 characters with no '|' or control character",
        "\"" + name + "\"");
  }
}
