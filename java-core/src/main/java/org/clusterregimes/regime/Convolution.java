package org.clusterregimes.regime;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;

/** Distributions of sums of independent counts. Element x of an array is the chance of x. */
public final class Convolution {
  private Convolution() {}

  static double[] of(double[] left, double[] right) {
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

  /** The binomial distribution. */
  public static double[] binomial(int trials, double risk) {
    double[] distribution = new double[trials + 1];
    new BinomialTerms(trials).at(risk).addTo(distribution, 0, 1);
    return distribution;
  }

  /** The count after some more trials. */
  static double[] withTrials(double[] count, int trials, double risk) {
    if (trials != 1) {
      return trials == 0 ? count : of(count, binomial(trials, risk));
    }
    double[] sum = new double[count.length + 1];
    for (int x = 0; x < count.length; x++) {
      sum[x] += count[x] * (1 - risk);
      sum[x + 1] = count[x] * risk;
    }
    return sum;
  }

  /** Throws unless every value is a probability. */
  public static void requireRisks(double[] untreated, double[] treated) {
    InputException.require(
        DoubleStream.concat(Arrays.stream(untreated), Arrays.stream(treated))
            .allMatch(risk -> risk >= 0 && risk <= 1),
        "Counts need a binary outcome, with risks from 0 to 1.");
  }
}
