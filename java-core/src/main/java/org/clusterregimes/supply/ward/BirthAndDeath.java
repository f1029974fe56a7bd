package org.clusterregimes.supply.ward;

import org.apache.commons.math3.stat.StatUtils;
import org.clusterregimes.data.Vectors;

/**
 * The product form P(j + 1 taken) = P(j taken) a(j) / (j + 1), with a(j) the load that is admitted
 * when j beds are taken. It is exact if nobody has a reserve, or all share one law of stays.
 */
final class BirthAndDeath {
  private BirthAndDeath() {}

  /** Takes a(j) from 0 to the number of beds, where it is zero. */
  static double[] state(double[] admitted) {
    double[] logs = new double[admitted.length];
    for (int j = 1; j < logs.length; j++) {
      logs[j] = logs[j - 1] + Math.log(admitted[j - 1] / j);
    }
    double largest = StatUtils.max(logs);
    double[] state = Vectors.of(logs.length, j -> Math.exp(logs[j] - largest));
    double total = Vectors.sum(state);
    return Vectors.of(logs.length, j -> state[j] / total);
  }

  /**
   * For each j, the value lost by each unit of load that is admitted there. It solves mean gain =
   * gain(j) - a(j) cost(j) + j cost(j - 1), from each end for as long as that shrinks rounding
   * errors.
   *
   * @param gain for each arrival, when j beds are taken
   */
  static double[] costs(double[] admitted, double[] gain) {
    double mean = Vectors.dot(state(admitted), gain);
    int beds = admitted.length - 1;
    double[] costs = new double[admitted.length];
    int low = 0;
    for (; low < beds && admitted[low] > low + 1; low++) {
      costs[low] = (gain[low] - mean + (low == 0 ? 0 : low * costs[low - 1])) / admitted[low];
    }
    for (int j = beds; j > low; j--) {
      costs[j - 1] = (mean - gain[j] + admitted[j] * costs[j]) / j;
    }
    return costs;
  }
}
