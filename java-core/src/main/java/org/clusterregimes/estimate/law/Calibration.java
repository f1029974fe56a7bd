package org.clusterregimes.estimate.law;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Law;
import org.clusterregimes.estimate.value.OddsShift;

/**
 * Makes statistics of the outcome model agree with the doubly robust value. Within each group, each
 * arm's log odds are shifted until its part of the plug-in value equals its part of the AIPW value:
 * the mean of q phi1, or of (1 - q) phi0. Any mean that is linear in a table of outcome by arm by
 * group is then doubly robust.
 */
public final class Calibration {
  private static final double MARGIN = 1e-9;

  private final double[] weights;
  private final double[][] odds;
  private final double[][] scores;

  /** Takes m and phi, each by arm and then row. */
  public Calibration(double[][] means, double[][] scores, double[] weights) {
    this.weights = weights;
    this.scores = scores;
    odds = new double[means.length][];
    Arrays.setAll(
        odds,
        arm ->
            Arrays.stream(means[arm])
                .map(risk -> Vectors.clamp(risk, MARGIN, 1 - MARGIN))
                .map(risk -> risk / (1 - risk))
                .toArray());
  }

  /**
   * The law for a regime with these chances of treatment.
   *
   * @param groups the rows of each
   * @param optimism for each group, by how much its mean score flatters the regime
   */
  public Law under(IntToDoubleFunction chances, List<int[]> groups, double[] optimism) {
    double[][] risks = new double[odds.length][weights.length];
    double least = MARGIN * Vectors.sum(weights);
    for (int g = 0; g < groups.size(); g++) {
      int[] rows = groups.get(g);
      double[] treated =
          Vectors.of(rows.length, i -> weights[rows[i]] * chances.applyAsDouble(rows[i]));
      double[][] mass = {Vectors.of(rows.length, i -> weights[rows[i]] - treated[i]), treated};
      for (int arm = 0; arm < odds.length; arm++) {
        double[] own = Vectors.pick(odds[arm], rows);
        double total = Vectors.sum(mass[arm]);
        double target =
            Vectors.dot(mass[arm], Vectors.pick(scores[arm], rows)) / total - optimism[g];
        double ratio =
            total > least
                ? OddsShift.ratio(own, mass[arm], total * Vectors.clamp(target, MARGIN, 1 - MARGIN))
                : 1;
        for (int i = 0; i < rows.length; i++) {
          risks[arm][rows[i]] = OddsShift.risk(own[i], ratio);
        }
      }
    }
    return new Law(weights, risks[0], risks[1]);
  }
}
