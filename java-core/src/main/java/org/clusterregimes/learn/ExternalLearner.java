package org.clusterregimes.learn;

import java.util.function.BiFunction;
import org.clusterregimes.learn.ensemble.InnerFolds;
import org.clusterregimes.run.Seed;

/** A learner that runs elsewhere, such as an R function, and predicts every row of the design. */
public record ExternalLearner(BiFunction<Sample, Seed, double[]> predictAll) implements Learner {
  @Override
  public Model fit(Sample sample, Seed seed) {
    return new TableModel(predictAll.apply(sample, seed));
  }

  /** Nothing is known of the learner, so assume that it memorises, as a random forest does. */
  @Override
  public Learner forTrainingPredictions() {
    return (sample, seed) -> {
      InnerFolds folds = new InnerFolds(sample, seed);
      return folds.count() < 2
          ? fit(sample, seed)
          : folds.average(folds.fitEach((part, f) -> fit(part, seed.child(f))));
    };
  }
}
