package org.clusterregimes.learn.ensemble;

import java.util.List;
import java.util.function.Function;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.regression.BuiltInModel;

/** A weighted mean of models' predictions. The weights sum to 1. */
public record Blend(double[] weights, List<Model> parts, Family family) implements BuiltInModel {
  public static Blend equally(List<? extends Model> parts, Family family) {
    return new Blend(Vectors.filled(parts.size(), 1.0 / parts.size()), List.copyOf(parts), family);
  }

  @Override
  public double[] predict(Design design, int[] rows) {
    return mix(rows.length, part -> part.predict(design, rows));
  }

  @Override
  public double[] predictTraining(Design design, int[] rows, int[] ids) {
    return mix(rows.length, part -> part.predictTraining(design, rows, ids));
  }

  private double[] mix(int length, Function<Model, double[]> predictor) {
    double[] mean = new double[length];
    for (int k = 0; k < weights.length; k++) {
      if (weights[k] > 0) {
        Vectors.addScaled(mean, weights[k], predictor.apply(parts.get(k)));
      }
    }
    // Rounding can carry a mean of chances just past 1.
    return family == Family.BINOMIAL ? Vectors.of(length, i -> Math.min(1, mean[i])) : mean;
  }

  @Override
  public boolean supports(Design design, int row) {
    for (Model part : parts) {
      if (part.supports(design, row)) {
        return true;
      }
    }
    return false;
  }
}
