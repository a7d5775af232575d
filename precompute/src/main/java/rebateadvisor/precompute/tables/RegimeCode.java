package rebateadvisor.precompute.tables;

import rebateadvisor.solver.model.Regime;

/** A regime in two stored bits, which do not depend on the enum's order. */
final class RegimeCode {
  private RegimeCode() {}

  static int of(Regime regime) {
    return switch (regime) {
      case STAND_ASIDE -> 0;
      case TOUCH -> 1;
      case IMPROVE -> 2;
    };
  }

  /** Reads the lowest two bits. */
  static Regime toRegime(int bits) {
    return switch (bits & 3) {
      case 1 -> Regime.TOUCH;
      case 2 -> Regime.IMPROVE;
      default -> Regime.STAND_ASIDE;
    };
  }
}
