package rebateadvisor.solver.model;

/**
 * Input that breaks a rule. The message names the key, the rule and the value, and is fit to show a
 * user.
 */
public class InvalidInputException extends IllegalArgumentException {
  public InvalidInputException(String message) {
    super(message);
  }

  public InvalidInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
