package org.clusterregimes.learn.linear;

import java.util.function.Function;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.regression.Samples;
import org.clusterregimes.run.Workers;
import org.clusterregimes.run.progress.Progress;

/**
 * Newton's method for one linear, logistic or Cox fit.
 *
 * <p>The logistic Hessian changes by at most a factor exp(d) when no predictor moves by more than
 * d. So short steps need no line search and may reuse the last Hessian, which is the costly part.
 * Under separation the steps stay long while the gain vanishes, which is how it is detected.
 */
public final class Newton {
  /** A full Newton step that moves no predictor further than this always lowers the loss. */
  public static final double SAFE_LENGTH = 1.5;

  private static final int MAX_STEPS = 100;
  private static final double COLD_TOLERANCE = 1e-9;

  /** A warm start is a bootstrap replicate, whose own noise is thousands of times larger. */
  private static final double WARM_TOLERANCE = 1e-6;

  private static final double NEGLIGIBLE_GAIN = 1e-7;
  private static final double STALE_DRIFT = 0.3;
  private static final double LOST_PIVOT = 1e-13;

  private final Sample sample;
  private final Likelihood likelihood;
  private final boolean[] aliased;
  private final double[] coefficients;
  private final double[] predictor;
  private final double[] residual;
  private final double[] curvature;
  private final double[] change;
  private Cholesky hessian;
  private double[] lastStep;
  private final boolean startedWellPosed;
  private final double tolerance;

  Newton(
      Sample given, Function<Sample, Likelihood> likelihoodOf, boolean[] aliased, double[] start) {
    sample = Samples.subset(given, given.design().byLength(given.rows()));
    likelihood = likelihoodOf.apply(sample);
    this.aliased = aliased;
    coefficients = start.clone();
    lastStep = new double[start.length];
    tolerance = Vectors.dot(start, start) == 0 ? COLD_TOLERANCE : WARM_TOLERANCE;
    predictor = sample.design().linearPredictor(sample.rows(), coefficients);
    residual = new double[sample.size()];
    curvature = new double[sample.size()];
    change = new double[sample.size()];
    evaluate();
    double[][] gram = information();
    Cholesky strict = new Cholesky(gram, aliased, ColumnBasis.DOUBTFUL);
    startedWellPosed = strict.droppedOnly(aliased);
    hessian = startedWellPosed ? strict : new Cholesky(gram, aliased, LOST_PIVOT);
  }

  /** Whether the first Hessian shows that no further column can be aliased. */
  public boolean startedWellPosed() {
    return startedWellPosed;
  }

  public double[] coefficients() {
    return coefficients;
  }

  /** The last long step. Under separation it points where the coefficients are heading. */
  public double[] lastStep() {
    return lastStep;
  }

  /** Runs to the maximum. Returns false if there is none, because the data separate. */
  public boolean converge() {
    double leastGain = NEGLIGIBLE_GAIN * Vectors.sum(sample.weight()) / sample.size();
    double drift = 0;
    for (int count = 0; count < MAX_STEPS; count++) {
      Workers.checkCancelled();
      Progress.advance(0.15);
      double[] gradient = sample.design().transposeTimes(sample.rows(), residual);
      double[] step = hessian.solve(gradient);
      double length = take(step);
      lastStep = length > STALE_DRIFT ? step : lastStep;
      if (likelihood.isQuadratic()) {
        // The second step only removes the rounding error of the first.
        if (count == 1) {
          return true;
        }
        evaluate();
        continue;
      }
      drift += length;
      if (drift * length < tolerance) {
        return hessian.droppedOnly(aliased);
      }
      if (length > STALE_DRIFT && Vectors.dot(gradient, step) < leastGain) {
        return false;
      }
      evaluate();
      if (drift > STALE_DRIFT) {
        hessian = new Cholesky(information(), aliased, LOST_PIVOT);
        drift = 0;
      }
    }
    return false;
  }

  /** Moves along the step, and returns the largest change that the whole step would make. */
  private double take(double[] step) {
    sample.design().times(sample.rows(), step, change);
    double length = 0;
    for (double value : change) {
      length = Math.abs(value) > length ? Math.abs(value) : length;
    }
    double fraction = 1;
    if (!likelihood.isQuadratic() && length > SAFE_LENGTH) {
      double loss = lossAfter(0);
      while (fraction * length > SAFE_LENGTH && !(lossAfter(fraction) <= loss)) {
        fraction /= 2;
      }
    }
    Vectors.addScaled(coefficients, fraction, step);
    Vectors.addScaled(predictor, fraction, change);
    return length;
  }

  private double lossAfter(double fraction) {
    return likelihood.loss(Vectors.of(change.length, i -> predictor[i] + fraction * change[i]));
  }

  private void evaluate() {
    likelihood.evaluate(predictor, residual, curvature);
  }

  private double[][] information() {
    double[][] gram = sample.design().gram(sample.rows(), curvature);
    likelihood.couple(gram);
    return gram;
  }
}
