package org.clusterregimes.estimate;

import java.util.List;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.variance.IdSums;

/**
 * Pools scored batches: the estimate is sum(S / s) / sum(1 / s).
 *
 * <p>The variance is the realised sum of ((S - estimate) / s)^2 over units, divided by sum(1 /
 * s)^2. Where s is right, that sum is the number of rows scored. But s comes from the rows that the
 * models were fitted to, and so falls short when they have many parameters. It also knows nothing
 * of dependence within a unit.
 */
public record OnlineEstimate(double[] estimates, double[][] covariance, int units) {
  /** Pools the batches. */
  public static OnlineEstimate of(List<Online.Batch> batches) {
    int count = batches.get(0).spread().length;
    int ids = batches.stream().mapToInt(batch -> batch.moments().units()).sum();
    InputException.require(
        ids > 1, "At least two independent units must follow the burn-in. Lower `burn_in`.");
    double[] mass = new double[count];
    double[] estimates = new double[count];
    for (Online.Batch batch : batches) {
      for (int j = 0; j < count; j++) {
        double weight = batch.moments().weight() / batch.spread()[j];
        mass[j] += weight;
        estimates[j] += weight / mass[j] * (IdSums.mean(batch.moments(), j) - estimates[j]);
      }
    }
    double total = batches.stream().mapToDouble(batch -> batch.moments().weight()).sum();
    double[][] covariance = new double[count][count];
    for (Online.Batch batch : batches) {
      // As in the leave-one-out variance, with the share of a typical row's id in the batch.
      double others = 1 - batch.moments().weightSquares() / batch.moments().weight() / total;
      double[] scale = Vectors.of(count, j -> batch.spread()[j] * mass[j] * others);
      for (int j = 0; j < count; j++) {
        for (int k = 0; k < count; k++) {
          covariance[j][k] +=
              IdSums.crossAbout(batch.moments(), j, k, estimates)
                  / (scale[j] * scale[k])
                  * (ids - 1)
                  / ids;
        }
      }
    }
    return new OnlineEstimate(estimates, covariance, ids);
  }
}
