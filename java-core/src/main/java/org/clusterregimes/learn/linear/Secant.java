package org.clusterregimes.learn.linear;

import java.util.ArrayList;
import java.util.List;
import org.clusterregimes.data.Vectors;

/** The steps of one fit by the BFGS method, from a Hessian that is already near the truth. */
final class Secant {
  private final Cholesky start;
  private final double[] change;
  private final List<double[]> steps = new ArrayList<>();
  private final List<double[]> falls = new ArrayList<>();
  private double[] lastGradient = new double[0];

  Secant(Cholesky start, int columns) {
    this.start = start;
    change = new double[columns];
  }

  /** The sum of the steps. */
  double[] change() {
    return change;
  }

  /** Takes a step, given the gradient where the last one ended, and returns it. */
  double[] step(double[] gradient) {
    if (!steps.isEmpty()) {
      Vectors.addScaled(lastGradient, -1, gradient);
      falls.add(lastGradient);
    }
    lastGradient = gradient.clone();
    double[] along = new double[falls.size()];
    double[] curvature = Vectors.of(along.length, k -> Vectors.dot(steps.get(k), falls.get(k)));
    for (int k = along.length - 1; k >= 0; k--) {
      along[k] = Vectors.dot(steps.get(k), gradient) / curvature[k];
      Vectors.addScaled(gradient, -along[k], falls.get(k));
    }
    double[] step = start.solve(gradient);
    for (int k = 0; k < along.length; k++) {
      Vectors.addScaled(
          step, along[k] - Vectors.dot(falls.get(k), step) / curvature[k], steps.get(k));
    }
    steps.add(step);
    Vectors.addScaled(change, 1, step);
    return step;
  }
}
