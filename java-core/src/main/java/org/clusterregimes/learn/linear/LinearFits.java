package org.clusterregimes.learn.linear;

import java.util.List;
import java.util.function.Function;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Sample;
import org.jspecify.annotations.Nullable;

/** Maximum likelihood over the columns that glm() would keep. */
public record LinearFits(Function<Sample, Likelihood> likelihood) {
  /** The first Hessian usually shows that no further column is aliased, at no extra cost. */
  public LinearModel fit(Sample sample, @Nullable LinearModel earlier) {
    double[] start =
        earlier == null ? new double[sample.design().columns()] : earlier.coefficients();
    List<Alias> aliases = earlier == null ? List.of() : earlier.aliases();
    Newton newton = new Newton(sample, likelihood, Alias.mask(aliases, start.length), start);
    if (!newton.startedWellPosed()) {
      return fitWithCare(sample, start);
    }
    double[] runaway = newton.converge() ? new double[0] : newton.lastStep();
    return new LinearModel(sample.family(), newton.coefficients(), aliases, runaway);
  }

  private LinearModel fitWithCare(Sample sample, double[] guess) {
    ColumnBasis basis = new ColumnBasis(sample);
    double[] start = basis.isOriginal() ? guess.clone() : new double[guess.length];
    for (Alias alias : basis.aliases()) {
      // Zeroes the dropped coefficient, and leaves every training row's predictor as it was.
      Vectors.addScaled(start, -start[alias.column()], alias.combination());
    }
    Newton newton =
        new Newton(basis.sample(), likelihood, Alias.mask(basis.aliases(), start.length), start);
    double[] runaway = newton.converge() ? new double[0] : basis.toOriginal(newton.lastStep());
    return new LinearModel(
        sample.family(), basis.toOriginal(newton.coefficients()), basis.aliases(), runaway);
  }
}
