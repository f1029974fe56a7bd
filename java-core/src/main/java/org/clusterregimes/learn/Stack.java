package org.clusterregimes.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Seed;

/**
 * A cross-validated combination of an additive model, the same with products of two variables,
 * boosted trees and, for a continuous target, a few sharp boxes. The weights are not negative, sum
 * to 1 and favour a low held-out squared error.
 */
public final class Stack implements Learner {
  private static final int GRID = 10;
  private static final int PAIRS_FOR_BOXES = 2;

  @Override
  public Model fit(Sample sample, Seed seed) {
    InnerFolds folds = new InnerFolds(sample, seed);
    if (folds.count() < 2) {
      return Gam.additive(sample);
    }
    Bins bins = new Bins(sample);
    List<AdditiveModel> additive = folds.fitEach((part, f) -> Gam.additive(part));
    List<List<? extends Model>> candidates = new ArrayList<>();
    candidates.add(additive);
    candidates.add(folds.fitEach((part, f) -> Gam.withProducts(part, additive.get(f))));
    candidates.add(Boost.fitFolds(sample, bins, folds, seed));
    if (sample.family() == Family.GAUSSIAN) {
      candidates.add(folds.fitEach((part, f) -> boxes(sample, bins, folds.training(f), part)));
    }
    double[] weights = weights(sample, candidates.stream().map(folds::crossPredict).toList());
    return new Blend(weights, candidates.stream().map(folds::average).toList(), sample.family());
  }

  private static Model boxes(Sample sample, Bins bins, int[] training, Sample part) {
    double mean = part.meanTarget();
    List<ProductTerm> pairs =
        ProductTerm.screen(bins.features(), part, Vectors.filled(part.size(), mean)).stream()
            .limit(PAIRS_FOR_BOXES)
            .toList();
    return Gam.fitTerms(part, bins.features(), BoxSearch.find(sample, bins, training, pairs));
  }

  /**
   * The mean of a grid of weights, each counted by its held-out likelihood. The single best weights
   * would chase noise where the candidates are hard to tell apart.
   */
  private static double[] weights(Sample sample, List<double[]> predictions) {
    int count = predictions.size();
    double[] weight = sample.relativeWeight();
    List<double[]> misses =
        predictions.stream()
            .map(
                own ->
                    Vectors.of(
                        own.length, i -> Math.sqrt(weight[i]) * (own[i] - sample.target()[i])))
            .toList();
    double[][] errors = new double[count][];
    Arrays.setAll(errors, j -> Vectors.of(count, k -> Vectors.dot(misses.get(j), misses.get(k))));
    List<double[]> options =
        grid(count - 1).stream()
            .map(
                steps ->
                    Vectors.of(
                        count,
                        k ->
                            (k == 0 ? GRID - Arrays.stream(steps).sum() : steps[k - 1])
                                / (double) GRID))
            .toList();
    double[] error =
        options.stream()
            .mapToDouble(
                mix -> Vectors.dot(mix, Vectors.of(count, j -> Vectors.dot(errors[j], mix))))
            .toArray();
    double least = StatUtils.min(error);
    double variance = Math.max(least / sample.size(), Double.MIN_NORMAL);
    double[] likelihood =
        Vectors.of(error.length, i -> Math.exp((least - error[i]) / (2 * variance)));
    double total = Vectors.sum(likelihood);
    return Vectors.combination(Vectors.of(error.length, i -> likelihood[i] / total), options);
  }

  /** Every list of so many whole numbers whose sum is at most the grid's size. */
  private static List<int[]> grid(int length) {
    List<int[]> lists = new ArrayList<>();
    for (int[] shorter : length == 1 ? List.of(new int[0]) : grid(length - 1)) {
      int room = GRID - Arrays.stream(shorter).sum();
      for (int last = 0; last <= room; last++) {
        int[] list = Arrays.copyOf(shorter, length);
        list[length - 1] = last;
        lists.add(list);
      }
    }
    return lists;
  }
}
