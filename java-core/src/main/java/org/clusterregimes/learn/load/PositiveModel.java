package org.clusterregimes.learn.load;

import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.regression.BuiltInModel;

/**
 * A mean cost or stay, which is never below a floor.
 *
 * @param logarithmic whether the inner model gives its logarithm
 */
public record PositiveModel(Model inner, boolean logarithmic, double floor)
    implements BuiltInModel {
  private static final double LARGEST_LOGARITHM = 200;

  @Override
  public double[] predict(Design design, int[] rows) {
    return positive(inner.predict(design, rows));
  }

  @Override
  public double[] predictTraining(Design design, int[] rows, int[] ids) {
    return positive(inner.predictTraining(design, rows, ids));
  }

  private double[] positive(double[] values) {
    return Vectors.of(
        values.length,
        i ->
            Math.max(
                floor, logarithmic ? Math.exp(Math.min(LARGEST_LOGARITHM, values[i])) : values[i]));
  }
}
