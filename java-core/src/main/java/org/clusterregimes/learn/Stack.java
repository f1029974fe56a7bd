package org.clusterregimes.learn;

import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Seed;

/**
 * A cross-validated combination of an additive model, the same with products of two variables, and
 * boosted trees. The weights are not negative, sum to 1 and minimise the held-out squared error.
 */
public final class Stack implements Learner {
  private static final int GRID = 20;

  @Override
  public Model fit(Sample sample, Seed seed) {
    InnerFolds folds = new InnerFolds(sample, seed);
    if (folds.count() < 2) {
      return Gam.additive(sample);
    }
    List<AdditiveModel> additive = folds.fitEach((part, f) -> Gam.additive(part));
    List<List<? extends Model>> candidates =
        List.of(
            additive,
            folds.fitEach((part, f) -> Gam.withProducts(part, additive.get(f))),
            Boost.fitFolds(sample, folds, seed));
    double[] weights = weights(sample, candidates.stream().map(folds::crossPredict).toList());
    return new Blend(weights, candidates.stream().map(folds::average).toList(), sample.family());
  }

  /** With three candidates, a grid over the simplex is simpler than a solver and as good. */
  private static double[] weights(Sample sample, List<double[]> predictions) {
    double[][] errors = new double[predictions.size()][predictions.size()];
    for (int i = 0; i < sample.size(); i++) {
      double target = sample.target()[i];
      for (int j = 0; j < errors.length; j++) {
        double weighted = sample.weight()[i] * (predictions.get(j)[i] - target);
        for (int k = 0; k < errors.length; k++) {
          errors[j][k] += weighted * (predictions.get(k)[i] - target);
        }
      }
    }
    RealMatrix quadratic = MatrixUtils.createRealMatrix(errors);
    double[] best = {1, 0, 0};
    double least = errors[0][0];
    for (double products = 0; products <= GRID; products++) {
      for (double trees = 0; products + trees <= GRID; trees++) {
        double[] weights = {(GRID - products - trees) / GRID, products / GRID, trees / GRID};
        double error = Vectors.dot(weights, quadratic.operate(weights));
        // The margin keeps rounding error from choosing between equal candidates.
        if (error < least * (1 - 1e-12)) {
          least = error;
          best = weights;
        }
      }
    }
    return best;
  }
}
