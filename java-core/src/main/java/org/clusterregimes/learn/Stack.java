package org.clusterregimes.learn;

import java.util.ArrayList;
import java.util.List;
import org.clusterregimes.learn.additive.AdditiveFits;
import org.clusterregimes.learn.additive.AdditiveModel;
import org.clusterregimes.learn.ensemble.Blend;
import org.clusterregimes.learn.ensemble.InnerFolds;
import org.clusterregimes.learn.ensemble.StackWeights;
import org.clusterregimes.learn.features.Bins;
import org.clusterregimes.learn.trees.Boosting;
import org.clusterregimes.run.Seed;

/**
 * A cross-validated combination of an additive model, the same with products of two variables,
 * boosted trees and, for a continuous target, a few sharp boxes. The weights are not negative, sum
 * to 1 and favour a low held-out squared error.
 */
public final class Stack implements Learner {
  public Stack() {}

  @Override
  public Model fit(Sample sample, Seed seed) {
    InnerFolds folds = new InnerFolds(sample, seed);
    if (folds.count() < 2) {
      return AdditiveFits.additive(sample);
    }
    Bins bins = new Bins(sample);
    List<AdditiveModel> additive = folds.fitEach((part, f) -> AdditiveFits.additive(part));
    List<List<? extends Model>> candidates = new ArrayList<>();
    candidates.add(additive);
    candidates.add(folds.fitEach((part, f) -> AdditiveFits.withProducts(part, additive.get(f))));
    candidates.add(Boosting.fitFolds(sample, bins, folds, seed));
    if (sample.family() == Family.GAUSSIAN) {
      candidates.add(
          folds.fitEach((part, f) -> AdditiveFits.boxes(sample, bins, folds.training(f), part)));
    }
    double[] weights =
        StackWeights.of(sample, candidates.stream().map(folds::crossPredict).toList());
    return new Blend(weights, candidates.stream().map(folds::average).toList(), sample.family());
  }
}
