package org.clusterregimes.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.stat.StatUtils;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Predictions;
import org.clusterregimes.run.Workers;

/**
 * Targeted maximum likelihood. The outcome is scaled to [0, 1], and one shift of both regressions'
 * log odds makes the residuals average zero under the regime's inverse-probability weights. The
 * estimate is the plug-in of the shifted regressions, so it stays within the outcome's range.
 */
final class Targeting {
  /** Predictions are kept this far inside the range, where their log odds are finite. */
  private static final double MARGIN = 1e-6;

  private static final double MAX_SHIFT = 50;

  private final int[] rows;
  private final int[] treatment;
  private final double[] weight;
  private final double[] inverseChance;
  private final double[] scaled;
  private final double[][] odds = new double[2][];
  private final double low;
  private final double range;

  Targeting(Cohort cohort, double[] weights, Predictions predictions) {
    rows = Vectors.where(weights.length, row -> weights[row] > 0);
    treatment = Vectors.pick(cohort.treatment(), rows);
    weight = Vectors.pick(weights, rows);
    inverseChance = Vectors.of(rows.length, i -> 1 / predictions.chanceOf(treatment[i], rows[i]));
    low = cohort.binary() ? 0 : StatUtils.min(cohort.outcome());
    range = cohort.binary() ? 1 : StatUtils.max(cohort.outcome()) - low;
    scaled = Vectors.of(rows.length, i -> scale(cohort.outcome()[rows[i]]));
    for (int arm = 0; arm < 2; arm++) {
      odds[arm] =
          Arrays.stream(Vectors.pick(predictions.outcome(arm), rows))
              .map(mean -> Vectors.clamp(scale(mean), MARGIN, 1 - MARGIN))
              .map(chance -> chance / (1 - chance))
              .toArray();
    }
  }

  private double scale(double value) {
    return range > 0 ? (value - low) / range : 0;
  }

  double[] values(List<Served> curves) {
    return Served.chances(curves).stream().mapToDouble(this::value).toArray();
  }

  private double value(IntToDoubleFunction chances) {
    double[] chance = Vectors.of(rows.length, i -> chances.applyAsDouble(rows[i]));
    double[] pull =
        Vectors.of(
            rows.length,
            i -> weight[i] * inverseChance[i] * (treatment[i] == 1 ? chance[i] : 1 - chance[i]));
    double ratio = Math.exp(shift(pull));
    double[] mean =
        Vectors.of(
            rows.length,
            i -> chance[i] * shifted(1, i, ratio) + (1 - chance[i]) * shifted(0, i, ratio));
    return low + range * Vectors.mean(mean, weight);
  }

  private double shifted(int arm, int i, double ratio) {
    double product = odds[arm][i] * ratio;
    return product / (1 + product);
  }

  private double shift(double[] pull) {
    DoubleUnaryOperator residual =
        shift -> {
          Workers.checkCancelled();
          double ratio = Math.exp(shift);
          double sum = 0;
          for (int i = 0; i < pull.length; i++) {
            sum += pull[i] * (scaled[i] - shifted(treatment[i], i, ratio));
          }
          return sum;
        };
    double atZero = residual.applyAsDouble(0);
    if (atZero == 0) {
      return 0;
    }
    // The residual falls as the shift grows. It has no root if every outcome is at one extreme.
    double bound = Math.copySign(0.25, atZero);
    while (residual.applyAsDouble(bound) * atZero > 0) {
      if (Math.abs(bound) > MAX_SHIFT) {
        return bound;
      }
      bound *= 4;
    }
    return new BrentSolver(1e-11)
        .solve(1000, residual::applyAsDouble, Math.min(0, bound), Math.max(0, bound));
  }
}
