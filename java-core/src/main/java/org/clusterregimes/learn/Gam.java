package org.clusterregimes.learn;

import org.clusterregimes.learn.additive.AdditiveFits;
import org.clusterregimes.learn.screening.Narrowed;
import org.clusterregimes.run.Seed;

/**
 * An additive model: a penalised spline for each numeric column and a shrunken effect for each
 * factor, with the amount of smoothing chosen from the data.
 */
public final class Gam implements Learner {
  public Gam() {}

  @Override
  public Model fit(Sample sample, Seed seed) {
    return Narrowed.fit(sample, seed, AdditiveFits::additive);
  }
}
