package org.clusterregimes.estimate.law;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Curve;
import org.clusterregimes.estimate.FittedLaws;
import org.clusterregimes.estimate.Law;
import org.clusterregimes.estimate.Newcomers;
import org.clusterregimes.estimate.value.TreatmentChances;
import org.clusterregimes.learn.crossfit.HeldOut;
import org.clusterregimes.learn.crossfit.NuisanceModels;
import org.clusterregimes.regime.Kinds;
import org.clusterregimes.score.Scores;

/** Turns fitted models into laws. */
public final class Laws {
  private Laws() {}

  /** The population's law under each regime, as the outcome models have it or else calibrated. */
  public static FittedLaws ofPopulation(
      Scores scores, double[] weights, List<Curve> curves, boolean calibrated) {
    if (!calibrated) {
      return FittedLaws.of(curves, new Law(weights, scores.means()[0], scores.means()[1]));
    }
    Calibration calibration = new Calibration(scores, weights);
    List<IntToDoubleFunction> chances = TreatmentChances.of(curves, weights).byRow();
    return new FittedLaws(curves, j -> calibration.under(chances.get(j)));
  }

  /** The newcomers' fitted means, averaged over the folds' models. */
  public static Law ofNewcomers(Newcomers newcomers, HeldOut fit) {
    int size = newcomers.size();
    int[] people = Vectors.range(size);
    double[][] means = new double[fit.scores().arms()][size];
    for (NuisanceModels models : fit.models()) {
      for (int arm = 0; arm < means.length; arm++) {
        Vectors.addScaled(
            means[arm],
            1,
            models.predictOutcome(newcomers.regression(), arm, people, fit.incidents()));
      }
    }
    int folds = fit.models().size();
    return new Law(
        Vectors.filled(size, 1),
        Vectors.of(size, i -> means[0][i] / folds),
        Vectors.of(size, i -> means[1][i] / folds));
  }

  /** The mean outcome of each kind, in each arm. */
  static double[][] meansOf(Law law, Kinds kinds) {
    return new double[][] {
      kinds.means(law.share(), law.untreated()), kinds.means(law.share(), law.treated())
    };
  }
}
