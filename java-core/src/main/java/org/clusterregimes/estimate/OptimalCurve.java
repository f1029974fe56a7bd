package org.clusterregimes.estimate;

import java.util.List;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.EffectLearning;
import org.clusterregimes.regime.Priority;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.regime.Supply;

/**
 * The optimal regime, to be learned and then valued at each of several supplies.
 *
 * @param maximize false if the outcome is harmful
 * @param exhaust true to use every unit, even on people whom it harms
 */
public record OptimalCurve(
    EffectLearning learning, boolean maximize, boolean exhaust, List<Supply> supplies) {

  /** The regime that serves people in order of their estimated benefit. */
  public Regime ranking(double[] effects) {
    double[] benefit = benefit(effects);
    return exhaust ? Priority.of(benefit) : Priority.ofPositive(benefit);
  }

  private double[] benefit(double[] effects) {
    return maximize ? effects : Vectors.of(effects.length, i -> -effects[i]);
  }
}
