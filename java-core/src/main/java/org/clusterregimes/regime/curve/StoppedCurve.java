package org.clusterregimes.regime.curve;

/** Another curve, except that nobody after a fixed quantile is treated. */
public record StoppedCurve(TreatmentCurve curve, double stop) implements TreatmentCurve {
  @Override
  public double at(double quantile) {
    return stop > 0 && quantile <= stop ? curve.at(quantile) : 0;
  }

  @Override
  public double mean(double from, double to) {
    if (to <= from) {
      return at(from);
    }
    double end = Math.min(to, stop);
    return end > from ? curve.mean(from, end) * (end - from) / (to - from) : 0;
  }

  @Override
  public double fallStart() {
    return Math.min(stop, curve.fallStart());
  }

  @Override
  public double fallEnd() {
    return Math.min(stop, curve.fallEnd());
  }

  @Override
  public double spread() {
    return stop < curve.fallEnd() ? 0 : curve.spread();
  }
}
