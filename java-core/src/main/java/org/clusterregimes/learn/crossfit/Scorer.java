package org.clusterregimes.learn.crossfit;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.learn.Nuisances;
import org.clusterregimes.learn.Role;
import org.clusterregimes.score.Scores;

/** What must be fitted to give a cohort its scores: a {@link Nuisance} for each role. */
public record Scorer(Cohort cohort, int arms, Map<Role, Nuisance> nuisances, double trim) {
  /** For one treatment, and an outcome that is seen in everyone. */
  public static Scorer of(Cohort cohort, Nuisances nuisances) {
    Map<Role, Nuisance> byRole = new EnumMap<>(Role.class);
    byRole.put(Role.OUTCOME, new OutcomeMeans(List.of(nuisances.untreated(), nuisances.treated())));
    byRole.put(Role.PROPENSITY, new Propensity(nuisances.propensity()));
    return new Scorer(cohort, Scores.TWO_ARMS, byRole, nuisances.trim());
  }

  public Nuisance nuisance(Role role) {
    return Objects.requireNonNull(nuisances.get(role), "No model has this role.");
  }

  public Scores blank() {
    return Scores.blank(cohort, arms, trim);
  }

  /** As {@link Nuisance#forTrainingPredictions}. */
  public Scorer forTrainingPredictions() {
    Map<Role, Nuisance> changed = new EnumMap<>(nuisances);
    changed.replaceAll((role, nuisance) -> nuisance.forTrainingPredictions());
    return new Scorer(cohort, arms, changed, trim);
  }
}
