package org.clusterregimes.regime.curve;

import org.clusterregimes.data.Vectors;

/**
 * A curve that is linear between equally spaced quantiles, so that a mixture of many costs no more
 * than one.
 */
public record GridCurve(double[] values, double[] integrals, double spread)
    implements TreatmentCurve {
  public static GridCurve of(double[] values, double spread) {
    double[] integrals = new double[values.length];
    for (int k = 1; k < values.length; k++) {
      integrals[k] = integrals[k - 1] + (values[k - 1] + values[k]) / 2 / (values.length - 1);
    }
    return new GridCurve(values, integrals, spread);
  }

  private int cell(double quantile) {
    return (int) Vectors.clamp(quantile * (values.length - 1), 0, values.length - 2);
  }

  @Override
  public double at(double quantile) {
    int k = cell(quantile);
    return values[k] + (quantile * (values.length - 1) - k) * (values[k + 1] - values[k]);
  }

  @Override
  public double mean(double from, double to) {
    return cell(from) == cell(to) || to - from < 1e-9
        ? at((from + to) / 2)
        : (upTo(to) - upTo(from)) / (to - from);
  }

  private double upTo(double quantile) {
    int k = cell(quantile);
    return integrals[k]
        + (quantile - (double) k / (values.length - 1)) * (values[k] + at(quantile)) / 2;
  }

  @Override
  public double fallStart() {
    return 0;
  }

  @Override
  public double fallEnd() {
    return 1;
  }
}
