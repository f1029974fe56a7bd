package org.clusterregimes.learn;

import org.clusterregimes.learn.linear.LinearFits;
import org.clusterregimes.learn.linear.LinearModel;
import org.clusterregimes.learn.linear.RowLikelihood;
import org.clusterregimes.run.Seed;

/** Linear or logistic regression by maximum likelihood, with the fitted values of R's glm(). */
public final class Glm implements Learner {
  private static final LinearFits FITS = new LinearFits(RowLikelihood::new);

  public Glm() {}

  @Override
  public Model fit(Sample sample, Seed seed) {
    return FITS.fit(sample, null);
  }

  @Override
  public Model refit(Sample sample, Seed seed, Model earlier) {
    return FITS.fit(sample, earlier instanceof LinearModel start ? start : null);
  }

  @Override
  public boolean isFlexible() {
    return false;
  }
}
