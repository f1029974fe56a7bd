package org.clusterregimes.estimate;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Predictions;
import org.clusterregimes.learn.Role;

/** The ways to combine nuisance predictions and chances of treatment into a value. */
public enum Estimator {
  /** The mean of m0 + q (m1 - m0). */
  PLUGIN(EnumSet.of(Role.OUTCOME)),
  /** The mean of Y, weighted by q / e or (1 - q) / (1 - e), with the weights normalised. */
  IPW(EnumSet.of(Role.PROPENSITY)),
  /** The mean of phi0 + q D. */
  AIPW(EnumSet.of(Role.OUTCOME, Role.PROPENSITY)),
  /** The plug-in after a logistic fluctuation along the weights of IPW. */
  TMLE(EnumSet.of(Role.OUTCOME, Role.PROPENSITY));

  private final Set<Role> roles;

  Estimator(Set<Role> roles) {
    this.roles = Collections.unmodifiableSet(roles);
  }

  /** The models that it needs. */
  public Set<Role> roles() {
    return roles;
  }

  /** Only the doubly robust estimators have an influence function that ignores the learner. */
  public boolean hasInfluenceFunction() {
    return roles.size() == 2;
  }

  /** One value for each supply of each curve. IPW gives NaN where no row has any weight. */
  double[] values(Cohort cohort, double[] weights, Predictions predictions, List<Served> curves) {
    return switch (this) {
      case PLUGIN -> Served.mixed(curves, weights, predictions.untreated(), predictions.treated());
      case IPW -> weightedMeans(cohort, weights, predictions, curves);
      case AIPW -> Scores.of(cohort, weights, predictions).values(weights, curves);
      case TMLE -> new Targeting(cohort, weights, predictions).values(curves);
    };
  }

  private static double[] weightedMeans(
      Cohort cohort, double[] weights, Predictions predictions, List<Served> curves) {
    double[][] mass = new double[2][cohort.size()];
    double[][] total = new double[2][cohort.size()];
    for (int row = 0; row < weights.length; row++) {
      if (weights[row] > 0) {
        int arm = cohort.treatment()[row];
        mass[arm][row] = 1 / predictions.chanceOf(arm, row);
        total[arm][row] = mass[arm][row] * cohort.outcome()[row];
      }
    }
    double[] masses = Served.mixed(curves, weights, mass[0], mass[1]);
    double[] totals = Served.mixed(curves, weights, total[0], total[1]);
    return Vectors.of(masses.length, j -> masses[j] > 1e-10 ? totals[j] / masses[j] : Double.NaN);
  }
}
