package org.clusterregimes.learn.additive;

import java.util.Arrays;
import java.util.List;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.linear.Cholesky;
import org.clusterregimes.learn.linear.Newton;
import org.clusterregimes.learn.regression.Link;
import org.clusterregimes.learn.regression.Samples;

/**
 * Penalised iteratively reweighted least squares, with each group's penalty chosen by approximate
 * restricted maximum likelihood. The fixed point is the usual one for variance components: a
 * group's variance is its sum of squared weights over its effective degrees of freedom. A pass over
 * the rows is costly, so several such updates follow each.
 */
final class PenalisedFit {
  private static final int MAX_PASSES = 25;
  private static final int LOGISTIC_UPDATES = 3;
  private static final int LINEAR_UPDATES = 15;
  private static final double SETTLED = 0.02;

  /** Keeps a variance just above zero, so a faint trend still orders people. */
  private static final double PRIOR_DEGREES = 0.01;

  private static final double START_PENALTY = 10;

  private final Sample sample;
  private final Design basis;
  private final int[] rows;
  private final double[] weight;
  private final Prior prior;
  private final double[] penalty;
  private double[] parameters;

  private PenalisedFit(Sample sample, Design basis, List<Term> terms) {
    this.sample = sample;
    this.basis = basis;
    rows = Vectors.range(sample.size());
    weight = Samples.relativeWeight(sample);
    prior = Prior.of(terms, basis.transposeTimes(rows, weight));
    // The intercept's slight penalty keeps it finite when no row has an event.
    penalty = Vectors.of(prior.parameters(), j -> j == 0 ? 1e-6 : START_PENALTY);
    parameters = new double[penalty.length];
  }

  /** The coefficients of the basis, whose rows are the sample's in order. */
  static double[] coefficients(Sample sample, Design basis, List<Term> terms) {
    return new PenalisedFit(sample, basis, terms).run();
  }

  private double[] run() {
    Link link = Link.of(sample.family());
    double centre = link.predictor(Samples.meanTarget(sample));
    double[] predictor = Vectors.filled(rows.length, centre);
    double[] residual = new double[rows.length];
    double[] curvature = new double[rows.length];
    for (int pass = 0; pass < MAX_PASSES; pass++) {
      double squares = 0;
      for (int i = 0; i < rows.length; i++) {
        double mean = link.mean(predictor[i]);
        curvature[i] = weight[i] * link.variance(mean);
        residual[i] = weight[i] * (sample.target()[i] - mean);
        squares += residual[i] * (sample.target()[i] - mean);
        residual[i] += curvature[i] * (predictor[i] - centre);
      }
      double[] proposal =
          solve(
              prior.toParameters(basis.gram(rows, curvature)),
              prior.toParameters(basis.transposeTimes(rows, residual)),
              squares);
      if (link == Link.IDENTITY) {
        parameters = proposal;
        break;
      }
      if (moveTowards(proposal, predictor) < SETTLED) {
        break;
      }
    }
    double[] coefficients = prior.toColumns(parameters);
    coefficients[0] += centre;
    return coefficients;
  }

  /** Takes a step that is short where it could overshoot, and returns its root mean square. */
  private double moveTowards(double[] proposal, double[] predictor) {
    double[] step = Vectors.of(proposal.length, j -> proposal[j] - parameters[j]);
    double[] change = basis.times(rows, prior.toColumns(step));
    double length = Math.sqrt(Vectors.dot(change, change) / change.length);
    double fraction = 1;
    if (Arrays.stream(change).anyMatch(value -> Math.abs(value) > Newton.SAFE_LENGTH)) {
      double before = objective(0, step, predictor, change);
      while (fraction > 1e-3 && !(objective(fraction, step, predictor, change) <= before)) {
        fraction /= 2;
      }
    }
    Vectors.addScaled(parameters, fraction, step);
    Vectors.addScaled(predictor, fraction, change);
    return length;
  }

  private double objective(double fraction, double[] step, double[] predictor, double[] change) {
    double total = 0;
    for (int i = 0; i < rows.length; i++) {
      total +=
          weight[i]
              * Link.of(sample.family())
                  .loss(sample.target()[i], predictor[i] + fraction * change[i]);
    }
    for (int j = 0; j < step.length; j++) {
      double parameter = parameters[j] + fraction * step[j];
      total += penalty[j] * parameter * parameter / 2;
    }
    return total;
  }

  private double[] solve(double[][] gram, double[] right, double squares) {
    boolean linear = sample.family() == Family.GAUSSIAN;
    double[] diagonal = Vectors.of(gram.length, j -> gram[j][j]);
    for (int update = 0; ; update++) {
      for (int j = 0; j < gram.length; j++) {
        gram[j][j] = diagonal[j] + penalty[j];
      }
      Cholesky factor = new Cholesky(gram, new boolean[gram.length], 1e-14);
      double[] solution = factor.solve(right);
      if (update == (linear ? LINEAR_UPDATES : LOGISTIC_UPDATES) || squares == 0) {
        return solution;
      }
      double[] inverse = factor.inverseDiagonal();
      double[] degrees = Vectors.of(gram.length, j -> Math.max(0, 1 - penalty[j] * inverse[j]));
      double dispersion = 1;
      if (linear) {
        double shrinkage = Vectors.dot(penalty, Vectors.of(gram.length, j -> square(solution[j])));
        double left = Math.max(squares - Vectors.dot(solution, right) - shrinkage, 1e-9 * squares);
        dispersion = left / Math.max(1, rows.length - Vectors.sum(degrees));
      }
      updatePenalties(solution, degrees, dispersion, diagonal[0]);
    }
  }

  private void updatePenalties(
      double[] solution, double[] degrees, double dispersion, double information) {
    int first = 1;
    for (int end : prior.groupEnds()) {
      double used = PRIOR_DEGREES;
      double squares = PRIOR_DEGREES / Math.max(1, information);
      for (int j = first; j < end; j++) {
        used += degrees[j];
        squares += square(solution[j]) / dispersion;
      }
      // Separated data would otherwise drive a logistic penalty to nothing.
      double least = sample.family() == Family.GAUSSIAN ? 1e-8 : 0.01;
      Arrays.fill(penalty, first, end, Math.max(least, used / squares));
      first = end;
    }
  }

  private static double square(double value) {
    return value * value;
  }
}
