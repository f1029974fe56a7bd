package org.clusterregimes.learn.crossfit;

import java.util.List;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.score.Scores;

/**
 * What models say of the people whom they did not see.
 *
 * @param fold each row's
 * @param models those that left out each fold
 * @param rankings how the effect model that left out each fold ranks all the rows; empty if no
 *     effect was learned
 */
public record HeldOut(
    int[] fold,
    List<NuisanceModels> models,
    Scores scores,
    List<EffectModels.Ranking> rankings,
    IncidentLog incidents) {
  /** Each person's effect by the model that did not see them; empty if none was learned. */
  public double[] effects() {
    return Vectors.of(
        rankings.isEmpty() ? 0 : fold.length, row -> rankings.get(fold[row]).effects()[row]);
  }

  /** Fills in the scores of the rows that the fit passed over. */
  public Scores completed(double[] weights) {
    for (int f = 0; f < models.size(); f++) {
      int own = f;
      models
          .get(f)
          .predict(
              Vectors.where(fold.length, row -> weights[row] == 0 && fold[row] == own),
              scores,
              new IncidentLog());
    }
    return scores;
  }
}
