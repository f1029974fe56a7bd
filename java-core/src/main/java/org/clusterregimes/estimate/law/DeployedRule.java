package org.clusterregimes.estimate.law;

import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Law;
import org.clusterregimes.score.Scores;

/**
 * A learned rule, as it bears on the people present. The outcome model has the rule's own noise in
 * it, so it would find that whoever ranks first gains most, even if nobody gains at all. So the
 * model's effects are tilted, until they rise with the rule's score only as steeply as the held-out
 * rows' effects did.
 *
 * @param cohort the rule's score for each row of the cohort, or NaN for the ineligible
 * @param present the same for the people present
 */
public record DeployedRule(double[] cohort, double[] present, HeldOutGain gain) {
  /**
   * Every held-out row also helped to rank the others, which doubles the variance of their slope
   * when effects are weak. A replicate moves the model's slope by that much more.
   */
  private static final double EXTRA_SPREAD = Math.sqrt(2) - 1;

  /**
   * Corrects a law of the people present.
   *
   * @param fitted the outcome model's means for the cohort
   * @param refitted the same under a replicate's weights, or else the same again
   */
  public Law corrected(Law law, Cohort data, Scores fitted, Scores refitted, double[] weights) {
    int[] eligible = Vectors.where(cohort.length, row -> !Double.isNaN(cohort[row]));
    HeldOutGain.Scale scale = HeldOutGain.Scale.of(cohort, eligible, data.weight());
    ToDoubleBiFunction<Scores, double[]> slope =
        (scores, own) ->
            HeldOutGain.of(
                    cohort,
                    scale,
                    eligible,
                    Vectors.of(
                        cohort.length, row -> scores.means()[1][row] - scores.means()[0][row]),
                    own)
                .slope();
    double modelled = slope.applyAsDouble(fitted, data.weight());
    double moved = slope.applyAsDouble(refitted, weights) - modelled;
    // A replicate may hold nobody who is eligible.
    double tilt = gain.slope() - modelled + (Double.isNaN(moved) ? 0 : EXTRA_SPREAD * moved);
    double level = gain.levelChange(Math.signum(scale.mean()));
    double[] change =
        Vectors.of(
            present.length, i -> Double.isNaN(present[i]) ? 0 : level + tilt * scale.z(present[i]));
    // The arm with fewer rows is the less certain, and takes more of the change.
    double treated =
        Vectors.mean(Vectors.of(cohort.length, row -> data.treatment()[row]), data.weight());
    DoubleUnaryOperator inRange = mean -> data.binary() ? Vectors.clamp(mean, 0, 1) : mean;
    return new Law(
        law.share(),
        Vectors.of(
            change.length, i -> inRange.applyAsDouble(law.untreated()[i] - treated * change[i])),
        Vectors.of(
            change.length,
            i -> inRange.applyAsDouble(law.treated()[i] + (1 - treated) * change[i])));
  }
}
