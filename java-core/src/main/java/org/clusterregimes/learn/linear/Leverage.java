package org.clusterregimes.learn.linear;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Sample;
import org.jspecify.annotations.Nullable;

/**
 * A logistic fit's Hessian, split between the ids that a replicate could not do without and the
 * rest. A replicate's Hessian is near that of the rest plus its own draw of the first kind, and has
 * that rank unless dozens of ids were all left out at once.
 */
final class Leverage {
  /** Every direction in the rest's Hessian rests on at least the reciprocal of this many ids. */
  private static final double HIGH = 1.0 / 25;

  private static final int MOST_ROUNDS = 4;

  private final Sample sample;
  private final boolean[] aliased;
  private final double[] variance;
  private final double[][] whole;
  private final Cholesky factor;
  private int[] fragile = new int[0];
  private double[][] rest;
  private double[] spread = new double[0];

  /** Takes each row's binomial variance. */
  Leverage(Sample sample, boolean[] aliased, double[] variance) {
    this.sample = sample;
    this.aliased = aliased;
    this.variance = variance;
    double[] curvature = Vectors.of(variance.length, i -> sample.weight()[i] * variance[i]);
    whole = sample.design().gram(sample.rows(), curvature);
    factor = new Cholesky(whole, aliased, ColumnBasis.DOUBTFUL);
    rest = whole;
    for (int round = 0; isWellPosed(); round++) {
      double[] own =
          spreads(round == 0 ? factor : new Cholesky(rest, aliased, ColumnBasis.DOUBTFUL));
      spread = round == 0 ? own : spread;
      double[] ofId = new double[Vectors.max(sample.unit()) + 1];
      for (int i = 0; i < own.length; i++) {
        ofId[sample.unit()[i]] += curvature[i] * own[i];
      }
      boolean last = round == MOST_ROUNDS;
      int[] high = Vectors.where(own.length, i -> ofId[sample.unit()[i]] > HIGH);
      if (high.length == 0) {
        break;
      }
      Vectors.scatter(new double[own.length], last ? Vectors.range(own.length) : high, curvature);
      fragile = Vectors.where(own.length, i -> curvature[i] == 0);
      rest = sample.design().gram(sample.rows(), curvature);
    }
  }

  boolean isWellPosed() {
    return factor.droppedOnly(aliased);
  }

  /** The variance of each row's predictor, had the weights been counts. */
  double[] spread() {
    return spread;
  }

  private double[] spreads(Cholesky hessian) {
    Design design = sample.design();
    double[][] inverse = new double[aliased.length][];
    Arrays.setAll(inverse, j -> hessian.solve(Vectors.of(aliased.length, k -> k == j ? 1 : 0)));
    return Vectors.of(
        variance.length,
        i -> {
          int row = sample.rows()[i];
          double sum = 0;
          for (int entry = design.start(row); entry < design.start(row + 1); entry++) {
            sum += design.value(entry) * design.dot(row, inverse[design.column(entry)]);
          }
          return sum;
        });
  }

  /** The square of a change in the coefficients, in standard errors. */
  double square(double[] step) {
    double sum = 0;
    for (int j = 0; j < step.length; j++) {
      sum += step[j] * (2 * Vectors.dot(whole[j], step) - whole[j][j] * step[j]);
    }
    return sum;
  }

  /**
   * A Hessian for a replicate, given its weight at each position; or null if it may have lost a
   * column.
   */
  @Nullable Cholesky under(IntToDoubleFunction weight) {
    if (fragile.length == 0) {
      return factor;
    }
    double[][] own =
        sample
            .design()
            .gram(
                Vectors.pick(sample.rows(), fragile),
                Vectors.of(
                    fragile.length, k -> weight.applyAsDouble(fragile[k]) * variance[fragile[k]]));
    for (int j = 0; j < own.length; j++) {
      Vectors.addScaled(own[j], 1, rest[j]);
    }
    Cholesky hessian = new Cholesky(own, aliased, ColumnBasis.DOUBTFUL);
    return hessian.droppedOnly(aliased) ? hessian : null;
  }
}
