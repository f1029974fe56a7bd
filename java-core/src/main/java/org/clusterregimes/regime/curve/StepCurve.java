package org.clusterregimes.regime.curve;

import org.clusterregimes.data.Vectors;

/** Everyone up to a fixed quantile is treated, and nobody after it. */
public record StepCurve(double share) implements TreatmentCurve {
  @Override
  public double at(double quantile) {
    return share > 0 && quantile <= share ? 1 : 0;
  }

  @Override
  public double mean(double from, double to) {
    return to > from ? Vectors.clamp((share - from) / (to - from), 0, 1) : at(from);
  }

  @Override
  public double fallStart() {
    return share;
  }

  @Override
  public double fallEnd() {
    return share;
  }

  @Override
  public double spread() {
    return 0;
  }
}
