package org.clusterregimes.estimate.law;

import java.util.List;
import java.util.function.IntFunction;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Law;
import org.clusterregimes.estimate.Newcomers;
import org.clusterregimes.learn.crossfit.IncidentLog;
import org.clusterregimes.learn.crossfit.NuisanceModels;
import org.clusterregimes.regime.Kinds;
import org.clusterregimes.score.Averages;

/** Turns fitted models into laws. */
public final class Laws {
  private Laws() {}

  /** The newcomers' fitted means, averaged over the folds' models. */
  public static Law ofNewcomers(
      Newcomers newcomers, List<NuisanceModels> models, IncidentLog incidents) {
    int[] people = Vectors.range(newcomers.size());
    IntFunction<double[]> means =
        arm ->
            Averages.of(
                models, own -> own.predictOutcome(newcomers.regression(), arm, people, incidents));
    return new Law(Vectors.filled(people.length, 1), means.apply(0), means.apply(1));
  }

  /** The mean outcome of each kind, in each arm. */
  static double[][] meansOf(Law law, Kinds kinds) {
    return new double[][] {
      kinds.means(law.share(), law.untreated()), kinds.means(law.share(), law.treated())
    };
  }
}
