package org.clusterregimes.regime.curve;

/** Another curve's shape, with something more for the regime that reads it. */
public interface LabelledCurve extends TreatmentCurve {
  /** The curve that gives the chances. */
  TreatmentCurve shape();

  @Override
  default double at(double quantile) {
    return shape().at(quantile);
  }

  @Override
  default double mean(double from, double to) {
    return shape().mean(from, to);
  }

  @Override
  default double fallStart() {
    return shape().fallStart();
  }

  @Override
  default double fallEnd() {
    return shape().fallEnd();
  }

  @Override
  default double spread() {
    return shape().spread();
  }
}
