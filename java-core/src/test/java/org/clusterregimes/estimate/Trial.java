package org.clusterregimes.estimate;

import java.util.List;
import java.util.Random;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.EffectLearning;
import org.clusterregimes.learn.Learner;
import org.clusterregimes.learn.Nuisances;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.regime.Priority;
import org.clusterregimes.regime.Supply;

/** A confounded cohort with a continuous outcome, whose rows a test may alter. */
public record Trial(double[][] x, int[] treatment, double[] outcome) {
  public static final List<Supply> SUPPLIES = List.of(Supply.large(0.3), Supply.finite(10, 4));

  public static Trial draw(int rows, int covariates, long seed) {
    Random random = new Random(seed);
    Trial trial = new Trial(new double[rows][], new int[rows], new double[rows]);
    for (int i = 0; i < rows; i++) {
      double[] x = Vectors.of(covariates + 1, j -> j == 0 ? 1 : random.nextGaussian());
      trial.x[i] = x;
      trial.treatment[i] = random.nextDouble() < 1 / (1 + Math.exp(-x[2] / 2)) ? 1 : 0;
      trial.outcome[i] = x[2] + trial.treatment[i] * x[1] + random.nextGaussian();
    }
    return trial;
  }

  /** Priority by the first covariate, which is the effect. The optimal regime is optional. */
  public Study study(Learner learner, boolean learns) {
    Regression regression = Regression.of(Design.of(x), learner);
    return new Study(
        Cohort.of(outcome, treatment),
        new Nuisances(regression, regression, regression, 0.01),
        learns
            ? new OptimalCurve(new EffectLearning(regression, true), true, false, SUPPLIES)
            : null,
        List.of(new Curve(Priority.of(Vectors.of(x.length, i -> x[i][1])), SUPPLIES)));
  }
}
