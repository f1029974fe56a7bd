package org.clusterregimes.learn.hazard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.linear.LinearModel;
import org.clusterregimes.run.Seed;
import org.junit.jupiter.api.Test;

class CoxLikelihoodTest {
  private static final double STEP = 1e-4;

  private static Sample sample() {
    UniformRandomProvider random = new Seed(1).stream();
    double[][] rows = new double[40][];
    Arrays.setAll(rows, i -> new double[] {1, random.nextDouble(), i % 2});
    int[] all = Vectors.range(rows.length);
    double[] target =
        Vectors.of(rows.length, i -> i % 3 == 0 ? -random.nextInt(6) : 1 + random.nextInt(5));
    return new Sample(
        Design.of(rows),
        all,
        target,
        Vectors.of(rows.length, i -> 1 + i % 4),
        all,
        Family.GAUSSIAN);
  }

  /**
   * Along directions that leave the failures' mean predictor alone, where the intercept's term is
   * zero.
   */
  @Test
  void theDerivativesAreThoseOfTheLoss() {
    Sample sample = sample();
    for (boolean steadied : new boolean[] {false, true}) {
      CoxLikelihood likelihood = new CoxLikelihood(sample, steadied);
      double[] at = sample.design().times(sample.rows(), new double[] {0, 0.7, -0.4});
      double[] residual = new double[at.length];
      double[] curvature = new double[at.length];
      likelihood.evaluate(at, residual, curvature);
      double[][] hessian = sample.design().gram(sample.rows(), curvature);
      likelihood.couple(hessian);
      for (int j = 1; j < 3; j++) {
        double[] direction = {-hessian[j][0] / hessian[0][0], j == 1 ? 1 : 0, j == 2 ? 1 : 0};
        double[] change = sample.design().times(sample.rows(), direction);
        DoubleUnaryOperator loss =
            step -> likelihood.loss(Vectors.of(at.length, i -> at[i] + step * change[i]));
        double up = loss.applyAsDouble(STEP);
        double down = loss.applyAsDouble(-STEP);
        assertEquals((down - up) / (2 * STEP), Vectors.dot(residual, change), 1e-6);
        assertEquals(
            (up + down - 2 * loss.applyAsDouble(0)) / (STEP * STEP),
            hessian[j][j] + direction[0] * hessian[j][0],
            1e-3);
      }
    }
  }

  @Test
  void aLevelWithoutExitsSeparatesEventsButNotCensoring() {
    double[][] rows = new double[60][];
    Arrays.setAll(rows, i -> new double[] {1, i % 10 == 0 ? 0 : 1});
    Sample sample = Sample.of(Design.of(rows), new double[rows.length], Family.GAUSSIAN);
    Horizon horizon = new Horizon(100, Horizon.Measure.SURVIVAL);
    FollowUp followUp =
        FollowUp.of(
            Vectors.of(rows.length, i -> i),
            Arrays.stream(rows).mapToInt(row -> (int) row[1]).toArray(),
            horizon);
    Exits exits = Exits.ofEvents(followUp, sample.rows(), sample.weight(), 100, 1);
    LinearModel plain = CoxModel.fit(sample, exits, horizon, false, null).parts().get(0);
    assertTrue(plain.isSeparated());
    assertEquals(0, sample.design().dot(1, plain.runaway()), 1e-9);
    assertTrue(sample.design().dot(0, plain.runaway()) < -0.5);
    assertFalse(CoxModel.fit(sample, exits, horizon, true, null).parts().get(0).isSeparated());
  }
}
