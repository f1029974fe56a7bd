package org.clusterregimes.estimate.law;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Law;
import org.clusterregimes.estimate.value.OddsShift;
import org.clusterregimes.score.Scores;

/**
 * Makes statistics of the outcome model agree with the doubly robust value. Each arm's log odds are
 * shifted until its part of the plug-in value equals its part of the AIPW value: the mean of q
 * phi1, or of (1 - q) phi0. Without this, a learned regime's counts would inherit the optimism of
 * ranking people by the model that then predicts their outcomes.
 */
final class Calibration {
  private static final double MARGIN = 1e-9;

  private final Law law;
  private final double[][] odds = new double[2][];
  private final double[][] pseudoOutcome = new double[2][];

  Calibration(Scores scores, double[] weights) {
    law = new Law(weights, scores.means()[0], scores.means()[1]);
    for (int arm = 0; arm < 2; arm++) {

      odds[arm] =
          Arrays.stream(scores.means()[arm])
              .map(risk -> Vectors.clamp(risk, MARGIN, 1 - MARGIN))
              .map(risk -> risk / (1 - risk))
              .toArray();
      pseudoOutcome[arm] = scores.of(arm, weights);
    }
  }

  /** The law for a regime with these chances of treatment. */
  Law under(IntToDoubleFunction chances) {
    double[] weights = law.share();
    double[] treated = Vectors.of(weights.length, row -> weights[row] * chances.applyAsDouble(row));
    double[] untreated = Vectors.of(weights.length, row -> weights[row] - treated[row]);
    return new Law(weights, shifted(0, untreated), shifted(1, treated));
  }

  private double[] shifted(int arm, double[] mass) {
    double total = Vectors.sum(mass);
    double[] own = odds[arm];
    double ratio = 1;
    if (total > MARGIN * Vectors.sum(law.share())) {
      double target =
          Vectors.clamp(Vectors.dot(mass, pseudoOutcome[arm]) / total, MARGIN, 1 - MARGIN);
      ratio = OddsShift.ratio(own, mass, target * total);
    }
    double factor = ratio;
    return Vectors.of(own.length, row -> OddsShift.risk(own[row], factor));
  }
}
