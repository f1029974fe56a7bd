package org.clusterregimes.estimate.diagnosis;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Positivity;
import org.clusterregimes.estimate.value.TreatmentChances;
import org.clusterregimes.estimate.variance.Strata;
import org.clusterregimes.run.Workers;
import org.clusterregimes.score.Scores;

/**
 * What one pass over the rows gives, by arm and stratum, towards each regime's {@link Positivity}.
 */
final class SupportSums {
  private static final int BINS = 40;

  private final int[] example;
  private final double[] weight;
  private final double[][] rarelyGiven;
  private final double[][] inverse;
  private final double[][] inverseSquared;
  private final double[][] overlap = new double[2][BINS];

  private SupportSums(Cohort cohort, Scores scores, Strata strata) {
    example = strata.example();
    weight = new double[strata.count()];
    rarelyGiven = new double[2][strata.count()];
    inverse = new double[2][strata.count()];
    inverseSquared = new double[2][strata.count()];

    for (int row = 0; row < cohort.size(); row++) {
      int s = strata.ofRow()[row];
      int arm = cohort.treatment()[row];
      double own = cohort.weight()[row];
      double propensity = scores.propensity(1, row);
      weight[s] += own;
      if (propensity < Positivity.RARE || propensity > 1 - Positivity.RARE) {
        rarelyGiven[propensity < Positivity.RARE ? 1 : 0][s] += own;
      }
      double ratio = own * scores.boundedWeight(row);
      inverse[arm][s] += ratio;
      inverseSquared[arm][s] += ratio * ratio;
      overlap[arm][Math.min(BINS - 1, (int) (propensity * BINS))] += own;
    }
  }

  /** The share treated, the unsupported share and the effective size. */
  private double[] under(IntToDoubleFunction chances) {
    Workers.checkCancelled();
    double total = 0;
    double treated = 0;
    double unsupported = 0;
    double sum = 0;
    double square = 0;
    for (int s = 0; s < weight.length; s++) {
      double chance = chances.applyAsDouble(example[s]);
      double other = 1 - chance;
      total += weight[s];
      treated += chance * weight[s];
      unsupported += chance * rarelyGiven[1][s] + other * rarelyGiven[0][s];
      sum += chance * inverse[1][s] + other * inverse[0][s];
      square += chance * chance * inverseSquared[1][s] + other * other * inverseSquared[0][s];
    }
    return new double[] {
      treated / total, Vectors.clamp(unsupported / total, 0, 1), square > 0 ? sum * sum / square : 0
    };
  }

  static Positivity of(Cohort cohort, Scores scores, TreatmentChances chances, Strata strata) {
    SupportSums sums = new SupportSums(cohort, scores, strata);
    List<double[]> measures = chances.byRow().stream().map(sums::under).toList();
    IntFunction<double[]> column = k -> Vectors.of(measures.size(), j -> measures.get(j)[k]);
    for (double[] bins : sums.overlap) {
      double total = Vectors.sum(bins);
      Arrays.setAll(bins, bin -> total > 0 ? bins[bin] / total : 0);
    }
    return new Positivity(column.apply(0), column.apply(1), column.apply(2), sums.overlap);
  }
}
