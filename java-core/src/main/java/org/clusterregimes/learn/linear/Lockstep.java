package org.clusterregimes.learn.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.math3.stat.StatUtils;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.regression.Settled;

/**
 * Refits one logistic regression for many bootstrap replicates together. A replicate that loses a
 * column, or whose predictors run far, is left to {@link Newton}, which finds and reports why. Each
 * answer is the same whichever others share the batch.
 */
public final class Lockstep {
  private static final int MOST_STEPS = 20;
  private static final int CACHE_LINE = 8;

  /** In standard errors, the length of a last step. */
  private static final double SETTLED = 1e-4;

  private static final double FAR = 4;

  /** A predictor with less variance than this would have to move 18 standard errors to be far. */
  private static final double STEADY = 0.05;

  private final Sample sample;
  private final LinearModel full;
  private final double[] odds;
  private final Leverage leverage;
  private final double meanWeight;

  private record Lane(int replicate, Secant secant) {}

  private Lockstep(Sample sample, LinearModel full) {
    this.sample = sample;
    this.full = full;
    odds =
        Arrays.stream(sample.design().linearPredictor(sample.rows(), full.coefficients()))
            .map(own -> Math.exp(Math.min(own, 300)))
            .toArray();
    leverage =
        new Leverage(
            sample,
            Alias.mask(full.aliases(), full.coefficients().length),
            Vectors.of(odds.length, i -> odds[i] / (1 + odds[i]) / (1 + odds[i])));
    meanWeight = StatUtils.mean(sample.weight());
  }

  public static boolean suits(Model model) {
    return model instanceof LinearModel full
        && full.family() == Family.BINOMIAL
        && !full.isSeparated();
  }

  /**
   * For each replicate, a {@link Settled} model, or else the earlier one to start from.
   *
   * @param people where the sample's rows are in the replicates' weights
   */
  public static List<Model> refit(
      Supplier<Sample> sample, int[] people, Model earlier, List<double[]> weights) {
    List<Model> models = new ArrayList<>(Collections.nCopies(weights.size(), earlier));
    if (suits(earlier)) {
      new Lockstep(sample.get(), (LinearModel) earlier).run(people, weights, models);
    }
    return models;
  }

  /** Lays the weights out by row, and gives a lane to each replicate that has kept every column. */
  private List<Lane> start(int[] people, List<double[]> weights, double[] byRow) {
    List<Lane> open = new ArrayList<>();
    int width = weights.size();
    for (int first = 0; first < width && leverage.isWellPosed(); first += CACHE_LINE) {
      double[][] held =
          weights.subList(first, Math.min(width, first + CACHE_LINE)).toArray(double[][]::new);
      for (int i = 0; i < people.length; i++) {
        for (int k = 0; k < held.length; k++) {
          byRow[i * width + first + k] = held[k][people[i]];
        }
      }
      for (int k = 0; k < held.length; k++) {
        double[] own = held[k];
        Cholesky hessian = leverage.under(i -> own[people[i]]);
        if (hessian != null) {
          open.add(new Lane(first + k, new Secant(hessian, full.coefficients().length)));
        }
      }
    }
    return open;
  }

  private void run(int[] people, List<double[]> weights, List<Model> models) {
    int columns = full.coefficients().length;
    double[] byRow = new double[people.length * weights.size()];
    List<Lane> open = start(people, weights, byRow);
    int steps = 0;
    while (!open.isEmpty() && steps < MOST_STEPS) {
      // The lanes are laid out again whenever three quarters have finished.
      List<Lane> laid = List.copyOf(open);
      Lanes lanes = lanes(laid, byRow);
      double[][] change = new double[columns][laid.size()];
      for (; 4 * open.size() > laid.size() && steps < MOST_STEPS; steps++) {
        for (int k = 0; k < laid.size(); k++) {
          for (int j = 0; j < columns; j++) {
            change[j][k] = laid.get(k).secant.change()[j];
          }
        }
        double[][] gradient = lanes.gradient(change);
        for (int k : Vectors.where(laid.size(), own -> open.contains(laid.get(own)))) {
          if (!(lanes.farthest(k) < FAR)
              || !advance(laid.get(k), Vectors.of(columns, j -> gradient[j][k]), models)) {
            open.remove(laid.get(k));
          }
        }
      }
    }
  }

  private Lanes lanes(List<Lane> laid, double[] byRow) {
    int width = byRow.length / odds.length;
    int[] own = laid.stream().mapToInt(Lane::replicate).toArray();
    double[] weights = own.length == width ? byRow : new double[odds.length * own.length];
    boolean[] watched = new boolean[odds.length];
    for (int i = 0; i < odds.length; i++) {
      for (int k = 0; k < own.length && own.length < width; k++) {
        weights[i * own.length + k] = byRow[i * width + own[k]];
      }
      watched[i] = leverage.spread()[i] * meanWeight > STEADY;
    }
    return new Lanes(sample, odds, watched, weights);
  }

  /** False once the lane is finished. */
  private boolean advance(Lane lane, double[] gradient, List<Model> models) {
    double length = Math.sqrt(leverage.square(lane.secant.step(gradient)) / meanWeight);
    if (length < SETTLED) {
      double[] coefficients =
          Vectors.combination(
              new double[] {1, 1}, List.of(full.coefficients(), lane.secant.change()));
      models.set(
          lane.replicate,
          new Settled(
              new LinearModel(Family.BINOMIAL, coefficients, full.aliases(), new double[0])));
    }
    return length >= SETTLED;
  }
}
