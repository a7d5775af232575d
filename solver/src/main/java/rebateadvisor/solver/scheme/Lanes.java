package rebateadvisor.solver.scheme;

/**
 * The hot loops, over indices {@code from} to {@code to}. Every implementation does the same
 * operations in the same order, with no fused multiply-add, so that results agree to the bit.
 */
interface Lanes {
  /** Vector instructions when the JVM has the incubator module, else plain loops. */
  static Lanes fastest() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return new ScalarLanes();
    }
    try {
      return Class.forName(Lanes.class.getPackageName() + ".VectorLanes")
          .asSubclass(Lanes.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the solver was built without its vector loops", e);
    }
  }

  /** Every range is a multiple of this; for {@link #multiply}, of {@link #block}. */
  int width();

  int block();

  /** out[s] = Σ matrix[s][t] × rows[t], for s from {@code firstState} up to {@code endState}. */
  void multiply(
      double[][] out,
      StateMatrix matrix,
      double[][] rows,
      int firstState,
      int endState,
      int from,
      int to);

  /** out += scale × (bidRate × (φ[+shift] − φ) + askRate × (φ[−shift] − φ)). */
  void addFills(
      double[] out,
      double scale,
      double[] phi,
      int shift,
      double[] bidRate,
      double[] askRate,
      int from,
      int to);

  /** out += scale × open × the better of the two regimes' rate × (φ[+shift] − φ) + gain. */
  void addBetter(double[] out, double scale, double[] phi, QuoteChoice choice, int from, int to);

  /** Widens {@code least} and {@code most} to hold φ[+shift] − φ. */
  void track(double[] least, double[] most, double[] phi, int shift, int from, int to);

  /** out = max(best, max(row[+shift], row[−shift]) − cost). */
  void take(double[] out, double[] best, double[] row, int shift, double cost, int from, int to);

  /** out += weight × max(best[+offset] − base, 0). */
  void addExcess(
      double[] out, double weight, double[] best, int offset, double[] base, int from, int to);
}
