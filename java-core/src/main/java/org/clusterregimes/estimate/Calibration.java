package org.clusterregimes.estimate;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Predictions;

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

  Calibration(Cohort cohort, double[] weights, Predictions predictions) {
    law = new Law(weights, predictions.untreated(), predictions.treated());
    for (int arm = 0; arm < 2; arm++) {
      int own = arm;
      odds[arm] =
          Arrays.stream(predictions.outcome(arm))
              .map(risk -> Vectors.clamp(risk, MARGIN, 1 - MARGIN))
              .map(risk -> risk / (1 - risk))
              .toArray();
      pseudoOutcome[arm] =
          Vectors.of(
              weights.length,
              row -> weights[row] > 0 ? predictions.pseudoOutcome(cohort, own, row) : 0);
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
