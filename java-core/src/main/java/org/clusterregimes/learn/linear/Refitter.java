package org.clusterregimes.learn.linear;

import java.util.function.Supplier;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.regression.BuiltInModel;
import org.clusterregimes.run.Workers;
import org.jspecify.annotations.Nullable;

/**
 * A logistic fit that is ready to be repeated under a bootstrap replicate's weights. A replicate
 * starts from this fit and its Hessian, and so needs only gradients. One that loses a column, or
 * whose predictors run far, is left to {@link Newton}, which finds and reports why. Thread-safe.
 */
public final class Refitter implements BuiltInModel {
  private static final int MOST_STEPS = 20;

  /** In standard errors, the length of a last step. */
  private static final double SETTLED = 1e-4;

  private static final double FAR = 4;

  /** A predictor with less variance than this would have to move 18 standard errors to be far. */
  private static final double STEADY = 0.05;

  private final LinearModel full;
  private final Design design;
  private final int[] people;
  private final Indicators indicators;
  private final Tile[] tiles;
  private final double[][] target;
  private final double[][] fitted;
  private final Leverage leverage;
  private final double meanWeight;
  private final int[] watched;
  private final Tile @Nullable [] everyRow;

  private Refitter(Sample sample, int[] people, LinearModel full, boolean predictsAll) {
    this.full = full;
    this.people = people;

    design = sample.design();
    indicators = new Indicators(design, people.length);
    tiles = Tile.of(design, indicators, sample.rows());
    everyRow =
        predictsAll && full.supportsEveryone()
            ? Tile.of(design, indicators, Vectors.range(design.rows()))
            : null;
    int[] positions = Vectors.range(people.length);
    double[] chance = full.predict(design, sample.rows());
    target = byTile(sample.target(), positions);
    fitted = byTile(chance, positions);
    leverage =
        new Leverage(
            sample,
            Alias.mask(full.aliases(), design.columns()),
            Vectors.of(chance.length, i -> chance[i] * (1 - chance[i])));
    double mean = Vectors.sum(sample.weight()) / sample.size();
    double[] spread = leverage.spread();
    meanWeight = mean;
    watched =
        Vectors.pick(sample.rows(), Vectors.where(spread.length, i -> spread[i] * mean > STEADY));
  }

  /**
   * The model made ready, if it is a logistic regression that converged; else itself.
   *
   * @param people where the sample's rows are in a replicate's weights
   * @param predictsAll whether a replicate's model will be asked about most of the design
   */
  public static Model of(Model model, Supplier<Sample> rows, int[] people, boolean predictsAll) {
    if (!(model instanceof LinearModel full)
        || full.family() != Family.BINOMIAL
        || full.isSeparated()) {
      return model;
    }
    Refitter ready = new Refitter(rows.get(), people, full, predictsAll);
    return ready.leverage.isWellPosed() ? ready : model;
  }

  /** The fit under the original weights. */
  public Model full() {
    return full;
  }

  @Override
  public double[] predict(Design other, int[] rows) {
    return full.predict(other, rows);
  }

  /** The fit under a replicate's weights, or null if it needs more care. */
  public @Nullable Model under(double[] weights) {
    Cholesky hessian = leverage.under(i -> weights[people[i]]);
    if (hessian == null) {
      return null;
    }
    double[][] weight = byTile(weights, people);
    Secant secant = new Secant(hessian, design.columns());
    double[] coefficients = full.coefficients().clone();
    for (int count = 0; count < MOST_STEPS; count++) {
      Workers.checkCancelled();
      double[] step = secant.step(gradient(coefficients, weight, count == 0));
      Vectors.addScaled(coefficients, 1, step);
      if (leverage.square(step) / meanWeight < SETTLED * SETTLED) {
        if (!isNear(secant.change())) {
          return null;
        }
        LinearModel own =
            new LinearModel(Family.BINOMIAL, coefficients, full.aliases(), new double[0]);
        return everyRow == null ? own : new TiledModel(own, design, indicators, everyRow);
      }
    }
    return null;
  }

  private boolean isNear(double[] change) {
    for (int row : watched) {
      if (!(Math.abs(design.dot(row, change)) < FAR)) {
        return false;
      }
    }
    return true;
  }

  private double[] gradient(double[] coefficients, double[][] weight, boolean atStart) {
    double[] gradient = new double[coefficients.length];
    double[] byPattern = indicators.times(coefficients);
    double[] sumByPattern = new double[indicators.patterns()];
    double[] work = new double[Tile.HEIGHT];
    for (int t = 0; t < tiles.length; t++) {
      if (!atStart) {
        tiles[t].predict(coefficients, byPattern, work);
        Logistic.apply(work);
      }
      residuals(target[t], atStart ? fitted[t] : work, weight[t], work);
      tiles[t].addTransposed(work, sumByPattern, gradient);
    }
    indicators.addTransposed(sumByPattern, gradient);
    return gradient;
  }

  private static void residuals(double[] target, double[] mean, double[] weight, double[] into) {
    for (int i = 0; i < into.length; i++) {
      into[i] = weight[i] * (target[i] - mean[i]);
    }
  }

  private double[][] byTile(double[] values, int[] positions) {
    double[][] cut = new double[tiles.length][Tile.HEIGHT];
    for (int i = 0; i < positions.length; i++) {
      cut[i / Tile.HEIGHT][i % Tile.HEIGHT] = values[positions[i]];
    }
    return cut;
  }
}
