package org.clusterregimes.estimate;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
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
}
