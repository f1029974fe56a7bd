package org.clusterregimes.estimate;

import java.util.stream.IntStream;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.learn.EffectLearning;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Predictions;
import org.clusterregimes.learn.Training;
import org.clusterregimes.run.Seed;

/**
 * The effect model learned from all the rows: the one to apply to new people.
 *
 * @param effects its predictions for the cohort
 */
public record LearnedRule(Model model, double[] effects) {
  static LearnedRule fit(OptimalCurve optimal, Cohort cohort, Predictions predictions, Seed seed) {
    int[] everyone = IntStream.range(0, cohort.size()).toArray();
    EffectLearning learning = optimal.learning();
    Model model = learning.fit(new Training(cohort, everyone, cohort.weight(), seed), predictions);
    return new LearnedRule(model, model.predict(learning.regression().design(), everyone));
  }
}
