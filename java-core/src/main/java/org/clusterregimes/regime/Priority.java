package org.clusterregimes.regime;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;

/**
 * A rank-preserving regime: eligible people are served from the highest score down, and a lottery
 * orders those who tie. The rows are sorted once; each population then costs one pass.
 */
public final class Priority implements Regime {
  private final int[] group;
  private final double[] groupScore;
  private final double slackThreshold;

  private Priority(int[] group, double[] groupScore, double slackThreshold) {
    this.group = group;
    this.groupScore = groupScore;
    this.slackThreshold = slackThreshold;
  }

  /** Everyone is eligible, and one score decides. */
  public static Priority of(double... score) {
    return of(List.of(score), row -> true);
  }

  /** Each later score breaks the ties that the earlier ones leave. */
  public static Priority of(List<double[]> scores, IntPredicate eligible) {
    double[] first = scores.get(0);
    int[] rows = Vectors.where(first.length, eligible);
    int[] rank = new int[rows.length];
    for (double[] score : scores) {
      InputException.require(
          score.length == first.length && Vectors.allFinite(score),
          "Every row needs a finite score.");
      int[] major = rank;
      int[] minor = Vectors.denseRanks(Vectors.pick(score, rows));
      rank =
          score == first && scores.size() == 1
              ? minor
              : Vectors.denseRanks(
                  Vectors.of(rows.length, i -> (double) major[i] * rows.length + minor[i]));
    }
    int groups = Arrays.stream(rank).max().orElse(-1) + 1;
    int[] group = new int[first.length];
    Arrays.fill(group, groups);
    double[] groupScore = new double[groups];
    for (int i = 0; i < rows.length; i++) {
      group[rows[i]] = groups - 1 - rank[i];
      groupScore[groups - 1 - rank[i]] = first[rows[i]];
    }
    return new Priority(group, groupScore, groups == 0 ? Double.NaN : groupScore[groups - 1]);
  }

  /** Complete randomisation among this many rows. */
  public static Priority lottery(int rows) {
    return new Priority(new int[rows], new double[] {Double.NaN}, Double.NaN);
  }

  /** Serves only people whose benefit is positive, so spare units leave the threshold at zero. */
  public static Priority ofPositive(double[] benefit) {
    Priority ranked = of(List.of(benefit), row -> benefit[row] > 0);
    return new Priority(ranked.group, ranked.groupScore, 0);
  }

  @Override
  public Allocation among(double[] weights) {
    InputException.require(
        weights.length == group.length, "The regime and the cohort differ in their rows.");
    return new QueueAllocation(
        new Queue(group, groupScore.length, weights), groupScore, slackThreshold);
  }
}
