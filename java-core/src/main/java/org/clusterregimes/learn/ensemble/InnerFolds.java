package org.clusterregimes.learn.ensemble;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Folds;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.regression.Samples;
import org.clusterregimes.run.Seed;

/** A learner's own cross-validation of its training sample. */
public final class InnerFolds {
  private static final int FOLDS = 4;

  private final Sample sample;
  private final int[] fold;
  private final int count;

  public InnerFolds(Sample sample, Seed seed) {
    this.sample = sample;
    fold = Folds.assign(sample.unit(), row -> 0, FOLDS, seed.child("inner folds"));
    count = Vectors.max(fold) + 1;
  }

  /** Fewer than two if the sample is a single id, which cannot be split. */
  public int count() {
    return count;
  }

  /** Positions in the sample. */
  public int[] training(int f) {
    return Vectors.where(fold.length, i -> fold[i] != f);
  }

  public int[] heldOut(int f) {
    return Vectors.where(fold.length, i -> fold[i] == f);
  }

  /** One model for each fold, fitted without it. */
  public <T> List<T> fitEach(BiFunction<Sample, Integer, T> fit) {
    return IntStream.range(0, count)
        .mapToObj(f -> fit.apply(Samples.subset(sample, training(f)), f))
        .toList();
  }

  /** Each row's prediction by the model that did not see it. */
  public double[] crossPredict(List<? extends Model> models) {
    return average(models).predictTraining(sample.design(), sample.rows(), sample.unit());
  }

  /** The mean of one model for each fold. */
  public Model average(List<? extends Model> models) {
    return new FoldAverage(Blend.equally(models, sample.family()), foldOfId());
  }

  /** Each id's fold, or -1 if it is not in the sample. */
  public int[] foldOfId() {
    int[] foldOfId = new int[Vectors.max(sample.unit()) + 1];
    Arrays.fill(foldOfId, -1);
    for (int i = 0; i < fold.length; i++) {
      foldOfId[sample.unit()[i]] = fold[i];
    }
    return foldOfId;
  }
}
