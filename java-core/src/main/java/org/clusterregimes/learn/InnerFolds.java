package org.clusterregimes.learn;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Seed;

/** A learner's own cross-validation of its training sample. */
final class InnerFolds {
  private static final int FOLDS = 4;

  private final Sample sample;
  private final int[] fold;
  private final int count;

  InnerFolds(Sample sample, Seed seed) {
    this.sample = sample;
    fold = Folds.assign(sample.unit(), row -> 0, FOLDS, seed.child("inner folds"));
    count = Vectors.max(fold) + 1;
  }

  /** Fewer than two if the sample is a single unit, which cannot be split. */
  int count() {
    return count;
  }

  /** Positions in the sample. */
  int[] training(int f) {
    return Vectors.where(fold.length, i -> fold[i] != f);
  }

  int[] heldOut(int f) {
    return Vectors.where(fold.length, i -> fold[i] == f);
  }

  /** One model for each fold, fitted without it. */
  <T> List<T> fitEach(BiFunction<Sample, Integer, T> fit) {
    return IntStream.range(0, count)
        .mapToObj(f -> fit.apply(sample.subset(training(f)), f))
        .toList();
  }

  /** Each row's prediction by the model that did not see it. */
  double[] crossPredict(List<? extends Model> models) {
    return average(models).predictTraining(sample.design(), sample.rows(), sample.unit());
  }

  /** The mean of one model for each fold. */
  Model average(List<? extends Model> models) {
    int[] foldOfUnit = new int[Vectors.max(sample.unit()) + 1];
    Arrays.fill(foldOfUnit, -1);
    for (int i = 0; i < fold.length; i++) {
      foldOfUnit[sample.unit()[i]] = fold[i];
    }
    return new FoldAverage(Blend.equally(models, sample.family()), foldOfUnit);
  }
}
