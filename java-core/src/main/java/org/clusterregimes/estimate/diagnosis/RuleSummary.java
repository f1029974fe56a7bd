package org.clusterregimes.estimate.diagnosis;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.clusterregimes.data.Vectors;

/** What can be said of a learned rule from its estimated effects alone. */
public final class RuleSummary {
  /** A card has no more lines than this. */
  private static final int MOST_CLASSES = 64;

  /**
   * Another rule is the same card if it has as many classes, and gives this share of people the
   * same priority.
   */
  private static final double SAME = 0.9;

  private RuleSummary() {}

  /**
   * How many of the folds' rules are the same card as the deployed one, and of how many. Empty if
   * it is no card.
   */
  public static double[] agreement(double[] deployed, List<double[]> folds, double[] weights) {
    if (Arrays.stream(deployed).distinct().limit(MOST_CLASSES + 1).count() > MOST_CLASSES) {
      return new double[0];
    }
    int[] priority = Vectors.denseRanks(deployed);
    long same =
        folds.stream()
            .map(Vectors::denseRanks)
            .filter(
                own ->
                    Vectors.max(own) == Vectors.max(priority)
                        && Vectors.mean(
                                Vectors.of(own.length, row -> own[row] == priority[row] ? 1 : 0),
                                weights)
                            >= SAME)
            .count();
    return new double[] {same, folds.size()};
  }

  /**
   * Each variable's share of how much the effects move when one variable at a time is shuffled. All
   * are zero if none moves them.
   *
   * @param effects those of some people as they are, and then with each variable shuffled
   */
  public static double[] importance(double[][] effects) {
    double[] moved =
        Vectors.of(
            effects.length - 1, j -> Math.pow(MathArrays.distance(effects[0], effects[j + 1]), 2));
    double total = Vectors.sum(moved);
    return Vectors.of(moved.length, j -> total > 0 ? moved[j] / total : 0);
  }
}
