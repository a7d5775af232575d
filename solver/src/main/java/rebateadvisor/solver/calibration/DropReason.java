package rebateadvisor.solver.calibration;

import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.model.Labelled;

/** Why a stretch of time tells nothing about the rates. Of several, the first listed is given. */
public enum DropReason implements Labelled {
  /** A silence longer than the limit. */
  GAP,
  HALTED,
  NO_QUOTE,
  ONE_SIDED,
  CROSSED,
  LOCKED;

  /** Null for a usable quote. */
  static @Nullable DropReason of(QuoteCondition condition) {
    return switch (condition) {
      case OK -> null;
      case HALTED -> HALTED;
      case NO_QUOTE -> NO_QUOTE;
      case ONE_SIDED -> ONE_SIDED;
      case CROSSED -> CROSSED;
      case LOCKED -> LOCKED;
    };
  }
}
