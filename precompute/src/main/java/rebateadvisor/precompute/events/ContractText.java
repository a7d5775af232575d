package rebateadvisor.precompute.events;

import java.util.Locale;
import java.util.concurrent.TimeUnit;
import rebateadvisor.solver.model.Contract;

/** Reads a contract's terms, as a listing event or a listing file spells them. */
public final class ContractText {
  private ContractText() {}

  public static Contract.Type right(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "call", "c" -> Contract.Type.CALL;
      case "put", "p" -> Contract.Type.PUT;
      default -> throw BadEventException.badValue("right", "be call or put", text);
    };
  }

  /** A date alone is at the end of that day in UTC. */
  public static long expiryNanos(String text) {
    try {
      return text.matches("\\d{4}-\\d\\d-\\d\\d")
          ? Timestamps.parse(text + "T00:00Z") + TimeUnit.DAYS.toNanos(1)
          : Timestamps.parse(text);
    } catch (BadEventException e) {
      throw BadEventException.badValue(
          "expiry", "be a date such as 2023-10-24, or a time with its zone", text);
    }
  }
}
