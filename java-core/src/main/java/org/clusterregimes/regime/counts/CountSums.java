package org.clusterregimes.regime.counts;

import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Convolution;

/** Sums of independent counts. Element x of an array is the chance of x. */
public final class CountSums {
  private CountSums() {}

  public static double[] of(double[] left, double[] right) {
    double[] sum = new double[left.length + right.length - 1];
    int[] possible = Vectors.where(right.length, y -> right[y] != 0);
    for (int x = 0; x < left.length; x++) {
      if (left[x] != 0) {
        for (int y : possible) {
          sum[x + y] += left[x] * right[y];
        }
      }
    }
    return sum;
  }

  /** The count after some more trials. */
  public static double[] withTrials(double[] count, int trials, double risk) {
    if (trials != 1) {
      return trials == 0 ? count : of(count, Convolution.binomial(trials, risk));
    }
    double[] sum = new double[count.length + 1];
    for (int x = 0; x < count.length; x++) {
      sum[x] += count[x] * (1 - risk);
      sum[x + 1] = count[x] * risk;
    }
    return sum;
  }
}
