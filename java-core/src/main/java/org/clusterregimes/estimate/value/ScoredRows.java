package org.clusterregimes.estimate.value;

import org.clusterregimes.data.Vectors;
import org.clusterregimes.score.Scores;

/**
 * What one division into folds gives each row: its scores, and its chances under rules that did not
 * see it.
 */
public record ScoredRows(Scores scores, TreatmentChances chances) {
  /** Each row's S for one key, given its phi0 and D. */
  public static double[] column(
      TreatmentChances chances, int key, double[] untreated, double[] effect) {
    return Vectors.of(
        untreated.length,
        new OneStep(untreated, untreated, effect).columns(chances.only(key)).get(0));
  }
}
