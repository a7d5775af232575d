package rebateadvisor.solver.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;

/**
 * Anderson acceleration of x = g(x), restarted. The next point is the mix of the latest ones whose
 * residual g(x) − x, taken as linear between them, is least.
 */
final class Anderson {
  private static final int MAX_DEPTH = 30;

  /** Bounds the memory of the history for a whole chain. */
  private static final int MAX_STORED_NUMBERS = 8_000_000;

  /** A change with less than this share outside the known ones is mostly rounding. */
  private static final double LEAST_NEW_SHARE = 1e-6;

  /** Orthonormal changes of the residual, and the changes of x that made them. */
  private final List<double[]> residualChanges = new ArrayList<>();

  private final List<double[]> pointChanges = new ArrayList<>();
  private double[] lastPoint = {};
  private double[] lastResidual = {};
  private double step = 1;

  double[] next(double[] point, double[] image) {
    double[] residual = MathArrays.ebeSubtract(image, point);
    if (lastPoint.length > 0) {
      learn(
          MathArrays.ebeSubtract(point, lastPoint), MathArrays.ebeSubtract(residual, lastResidual));
    }
    lastPoint = point;
    lastResidual = residual;
    double[] next = point.clone();
    double[] unexplained = residual.clone();
    project(next, unexplained);
    addScaled(next, step, unexplained);
    return next;
  }

  private void learn(double[] pointChange, double[] residualChange) {
    double size = norm(residualChange);
    if (size == 0) {
      return;
    }
    // Where the residual moves faster than x, a whole step would overshoot.
    step = Math.min(1, norm(pointChange) / size);
    double[] point = pointChange.clone();
    double[] residual = residualChange.clone();
    project(point, residual);
    int depth = Math.max(2, Math.min(MAX_DEPTH, MAX_STORED_NUMBERS / point.length));
    if (residualChanges.size() >= depth || norm(residual) < LEAST_NEW_SHARE * size) {
      residualChanges.clear();
      pointChanges.clear();
      point = pointChange;
      residual = residualChange;
    }
    double length = norm(residual);
    residualChanges.add(Arrays.stream(residual).map(entry -> entry / length).toArray());
    pointChanges.add(Arrays.stream(point).map(entry -> entry / length).toArray());
  }

  /** Takes the known changes out of the residual, and moves the point to match. */
  private void project(double[] point, double[] residual) {
    for (int i = 0; i < residualChanges.size(); i++) {
      double along = dot(residualChanges.get(i), residual);
      addScaled(residual, -along, residualChanges.get(i));
      addScaled(point, -along, pointChanges.get(i));
    }
  }

  private static void addScaled(double[] out, double scale, double[] vector) {
    for (int i = 0; i < out.length; i++) {
      out[i] += scale * vector[i];
    }
  }

  private static double norm(double[] vector) {
    return Math.sqrt(dot(vector, vector));
  }

  private static double dot(double[] left, double[] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += left[i] * right[i];
    }
    return sum;
  }
}
