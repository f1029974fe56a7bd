package org.clusterregimes.learn.crossfit;

import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.EffectLearning;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.learn.Role;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.Training;
import org.clusterregimes.learn.regression.Samples;
import org.clusterregimes.score.Scores;

/** Learns the conditional effect by regressing D on what the rule may see. */
public final class EffectModels {
  private EffectModels() {}

  /** The effect model of the training people, given their scores. */
  public static Model fit(EffectLearning learning, Training training, Scores scores) {
    Regression regression = learning.regression();
    int[] people = training.people();
    double[] effects = Vectors.of(people.length, i -> scores.effect(1, people[i]));
    Sample sample =
        Samples.of(training, people, regression.design(), people, effects, Family.GAUSSIAN);
    if (learning.seesAllCovariates() && regression.learner().isFlexible()) {
      for (int i = 0; i < people.length; i++) {
        double propensity = Vectors.clamp(scores.propensity(1, people[i]), 0.01, 0.99);
        sample.weight()[i] *= propensity * (1 - propensity);
      }
    }
    return regression.learner().fit(sample, training.seed().child("effect"));
  }

  /** The estimated effects of these people, with any trouble recorded. */
  public static double[] predict(
      EffectLearning learning, Model model, int[] people, IncidentLog incidents) {
    Design design = learning.regression().design();
    incidents.inspect(Role.EFFECT, model, design, people, people);
    return model.predict(design, people);
  }
}
