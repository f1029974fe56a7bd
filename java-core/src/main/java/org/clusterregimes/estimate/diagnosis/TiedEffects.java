package org.clusterregimes.estimate.diagnosis;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Grouping;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.LearnedRule;
import org.clusterregimes.estimate.OptimalCurve;
import org.clusterregimes.estimate.ScoreMoments;
import org.clusterregimes.estimate.variance.IdSums;
import org.clusterregimes.learn.crossfit.HeldOut;

/**
 * Whether effects may tie, or be zero, for a positive share of people. The optimal rule is then not
 * unique, and only the online estimator's interval is valid. People are put in blocks: the rule's
 * own groups if it has few, else fifths of the held-out ranking. Ties are plausible unless the mean
 * held-out D rises clearly from each block to the next.
 */
final class TiedEffects {
  private static final int FEW_GROUPS = 20;
  private static final int BLOCKS = 5;
  private static final double CLEARLY = 2;

  private TiedEffects() {}

  static boolean arePlausible(Cohort cohort, HeldOut fit, LearnedRule rule, OptimalCurve optimal) {
    boolean discrete = Vectors.distinct(rule.effects()).length <= FEW_GROUPS;
    int[] block = Vectors.denseRanks(discrete ? rule.effects() : fit.effects());
    if (!discrete) {
      long ranks = Vectors.max(block) + 1L;
      Arrays.setAll(block, row -> (int) ((long) BLOCKS * block[row] / ranks));
    }
    Grouping blocks = Grouping.of(Vectors.range(block.length), block);
    IntToDoubleFunction effect = row -> fit.scores().effect(1, row);
    double lastMean = Double.NEGATIVE_INFINITY;
    double lastVariance = 0;
    for (int b = 0; b < blocks.count(); b++) {
      ScoreMoments moments = IdSums.of(cohort, blocks.members(b), List.of(effect), new double[1]);
      double mean = IdSums.mean(moments, 0);
      double variance = IdSums.covariance(moments)[0][0];
      boolean rises = mean - lastMean > CLEARLY * Math.sqrt(variance + lastVariance);
      boolean signMatters = discrete && !optimal.exhaust();
      if (!rises || signMatters && Math.abs(mean) < CLEARLY * Math.sqrt(variance)) {
        return true;
      }
      lastMean = mean;
      lastVariance = variance;
    }
    return false;
  }
}
