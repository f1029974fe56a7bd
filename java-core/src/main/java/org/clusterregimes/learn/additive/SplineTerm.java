package org.clusterregimes.learn.additive;

import java.util.Arrays;
import java.util.List;
import org.clusterregimes.data.DesignBuilder;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.features.Quantiles;

/**
 * A penalised linear spline, constant beyond its outer knots. The straight line and the changes of
 * slope are shrunk separately, so a variable can enter as a curve, as a line or not at all. Its
 * columns are hat functions, of which a row touches two.
 */
public record SplineTerm(int feature, double[] knots) implements Term {
  /** Closer in the tails, where equal shares of the rows span long stretches. */
  private static final double[] KNOT_QUANTILES = {
    0, 0.02, 0.08, 0.2, 0.35, 0.5, 0.65, 0.8, 0.92, 0.98, 1
  };

  static SplineTerm of(int feature, double[] values) {
    return new SplineTerm(feature, Quantiles.atMost(values, KNOT_QUANTILES));
  }

  @Override
  public int width() {
    return knots.length;
  }

  @Override
  public void addEntries(double[] features, int firstColumn, DesignBuilder row) {
    double value = features[feature];
    int left = 0;
    for (int k = 1; k < knots.length - 1; k++) {
      // By the sign bit, as a branch here is unpredictable.
      left += 1 - (int) (Double.doubleToRawLongBits(value - knots[k]) >>> 63);
    }
    double along = Vectors.clamp((value - knots[left]) / (knots[left + 1] - knots[left]), 0, 1);
    row.add(firstColumn + left, 1 - along);
    row.add(firstColumn + left + 1, along);
  }

  /** As a sum of ramps, which needs no search among the knots. */
  @Override
  public void addTo(double[] predictor, double[][] features, double[] coefficients) {
    double[] values = features[feature];
    for (int k = 1; k < knots.length; k++) {
      double start = knots[k - 1];
      double width = knots[k] - start;
      double slope = (coefficients[k] - coefficients[k - 1]) / width;
      double base = k == 1 ? coefficients[0] : 0;
      for (int i = 0; i < predictor.length; i++) {
        predictor[i] += base + slope * Math.min(width, Math.max(0, values[i] - start));
      }
    }
  }

  @Override
  public List<double[][]> directions(double[] mass) {
    int count = knots.length;
    double[] place = Vectors.of(count, k -> (knots[k] - knots[0]) / (knots[count - 1] - knots[0]));
    double[][] line = {centred(place, mass)};
    normalise(line, mass);
    if (count == 2) {
      return List.<double[][]>of(line);
    }
    double[][] bends = new double[count - 2][];
    for (int k = 1; k < count - 1; k++) {
      double knot = place[k];
      // Variance in proportion to the spacing mimics the integrated squared second derivative.
      double size = Math.sqrt(place[k + 1] - place[k - 1]);
      double[] bend = centred(Vectors.of(count, j -> size * Math.max(0, place[j] - knot)), mass);
      Vectors.addScaled(bend, -inner(bend, line[0], mass), line[0]);
      bends[k - 1] = bend;
    }
    normalise(bends, mass);
    return List.of(line, bends);
  }

  private static double[] centred(double[] heights, double[] mass) {
    double mean = Vectors.mean(heights, mass);
    return Vectors.of(heights.length, k -> heights[k] - mean);
  }

  private static double inner(double[] left, double[] right, double[] mass) {
    return Vectors.mean(Vectors.of(left.length, k -> left[k] * right[k]), mass);
  }

  private static void normalise(double[][] group, double[] mass) {
    double norm = Math.sqrt(Arrays.stream(group).mapToDouble(d -> inner(d, d, mass)).sum());
    for (double[] direction : group) {
      Arrays.setAll(direction, k -> norm > 0 ? direction[k] / norm : 0);
    }
  }
}
