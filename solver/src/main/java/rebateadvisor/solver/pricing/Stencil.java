package rebateadvisor.solver.pricing;

/**
 * A tridiagonal operator on an uneven grid: each node's weights on the node below, itself and the
 * node above.
 */
final class Stencil {
  final double[] below;
  final double[] centre;
  final double[] above;

  Stencil(int nodes) {
    below = new double[nodes];
    centre = new double[nodes];
    above = new double[nodes];
  }

  /** The first derivative: central inside, one-sided at the ends. */
  static Stencil slope(double[] nodes) {
    Stencil slope = new Stencil(nodes.length);
    int last = nodes.length - 1;
    for (int i = 1; i < last; i++) {
      double down = nodes[i] - nodes[i - 1];
      double up = nodes[i + 1] - nodes[i];
      slope.set(i, -up / (down * (down + up)), down / (up * (down + up)));
    }
    slope.set(0, 0, 1 / (nodes[1] - nodes[0]));
    slope.set(last, -1 / (nodes[last] - nodes[last - 1]), 0);
    return slope;
  }

  /** The second derivative, taken as 0 at the ends. */
  static Stencil curvature(double[] nodes) {
    Stencil curvature = new Stencil(nodes.length);
    for (int i = 1; i < nodes.length - 1; i++) {
      double down = nodes[i] - nodes[i - 1];
      double up = nodes[i + 1] - nodes[i];
      curvature.set(i, 2 / (down * (down + up)), 2 / (up * (down + up)));
    }
    return curvature;
  }

  /** The centre's weight follows, as a derivative of a constant is 0. */
  void set(int node, double onBelow, double onAbove) {
    below[node] = onBelow;
    above[node] = onAbove;
    centre[node] = -onBelow - onAbove;
  }

  /**
   * The operator at {@code node}, whose value is at index {@code at} and whose neighbours are a
   * stride away.
   */
  double apply(int node, double[] values, int at, int stride) {
    double sum = centre[node] * values[at];
    if (node > 0) {
      sum += below[node] * values[at - stride];
    }
    return node < centre.length - 1 ? sum + above[node] * values[at + stride] : sum;
  }

  /**
   * Solves (1 − scale × this) x = values in place, along the line that begins at index {@code
   * first}.
   */
  void solve(double scale, double[] values, int first, int stride, double[] scratch) {
    double ratio = 0;
    double previous = 0;
    int at = first;
    for (int node = 0; node < centre.length; node++, at += stride) {
      double lower = -scale * below[node];
      double inverse = 1 / (1 - scale * centre[node] - lower * ratio);
      ratio = -scale * above[node] * inverse;
      previous = (values[at] - lower * previous) * inverse;
      scratch[node] = ratio;
      values[at] = previous;
    }
    at -= 2 * stride;
    for (int node = centre.length - 2; node >= 0; node--, at -= stride) {
      values[at] -= scratch[node] * values[at + stride];
    }
  }
}
