package org.clusterregimes.estimate.variance;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Grouping;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Online;
import org.clusterregimes.estimate.ScoreMoments;
import org.clusterregimes.run.Workers;

/** Makes and reads {@link ScoreMoments}: sums of scores over the independent ids. */
public final class IdSums {
  private static final int IDS_AT_ONCE = 128;

  private IdSums() {}

  /** Costs O(rows x scores + ids x scores^2) time, and no memory per row and score. */
  public static ScoreMoments of(
      Cohort cohort, int[] rows, List<IntToDoubleFunction> scores, double[] centre) {
    int count = scores.size();
    double[] sum = new double[count];
    double[] withWeight = new double[count];
    double[] cross = new double[count * count];
    Grouping byId = Grouping.of(rows, cohort.unit());
    double weight = 0;
    double weightSquares = 0;
    for (int from = 0; from < byId.count(); from += IDS_AT_ONCE) {
      int to = Math.min(byId.count(), from + IDS_AT_ONCE);
      double[] weights = byId.sums(from, to, row -> cohort.weight()[row]);
      weight += Vectors.sum(weights);
      weightSquares += Vectors.dot(weights, weights);
      double[][] deviations = new double[count][];
      for (int j = 0; j < count; j++) {
        Workers.checkCancelled();
        IntToDoubleFunction score = scores.get(j);
        double middle = centre[j];
        deviations[j] =
            byId.sums(from, to, row -> cohort.weight()[row] * (score.applyAsDouble(row) - middle));
        sum[j] += Vectors.sum(deviations[j]);
        withWeight[j] += Vectors.dot(deviations[j], weights);
        for (int k = 0; k <= j; k++) {
          cross[j * count + k] += Vectors.dot(deviations[j], deviations[k]);
        }
      }
    }
    for (int j = 0; j < count; j++) {
      for (int k = 0; k < j; k++) {
        cross[k * count + j] = cross[j * count + k];
      }
    }
    return new ScoreMoments(centre, sum, withWeight, cross, weight, weightSquares, byId.count());
  }

  public static double mean(ScoreMoments sums, int j) {
    return sums.centre()[j] + sums.sum()[j] / sums.weight();
  }

  /** The sum of z_j z_k, had the deviations been taken from other centres. */
  public static double crossAbout(ScoreMoments sums, int j, int k, double[] centres) {
    double shiftJ = centres[j] - sums.centre()[j];
    double shiftK = centres[k] - sums.centre()[k];
    return sums.cross()[j * centres.length + k]
        - (shiftJ * sums.withWeight()[k] + shiftK * sums.withWeight()[j])
        + shiftJ * shiftK * sums.weightSquares();
  }

  /** The sandwich covariance of the scores' weighted means. */
  public static double[][] covariance(ScoreMoments sums) {
    double[] means = Vectors.of(sums.centre().length, j -> mean(sums, j));
    double scale = sums.units() / (sums.units() - 1.0) / (sums.weight() * sums.weight());
    double[][] covariance = new double[means.length][];
    Arrays.setAll(
        covariance, j -> Vectors.of(means.length, k -> scale * crossAbout(sums, j, k, means)));
    return covariance;
  }

  /** Infinite for independent rows; otherwise one fewer than the ids that were scored. */
  public static double degreesOfFreedom(Cohort cohort, List<Online.Batch> batches) {
    int ids = batches.stream().mapToInt(batch -> batch.moments().units()).sum();
    return cohort.units() < cohort.size() ? ids - 1 : Double.POSITIVE_INFINITY;
  }
}
