package rebateadvisor.app.state;

import rebateadvisor.solver.model.InvalidInputException;

/** Stored state that a newer release wrote. Retrying cannot help, so the service stops. */
public final class UnknownFormatException extends InvalidInputException {
  UnknownFormatException(String what, int found, int newestKnown) {
    super(
        "%s has format %s, but this release reads only up to format %s; upgrade Rebate Advisor"
            .formatted(what, found, newestKnown));
  }
}
