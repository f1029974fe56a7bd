package org.clusterregimes.learn;

import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Seed;

/** Linear or logistic regression by maximum likelihood, with the fitted values of R's glm(). */
public final class Glm implements Learner {
  @Override
  public Model fit(Sample sample, Seed seed) {
    return fitFrom(sample, new double[sample.design().columns()]);
  }

  @Override
  public Model refit(Sample sample, Seed seed, Model earlier) {
    if (!(earlier instanceof LinearModel start)) {
      return fit(sample, seed);
    }
    boolean[] aliased = Alias.mask(start.aliases(), sample.design().columns());
    Newton newton = new Newton(sample, aliased, start.coefficients());
    if (!newton.startedWellPosed()) {
      return fitFrom(sample, start.coefficients());
    }
    boolean separated = !newton.converge();
    return new LinearModel(sample.family(), newton.coefficients(), start.aliases(), separated);
  }

  private static Model fitFrom(Sample sample, double[] guess) {
    ColumnBasis basis = new ColumnBasis(sample);
    double[] start = basis.isOriginal() ? guess.clone() : new double[guess.length];
    for (Alias alias : basis.aliases()) {
      // Zeroes the dropped coefficient, and leaves every training row's predictor as it was.
      Vectors.addScaled(start, -start[alias.column()], alias.combination());
    }
    Newton newton = new Newton(basis.sample(), Alias.mask(basis.aliases(), start.length), start);
    boolean separated = !newton.converge();
    return new LinearModel(
        sample.family(), basis.toOriginal(newton.coefficients()), basis.aliases(), separated);
  }

  @Override
  public boolean isFlexible() {
    return false;
  }
}
