package org.clusterregimes.regime.curve;

/**
 * A curve under which counts may treat near neighbours in a finely graded queue as tied. That is
 * for bootstrap replicates, whose own noise is far larger than the change.
 */
public record Rough(TreatmentCurve exact) implements TreatmentCurve {
  @Override
  public double at(double quantile) {
    return exact.at(quantile);
  }

  @Override
  public double mean(double from, double to) {
    return exact.mean(from, to);
  }

  @Override
  public double fallStart() {
    return exact.fallStart();
  }

  @Override
  public double fallEnd() {
    return exact.fallEnd();
  }

  @Override
  public double spread() {
    return exact.spread();
  }
}
