package org.clusterregimes.learn;

import java.util.List;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.linear.Alias;
import org.clusterregimes.learn.linear.ColumnBasis;
import org.clusterregimes.learn.linear.LinearModel;
import org.clusterregimes.learn.linear.Newton;
import org.clusterregimes.run.Seed;

/** Linear or logistic regression by maximum likelihood, with the fitted values of R's glm(). */
public final class Glm implements Learner {
  public Glm() {}

  @Override
  public Model fit(Sample sample, Seed seed) {
    return fitFrom(sample, new double[sample.design().columns()], List.of());
  }

  @Override
  public Model refit(Sample sample, Seed seed, Model earlier) {
    return earlier instanceof LinearModel start
        ? fitFrom(sample, start.coefficients(), start.aliases())
        : fit(sample, seed);
  }

  /** The first Hessian usually shows that no further column is aliased, at no extra cost. */
  private static Model fitFrom(Sample sample, double[] start, List<Alias> aliases) {
    Newton newton = new Newton(sample, Alias.mask(aliases, start.length), start);
    if (!newton.startedWellPosed()) {
      return fitWithCare(sample, start);
    }
    double[] runaway = newton.converge() ? new double[0] : newton.lastStep();
    return new LinearModel(sample.family(), newton.coefficients(), aliases, runaway);
  }

  private static Model fitWithCare(Sample sample, double[] guess) {
    ColumnBasis basis = new ColumnBasis(sample);
    double[] start = basis.isOriginal() ? guess.clone() : new double[guess.length];
    for (Alias alias : basis.aliases()) {
      // Zeroes the dropped coefficient, and leaves every training row's predictor as it was.
      Vectors.addScaled(start, -start[alias.column()], alias.combination());
    }
    Newton newton = new Newton(basis.sample(), Alias.mask(basis.aliases(), start.length), start);
    double[] runaway = newton.converge() ? new double[0] : basis.toOriginal(newton.lastStep());
    return new LinearModel(
        sample.family(), basis.toOriginal(newton.coefficients()), basis.aliases(), runaway);
  }

  @Override
  public boolean isFlexible() {
    return false;
  }
}
