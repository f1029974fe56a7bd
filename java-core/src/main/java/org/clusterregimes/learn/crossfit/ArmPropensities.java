package org.clusterregimes.learn.crossfit;

import java.util.List;
import java.util.stream.IntStream;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Glm;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.learn.Training;
import org.clusterregimes.learn.linear.Multinomial;
import org.clusterregimes.score.Scores;
import org.jspecify.annotations.Nullable;

/**
 * The chances of three arms or more, which sum to 1. {@link Glm} is a multinomial logit. Any other
 * learner fits each arm against the rest, and its answers are divided by their sum.
 */
record ArmPropensities(List<Regression> byArm) implements Nuisance {
  @Override
  public Regression regression(int arm) {
    return byArm.get(arm);
  }

  private boolean isMultinomial() {
    return regression(0).learner() instanceof Glm;
  }

  @Override
  public List<Model> fit(Training training, @Nullable List<Model> earlier) {
    IntStream arms = IntStream.range(0, byArm.size());
    if (isMultinomial()) {
      return Multinomial.fit(
          arms.mapToObj(arm -> Propensity.sample(regression(arm), training, arm)).toList(),
          earlier);
    }
    return arms.mapToObj(
            arm ->
                Propensity.fit(
                    regression(arm),
                    training,
                    arm,
                    "in arm " + arm,
                    earlier == null ? null : earlier.get(arm)))
        .toList();
  }

  @Override
  public void predict(List<Model> models, Predictor predictor, Scores into) {
    int[] people = predictor.people();
    List<double[]> each =
        IntStream.range(0, byArm.size())
            .mapToObj(arm -> predictor.predict(models.get(arm), regression(arm).design(), people))
            .toList();
    List<double[]> sizes = isMultinomial() ? Multinomial.sizes(each) : each;
    double[] total = Vectors.combination(Vectors.filled(sizes.size(), 1), sizes);
    for (int arm = 1; arm < sizes.size(); arm++) {
      double[] own = sizes.get(arm);
      Vectors.scatter(
          Vectors.of(people.length, i -> total[i] > 0 ? own[i] / total[i] : 1.0 / sizes.size()),
          people,
          into.propensities()[arm - 1]);
    }
  }

  @Override
  public Nuisance forTrainingPredictions() {
    return new ArmPropensities(byArm.stream().map(Nuisance::withoutEcho).toList());
  }
}
