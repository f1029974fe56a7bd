package org.clusterregimes.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.additive.AdditiveFits;
import org.clusterregimes.learn.additive.AdditiveModel;
import org.clusterregimes.learn.ensemble.Blend;
import org.clusterregimes.learn.ensemble.InnerFolds;
import org.clusterregimes.learn.ensemble.StackWeights;
import org.clusterregimes.learn.features.Bins;
import org.clusterregimes.learn.regression.Samples;
import org.clusterregimes.learn.screening.Narrowed;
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
    return Narrowed.fit(sample, seed, narrow -> fitAll(narrow, seed));
  }

  private static Model fitAll(Sample sample, Seed seed) {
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
      IntFunction<Model> boxes =
          f ->
              AdditiveFits.boxes(
                  sample, bins, folds.training(f), Samples.subset(sample, folds.training(f)));
      Model first = boxes.apply(0);
      if (!StackWeights.isOutclassed(
          Samples.subset(sample, folds.heldOut(0)),
          first,
          candidates.stream().<Model>map(own -> own.get(0)).toList())) {
        candidates.add(
            IntStream.range(0, folds.count())
                .mapToObj(f -> f == 0 ? first : boxes.apply(f))
                .toList());
      }
    }
    double[] weights =
        StackWeights.of(sample, candidates.stream().map(folds::crossPredict).toList());
    int[] used = Vectors.where(weights.length, k -> k == 0 || weights[k] > 0);
    return new Blend(
        Vectors.pick(weights, used),
        Arrays.stream(used).mapToObj(k -> folds.average(candidates.get(k))).toList(),
        sample.family());
  }
}
