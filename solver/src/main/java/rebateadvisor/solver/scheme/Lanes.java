package rebateadvisor.solver.scheme;

/**
 * The hot loops, over indices {@code from} to {@code to}. Every implementation does the same
 * operations in the same order, with no fused multiply-add, so that results agree to the bit.
 */
interface Lanes {
  /** The length of every range is a multiple of this, whatever the processor. */
  int BLOCK = 32;

  /** Vector instructions when the JVM has the incubator module, else plain loops. */
  static Lanes fastest() {
    // Without the optimising compiler, vectors are objects, and far slower than plain loops.
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()
        || System.getProperty("java.vm.info", "").contains("emulated-client")) {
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

  /** Turns a double's bits into a long that orders as it does, and back. Longs compare faster. */
  static long ordered(long bits) {
    return bits ^ ((bits >> 63) >>> 1);
  }

  static int roundUp(int count) {
    return (count + BLOCK - 1) / BLOCK * BLOCK;
  }

  /** out = Σ weights[k] × rows[columns[k]]. */
  void combine(double[] out, int[] columns, double[] weights, double[][] rows, int from, int to);

  /** out[s] = Σ weights[s][k] × rows[k], for s from {@code first} up to {@code end}. */
  void multiply(
      double[][] out, double[][] weights, double[][] rows, int first, int end, int from, int to);

  /** out += scale × (up × (φ[+length] − φ) + down × (φ[−length] − φ)). */
  void addFills(double[] out, double scale, double[] phi, StrideRates rates, int from, int to);

  /** out += scale × (income + two strides' fills), in one pass over the row. */
  void addIncomeAndFills(
      double[] out,
      double scale,
      double[] phi,
      double[] income,
      StrideRates first,
      StrideRates second,
      int from,
      int to);

  /** out += scale × max(0, rate × (φ[+shift] − φ) + gain). */
  void addIfPositive(
      double[] out,
      double scale,
      double[] phi,
      int shift,
      double rate,
      double[] gain,
      int from,
      int to);

  /** {@link #addIfPositive} of the better of two gains. */
  void addBetterIfPositive(
      double[] out,
      double scale,
      double[] phi,
      int shift,
      double rate,
      double[] gain,
      double otherRate,
      double[] otherGain,
      int from,
      int to);

  /**
   * The first index at which φ[+shift] − φ is outside its range, or one less than {@link #BLOCK}
   * before that; {@code to} if there is none.
   */
  int firstOutside(double[] least, double[] most, double[] phi, int shift, int from, int to);

  /** Widens {@code least} and {@code most} to hold the {@link #ordered} bits of φ[+shift] − φ. */
  void track(long[] least, long[] most, double[] phi, int shift, int from, int to);

  /** out[+offset] = row − amount, over a range of any length. */
  void lower(double[] out, int offset, double[] row, double amount, int from, int to);

  /** The largest entry, or 0 if none is larger. */
  double ceiling(double[] row, int from, int to);

  /** out = max(best, max(row[+shift], row[−shift]) − cost), where every entry is negative. */
  void take(double[] out, double[] best, double[] row, int shift, double cost, int from, int to);

  /** {@link #take} of one, two and three shifts, from the row itself. */
  void takeThree(double[] out, double[] row, int shift, double[] costs, int from, int to);

  /** out += weight × max(best[+offset] + lift − base, 0). */
  void addExcess(
      double[] out,
      double weight,
      double[] best,
      int offset,
      double lift,
      double[] base,
      int from,
      int to);
}
