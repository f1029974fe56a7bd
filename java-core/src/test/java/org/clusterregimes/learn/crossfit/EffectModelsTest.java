package org.clusterregimes.learn.crossfit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Known;
import org.clusterregimes.estimate.Study;
import org.clusterregimes.estimate.Trial;
import org.clusterregimes.learn.CrossFit;
import org.clusterregimes.learn.EffectLearning;
import org.clusterregimes.learn.Glm;
import org.clusterregimes.learn.Incidents;
import org.clusterregimes.learn.Learner;
import org.clusterregimes.learn.NuisanceFit;
import org.clusterregimes.learn.Predictions;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.learn.Role;
import org.clusterregimes.learn.TableModel;
import org.clusterregimes.learn.Training;
import org.clusterregimes.run.Workers;
import org.junit.jupiter.api.Test;

class EffectModelsTest {
  private static final Known KNOWN = Known.draw(100, 1, false);

  /** What a flexible learner would make of the effect, if all that it could fit were a mean. */
  private static double learnedMean(boolean seesAllCovariates) {
    Learner mean =
        (sample, seed) ->
            new TableModel(Vectors.filled(100, Vectors.mean(sample.target(), sample.weight())));
    Design design = Design.of(new double[100][1]);
    Training everyone =
        new Training(KNOWN.cohort(), Vectors.range(100), KNOWN.cohort().weight(), Known.SEED);
    return new EffectLearning(Regression.of(design, mean), seesAllCovariates)
        .fit(everyone, new Predictions(KNOWN.m0(), KNOWN.m1(), KNOWN.e(), Known.TRIM))
        .predict(design, new int[1])[0];
  }

  @Test
  void rowsCountByTheirOverlapOnlyWhereThatKeepsTheTarget() {
    IntToDoubleFunction effect = row -> KNOWN.phi(1, row) - KNOWN.phi(0, row);
    IntToDoubleFunction overlap = row -> KNOWN.e()[row] * (1 - KNOWN.e()[row]);
    assertEquals(KNOWN.mean(effect), learnedMean(false), 1e-12);
    assertEquals(
        KNOWN.mean(row -> overlap.applyAsDouble(row) * effect.applyAsDouble(row))
            / KNOWN.mean(overlap),
        learnedMean(true),
        1e-12);
  }

  @Test
  void theReleasedPlanFitsEveryRoleOfEveryFold() {
    Study study = Trial.draw(200, 2, 1).study(new Glm(), true);
    Cohort cohort = study.cohort();
    CrossFit.Plan plan =
        CrossFit.Plan.of(cohort, study.nuisances(), study.optimal().learning(), 2, Known.SEED);
    Set<Role> roles = EnumSet.allOf(Role.class);
    CrossFit fit = plan.fit(cohort.weight(), roles, Known.SEED, Workers.of(2), null);
    int[] first = Vectors.where(200, row -> plan.fold()[row] == 0);
    Training second =
        new Training(
            cohort, Vectors.where(200, row -> plan.fold()[row] == 1), cohort.weight(), Known.SEED);
    for (NuisanceFit models :
        List.of(fit.models().get(0), new NuisanceFit(study.nuisances(), second, roles, null))) {
      Predictions own = Predictions.blank(200, 0.01);
      models.predict(first, own, new Incidents());
      for (int row : first) {
        assertEquals(
            fit.predictions().pseudoEffect(cohort, row), own.pseudoEffect(cohort, row), 1e-12);
      }
    }
  }
}
