package org.clusterregimes.estimate.diagnosis;

import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.hazard.FollowUp;
import org.clusterregimes.score.Scores;

/**
 * How well a censored outcome was followed. Each array has an element for each arm.
 *
 * @param events the rows with an event by the horizon
 * @param lost those who were censored before it
 * @param followed the rest, who were still followed then
 * @param leastChance the least fitted chance of being followed to it, had there been no event
 * @param unlikely the share of people whose chance is below {@link #UNLIKELY}
 * @param tieError about how far tied events raise a Cox curve, as in {@link FollowUp#tieError}
 */
public record Attrition(
    double[] events,
    double[] lost,
    double[] followed,
    double[] leastChance,
    double unlikely,
    double tieError) {
  /** Each person who is followed then stands for more than ten. */
  public static final double UNLIKELY = 0.1;

  public static Attrition of(Cohort cohort, FollowUp followUp, Scores scores) {
    double[][] counts = new double[3][scores.arms()];
    double[] least = Vectors.filled(scores.arms(), 1);
    for (int row = 0; row < cohort.size(); row++) {
      int arm = scores.arm()[row];
      counts[followUp.hadEvent(row) ? 0 : followUp.isLost(row) ? 1 : 2][arm]++;
      least[arm] = Math.min(least[arm], scores.followed()[row]);
    }
    double unlikely =
        Vectors.mean(
            Vectors.of(cohort.size(), row -> scores.followed()[row] < UNLIKELY ? 1 : 0),
            cohort.weight());
    return new Attrition(
        counts[0], counts[1], counts[2], least, unlikely, followUp.tieError(cohort.weight()));
  }
}
