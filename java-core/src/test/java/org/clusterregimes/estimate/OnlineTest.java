package org.clusterregimes.estimate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.variance.IdSums;
import org.clusterregimes.learn.Gam;
import org.clusterregimes.learn.Glm;
import org.clusterregimes.learn.Learner;
import org.clusterregimes.learn.Stack;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;
import org.junit.jupiter.api.Test;

class OnlineTest {
  private static final Seed SEED = new Seed(1);

  private static List<Online.Batch> batches(Study study, int[] batch, int first) {
    return Online.run(study, batch, first, SEED, Workers.of(2)).batches();
  }

  private static double[] means(Online.Batch batch) {
    return Vectors.of(batch.spread().length, j -> IdSums.mean(batch.moments(), j));
  }

  @Test
  void noScoreDependsOnALaterRow() {
    // Batches of one row each, so a batch's mean is that row's score.
    int[] batch = IntStream.range(0, 206).map(row -> Math.max(0, row - 199)).toArray();
    for (Learner learner : List.of(new Glm(), new Gam(), new Stack())) {
      Trial trial = Trial.draw(206, 3, 1);
      List<Online.Batch> before = batches(trial.study(learner, true), batch, 1);
      trial.outcome()[203] += 30;
      trial.treatment()[203] ^= 1;
      trial.x()[203] = new double[] {1, 9, -9, 9};
      List<Online.Batch> after = batches(trial.study(learner, true), batch, 1);
      for (int b = 0; b < 3; b++) {
        assertArrayEquals(means(before.get(b)), means(after.get(b)), 1e-12);
        assertArrayEquals(before.get(b).spread(), after.get(b).spread(), 1e-12);
      }
      assertNotEquals(means(before.get(4))[0], means(after.get(4))[0], "A later score does move.");
    }
  }

  @Test
  void scoringOnlyTheLastBatchGivesTheSameSummary() {
    Study study = Trial.draw(500, 2, 2).study(new Gam(), true);
    int[] batch = Batches.shuffled(study.cohort(), 100, 4, SEED);
    assertArrayEquals(
        batches(study, batch, 1).get(3).moments().cross(),
        batches(study, batch, 4).get(0).moments().cross());
  }

  @Test
  void batchesKeepUnitsAndSimultaneousArrivalsWhole() {
    int[] unit = {0, 1, 2, 3, 4, 5, 6, 0};
    Cohort cohort = new Cohort(new double[8], new int[8], Vectors.filled(8, 1), unit, true);
    assertArrayEquals(
        new int[] {0, 1, 1, 1, 2, 3, 3, 0},
        Batches.byArrival(cohort, new double[] {1, 2, 3, 3, 4, 5, 6, 9}, 2, 3));
  }

  /** Why the standard error is not sqrt(M) / sum(1 / s): s is measured on the training rows. */
  @Test
  void theRealisedVarianceTracksTheErrorWhereTheTrainingSpreadDoesNot() {
    int samples = 200;
    double[] estimates = new double[samples];
    double[] realised = new double[samples];
    double[] fromTraining = new double[samples];
    for (int i = 0; i < samples; i++) {
      Study study = Trial.draw(600, 25, i).study(new Glm(), false);
      List<Online.Batch> scored = batches(study, Batches.shuffled(study.cohort(), 120, 4, SEED), 1);
      OnlineEstimate pooled = OnlineEstimate.of(scored);
      estimates[i] = pooled.estimates()[0];
      realised[i] = pooled.covariance()[0][0];
      double mass =
          scored.stream().mapToDouble(batch -> batch.moments().weight() / batch.spread()[0]).sum();
      fromTraining[i] = pooled.units() / (mass * mass);
    }
    double actual = StatUtils.variance(estimates);
    assertEquals(1, Math.sqrt(StatUtils.mean(realised) / actual), 0.15);
    assertTrue(Math.sqrt(StatUtils.mean(fromTraining) / actual) < 0.8);
  }
}
