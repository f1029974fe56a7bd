package org.clusterregimes.learn.regression;

import org.clusterregimes.learn.Learner;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.TableModel;
import org.clusterregimes.run.Seed;

/** Hands back its table, whatever the sample. */
public record Supplied(Model table) implements Learner {
  @Override
  public Model fit(Sample sample, Seed seed) {
    return table;
  }

  /** None, unless the learner is such a table. */
  public static double[] predictionsOf(Learner learner) {
    return learner instanceof Supplied own && own.table instanceof TableModel given
        ? given.predictions()
        : new double[0];
  }
}
