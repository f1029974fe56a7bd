package org.clusterregimes.regime.queue;

import org.clusterregimes.data.Vectors;

/**
 * The score of each rank group. Only thresholds need it, so it is gathered at its first use.
 * Thread-safe.
 */
public final class GroupScores {
  private final int[] group;
  private final int count;
  private double[] scores;
  private boolean gathered;

  /** Takes each row's group and score, and keeps both. Without scores, every group's is NaN. */
  public GroupScores(int[] group, int count, double[] byRow) {
    this.group = group;
    this.count = count;
    scores = byRow;
  }

  /** The number of eligible groups. */
  public int count() {
    return count;
  }

  synchronized double of(int g) {
    if (!gathered) {
      double[] byGroup = Vectors.filled(count + 1, Double.NaN);
      for (int row = 0; row < scores.length; row++) {
        byGroup[group[row]] = scores[row];
      }
      scores = byGroup;
      gathered = true;
    }
    return scores[g];
  }
}
