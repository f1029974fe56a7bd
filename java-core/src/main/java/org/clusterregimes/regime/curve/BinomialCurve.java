package org.clusterregimes.regime.curve;

import org.clusterregimes.data.Vectors;

/**
 * w(u) = P(Binomial(n - 1, u) &lt;= k - 1), for 0 &lt; k &lt; n.
 *
 * <p>A continuous score needs the mean of w over one tiny interval per row and replicate. The
 * closed-form integral is slow there, and its differences cancel. So w is held as short polynomial
 * pieces that reproduce it to rounding error, and a piece is averaged by a divided difference,
 * which subtracts nothing. Each answer costs constant time.
 */
public final class BinomialCurve implements TreatmentCurve {
  private static final int PIECES = 128;
  private static final int TERMS = 10;

  private final BetaLaw cutoff;
  private final double start;
  private final double end;
  private final double width;
  private final double[][] pieces = new double[PIECES][];
  private final double[] areaAfter = new double[PIECES + 1];

  public BinomialCurve(int clusterSize, int capacity) {
    cutoff = new BetaLaw(capacity, clusterSize - capacity);
    start = cutoff.lowest();
    end = cutoff.highest();
    width = (end - start) / PIECES;
    double[][] densities = new double[PIECES][];
    double[] massAfter = new double[PIECES + 1];
    for (int piece = PIECES - 1; piece >= 0; piece--) {
      densities[piece] = cutoff.densityAround(start + (piece + 0.5) * width, width / 2, TERMS - 1);
      massAfter[piece] = massAfter[piece + 1];
      for (int j = 0; j < TERMS - 1; j += 2) {
        massAfter[piece] += 2 * densities[piece][j] / (j + 1);
      }
    }
    for (int piece = PIECES - 1; piece >= 0; piece--) {
      pieces[piece] = antiderivative(densities[piece], massAfter[piece + 1], massAfter[0]);
      areaAfter[piece] = areaAfter[piece + 1] + width * pieceMean(piece, -1, 1);
    }
  }

  /** Within a piece, w is the share of the cut-off's mass that lies further on. */
  private static double[] antiderivative(double[] density, double massAfter, double wholeMass) {
    double[] powers = new double[TERMS];
    powers[0] = massAfter / wholeMass;
    for (int j = 1; j < TERMS; j++) {
      double term = density[j - 1] / j / wholeMass;
      powers[0] += term;
      powers[j] = -term / (j + 1);
    }
    return powers;
  }

  @Override
  public double at(double quantile) {
    return mean(quantile, quantile);
  }

  @Override
  public double mean(double from, double to) {
    if (to <= start) {
      return 1;
    }
    if (from >= end) {
      return 0;
    }
    double low = Math.max(from, start);
    double high = Math.min(to, end);
    double falling = fallingMean((low - start) / width, (high - start) / width);
    double mean = to > from ? (low - from + (high - low) * falling) / (to - from) : falling;
    return Vectors.clamp(mean, 0, 1);
  }

  /** The mean of w between two positions, which are measured in pieces. */
  private double fallingMean(double from, double to) {
    int first = Math.min((int) from, PIECES - 1);
    int last = Math.min((int) to, PIECES - 1);
    double left = 2 * (from - first) - 1;
    double right = 2 * (to - last) - 1;
    if (first == last) {
      return pieceMean(first, left, right);
    }
    double area =
        (first + 1 - from) * pieceMean(first, left, 1)
            + (areaAfter[first + 1] - areaAfter[last]) / width
            + (to - last) * pieceMean(last, -1, right);
    return area / (to - from);
  }

  /** Horner's rule for the divided difference of the piece's antiderivative. */
  private double pieceMean(int piece, double left, double right) {
    double[] antiderivative = pieces[piece];
    double atLeft = 0;
    double difference = 0;
    for (int j = TERMS - 1; j >= 0; j--) {
      atLeft = atLeft * left + antiderivative[j];
      difference = difference * right + atLeft;
    }
    return difference;
  }

  @Override
  public double fallStart() {
    return start;
  }

  @Override
  public double fallEnd() {
    return end;
  }

  @Override
  public double spread() {
    return cutoff.standardDeviation();
  }
}
