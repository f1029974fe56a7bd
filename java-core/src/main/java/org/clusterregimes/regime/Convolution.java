package org.clusterregimes.regime;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.clusterregimes.data.InputException;
import org.clusterregimes.regime.counts.BinomialTerms;

/** Distributions of sums of independent counts. Element x of an array is the chance of x. */
public final class Convolution {
  private Convolution() {}

  /** The binomial distribution. */
  public static double[] binomial(int trials, double risk) {
    double[] distribution = new double[trials + 1];
    new BinomialTerms(trials).at(risk).addTo(distribution, 0, 1);
    return distribution;
  }

  /** Throws unless every value is a probability. */
  public static void requireRisks(double[] untreated, double[] treated) {
    InputException.require(
        DoubleStream.concat(Arrays.stream(untreated), Arrays.stream(treated))
            .allMatch(risk -> risk >= 0 && risk <= 1),
        "Counts need a binary outcome, with risks from 0 to 1.");
  }
}
