package org.clusterregimes.estimate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Boost;
import org.clusterregimes.learn.CrossFit;
import org.clusterregimes.learn.Gam;
import org.clusterregimes.learn.Glm;
import org.clusterregimes.learn.Learner;
import org.clusterregimes.learn.Predictions;
import org.clusterregimes.learn.Stack;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;
import org.junit.jupiter.api.Test;

class EvaluationTest {
  private static final Seed SEED = new Seed(1);

  private static double[] ownPredictions(Trial trial, Learner learner, int row) {
    CrossFit fit =
        Evaluation.of(trial.study(learner, true), Estimator.AIPW, 3, SEED, Workers.of(2))
            .crossFit();
    Predictions own = fit.predictions();
    return new double[] {
      fit.effects()[row],
      own.untreated()[row],
      own.treated()[row],
      own.propensity()[row],
      Vectors.sum(fit.effects())
    };
  }

  @Test
  void noOutcomeReachesItsOwnRankScoreOrNuisances() {
    for (Learner learner : List.of(new Glm(), new Gam(), new Boost(), new Stack())) {
      Trial trial = Trial.draw(400, 3, 1);
      double[] before = ownPredictions(trial, learner, 17);
      trial.outcome()[17] += 25;
      double[] after = ownPredictions(trial, learner, 17);
      assertArrayEquals(Arrays.copyOf(before, 4), Arrays.copyOf(after, 4));
      assertNotEquals(before[4], after[4], "Other rows' scores do move.");
    }
  }

  @Test
  void aReplicateIsTheSameOnAnyThreadAndInAnyRange() {
    Study study = Trial.draw(300, 3, 2).study(new Glm(), true);
    var all = Evaluation.of(study, Estimator.TMLE, 2, SEED, Workers.of(1)).replicates(0, 12);
    var later = Evaluation.of(study, Estimator.TMLE, 2, SEED, Workers.of(2)).replicates(5, 7);
    for (int i = 0; i < 7; i++) {
      assertArrayEquals(all.get(5 + i).value(), later.get(i).value());
    }
  }

  @Property(tries = 10, seed = "3")
  void rowOrderDoesNotMatterWithoutRandomness(@ForAll long seed) {
    Trial trial = Trial.draw(200, 2, seed);
    int[] order = new Seed(seed).permutation(200);
    Trial shuffled =
        new Trial(
            Arrays.stream(order).mapToObj(i -> trial.x()[i]).toArray(double[][]::new),
            Vectors.pick(trial.treatment(), order),
            Vectors.pick(trial.outcome(), order));
    for (Estimator estimator : Estimator.values()) {
      Evaluation first =
          Evaluation.of(trial.study(new Glm(), false), estimator, 1, SEED, Workers.of(1));
      Evaluation second =
          Evaluation.of(shuffled.study(new Glm(), false), estimator, 1, SEED, Workers.of(1));
      assertArrayEquals(first.estimates(), second.estimates(), 1e-10);
      if (estimator.hasInfluenceFunction()) {
        assertArrayEquals(first.influenceCovariance()[0], second.influenceCovariance()[0], 1e-10);
      }
    }
  }

  @Test
  void everyEstimatorFindsTheTrueValue() {
    // The mean of a standard normal over its top 30%, times 0.3, is the density at the cut.
    NormalDistribution normal = new NormalDistribution(null, 0, 1);
    double truth = normal.density(normal.inverseCumulativeProbability(0.7));
    Study study = Trial.draw(40_000, 2, 4).study(new Glm(), false);
    for (Estimator estimator : Estimator.values()) {
      assertEquals(
          truth, Evaluation.of(study, estimator, 1, SEED, Workers.of(2)).estimates()[0], 0.035);
    }
  }

  @Test
  void theInfluenceFunctionAgreesWithTheBootstrap() {
    Evaluation fit =
        Evaluation.of(
            Trial.draw(2000, 2, 5).study(new Glm(), false), Estimator.AIPW, 1, SEED, Workers.of(2));
    double[][] replicates =
        fit.replicates(0, 1000).stream().map(Bootstrap.Replicate::value).toArray(double[][]::new);
    double[][] resampled =
        Inference.bootstrap(fit.estimates(), replicates, Double.POSITIVE_INFINITY).covariance();
    for (int j = 0; j < 3; j++) {
      assertEquals(1, Math.sqrt(fit.influenceCovariance()[j][j] / resampled[j][j]), 0.08);
    }
  }
}
