package rebateadvisor.app.state;

import rebateadvisor.solver.model.InvalidInputException;

/** Stored state that a newer release wrote. Retrying cannot help, so the service stops. */
public final class UnknownFormatException extends InvalidInputException {
  /** The first byte of each stored value that this release writes. */
  public static final byte FORMAT = 1;

  private UnknownFormatException(String what, int format) {
    super(
        "%s has format %s, but this release reads only up to format %s; upgrade Rebate Advisor"
            .formatted(what, format, FORMAT));
  }

  public static void check(String what, int format) {
    if (format != FORMAT) {
      throw new UnknownFormatException(what, format);
    }
  }
}
