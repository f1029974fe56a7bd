package org.clusterregimes.learn;

import java.util.Objects;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Seed;
import org.jspecify.annotations.Nullable;

/** The people that one set of models learns from, with a weight for every row of the cohort. */
public record Training(Cohort cohort, int[] people, double[] weights, Seed seed) {
  Sample sample(Design design, int[] chosen, int[] rows, double[] target, Family family) {
    return new Sample(
        design,
        rows,
        target,
        Vectors.pick(weights, chosen),
        Vectors.pick(cohort.unit(), chosen),
        family);
  }

  /** Fits one model, starting from the earlier one if there is any. */
  Model fit(Learner learner, Sample sample, String purpose, @Nullable Model earlier) {
    if (sample.size() == 0) {
      InputException.require(
          earlier != null,
          "The rows left for training include nobody "
              + purpose
              + ". Use fewer `folds`, a larger `burn_in`, or more data.");
      return new Borrowed(Objects.requireNonNull(earlier));
    }
    Seed own = seed.child(purpose);
    return earlier == null ? learner.fit(sample, own) : learner.refit(sample, own, earlier);
  }

  /** Stands in when a bootstrap replicate has no row to learn from, and reports as much. */
  private record Borrowed(Model earlier) implements Model {
    @Override
    public double[] predict(Design design, int[] rows) {
      return earlier.predict(design, rows);
    }

    @Override
    public boolean supports(Design design, int row) {
      return false;
    }

    @Override
    public void write(ModelFormat.Writer out) {
      earlier.write(out);
    }
  }
}
