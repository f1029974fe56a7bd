package org.clusterregimes.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.variance.Band;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;

/**
 * Intervals for several estimates and their differences: percentile intervals if there are
 * bootstrap replicates, and Wald intervals otherwise.
 *
 * @param replicates one row for each replicate, or none
 * @param degreesOfFreedom finite when rows come in few independent units, which widens intervals
 */
public record Inference(
    double[] estimates, double[][] covariance, double[][] replicates, double degreesOfFreedom) {

  /** Inference from a covariance matrix. */
  public static Inference wald(double[] estimates, double[][] covariance, double degreesOfFreedom) {
    return new Inference(estimates, covariance, new double[0][], degreesOfFreedom);
  }

  /** Inference from at least two replicates. */
  public static Inference bootstrap(
      double[] estimates, double[][] replicates, double degreesOfFreedom) {
    // Commons Math's Covariance centres each pair of columns afresh, and is five times slower.
    double[][] centred = new double[estimates.length][];
    double[][] covariance = new double[estimates.length][estimates.length];
    for (int j = 0; j < estimates.length; j++) {
      Workers.checkCancelled();
      centred[j] = column(replicates, j);
      Vectors.addScaled(
          centred[j], -StatUtils.mean(centred[j]), Vectors.filled(replicates.length, 1));
      for (int k = 0; k <= j; k++) {
        covariance[j][k] = Vectors.dot(centred[j], centred[k]) / (replicates.length - 1);
        covariance[k][j] = covariance[j][k];
      }
    }
    return new Inference(estimates, covariance, replicates, degreesOfFreedom);
  }

  private static double[] column(double[][] matrix, int j) {
    return Vectors.of(matrix.length, b -> matrix[b][j]);
  }

  /**
   * The inference for estimate plus[i] less estimate minus[i], or alone if minus[i] is negative.
   */
  public Inference contrasts(int[] plus, int[] minus) {
    Function<double[], double[]> difference =
        values ->
            Vectors.of(
                plus.length,
                i ->
                    minus[i] < 0 ? values[plus[i]] : difference(values[plus[i]], values[minus[i]]));
    double[][] half = Arrays.stream(covariance).map(difference).toArray(double[][]::new);
    return new Inference(
        difference.apply(estimates),
        IntStream.range(0, plus.length)
            .mapToObj(i -> difference.apply(column(half, i)))
            .toArray(double[][]::new),
        Arrays.stream(replicates).map(difference).toArray(double[][]::new),
        degreesOfFreedom);
  }

  /**
   * Equal regimes differ by rounding error, which with no variance would look like a sure effect.
   */
  private static double difference(double left, double right) {
    return Math.abs(left - right) <= 1e-12 * Math.abs(left) ? 0 : left - right;
  }

  /** One interval for each estimate, each of which covers with this chance. */
  public List<Interval> pointwise(double level) {
    double critical = Band.pointwise(level, degreesOfFreedom);
    double tail = percentileTail(level, degreesOfFreedom);
    return IntStream.range(0, estimates.length)
        .mapToObj(
            j ->
                replicates.length == 0
                    ? around(j, critical)
                    : percentile(estimates[j], column(replicates, j), tail))
        .toList();
  }

  /**
   * A band that covers all the estimates at once with this chance. Its half-width, in standard
   * errors, is the quantile of the largest absolute t statistic under the estimated correlation.
   */
  public List<Interval> simultaneous(double level, Seed seed) {
    double inflation = replicates.length > 0 ? Math.sqrt(1 + 1 / degreesOfFreedom) : 1;
    double critical = inflation * Band.simultaneous(covariance, degreesOfFreedom, level, seed);
    List<Interval> pointwise = pointwise(level);
    return IntStream.range(0, estimates.length)
        .mapToObj(
            j -> {
              Interval band = around(j, critical);
              Interval own = pointwise.get(j);
              return new Interval(
                  own.estimate(),
                  own.standardError(),
                  Math.min(own.low(), band.low()),
                  Math.max(own.high(), band.high()));
            })
        .toList();
  }

  private double standardError(int j) {
    return Math.sqrt(Math.max(0, covariance[j][j]));
  }

  private Interval around(int j, double critical) {
    double error = standardError(j);
    return new Interval(
        estimates[j], error, estimates[j] - critical * error, estimates[j] + critical * error);
  }

  /** The percentile interval of one estimate, whose limits are NaN if there are no replicates. */
  public static Interval percentile(
      double estimate, double[] draws, double level, double degreesOfFreedom) {
    return percentile(estimate, draws, percentileTail(level, degreesOfFreedom));
  }

  static Interval percentile(double estimate, double[] draws, double tail) {
    Percentile percentile = new Percentile();
    percentile.setData(draws);
    return new Interval(
        estimate,
        Math.sqrt(StatUtils.variance(draws)),
        percentile.evaluate(100 * tail),
        percentile.evaluate(100 * (1 - tail)));
  }

  /** Resampling few units understates the spread, so reach as much further as a t interval does. */
  static double percentileTail(double level, double degreesOfFreedom) {
    double reach = Band.pointwise(level, degreesOfFreedom) * Math.sqrt(1 + 1 / degreesOfFreedom);
    return Math.max(1e-12, new NormalDistribution(null, 0, 1).cumulativeProbability(-reach));
  }
}
