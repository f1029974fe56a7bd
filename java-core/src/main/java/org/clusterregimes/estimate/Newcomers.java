package org.clusterregimes.estimate;

import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.CrossFit;
import org.clusterregimes.learn.NuisanceFit;
import org.clusterregimes.learn.Regression;

/** Particular people outside the cohort, with their own rows of the outcome model's design. */
public record Newcomers(Regression regression, int size) {
  /** The people's fitted means, averaged over the folds' models. */
  Law law(CrossFit fit) {
    int[] people = Vectors.range(size);
    double[][] means = new double[2][size];
    for (NuisanceFit models : fit.models()) {
      for (int arm = 0; arm < 2; arm++) {
        Vectors.addScaled(
            means[arm], 1, models.predictOutcome(regression, arm, people, fit.incidents()));
      }
    }
    int folds = fit.models().size();
    return new Law(
        Vectors.filled(size, 1),
        Vectors.of(size, i -> means[0][i] / folds),
        Vectors.of(size, i -> means[1][i] / folds));
  }
}
