package org.clusterregimes.estimate.fit;

import java.util.List;
import java.util.Objects;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Grouping;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.diagnosis.TiedEffects;
import org.clusterregimes.estimate.law.HeldOutGain;
import org.clusterregimes.estimate.study.Analysis;
import org.clusterregimes.estimate.value.OneStep;
import org.clusterregimes.learn.crossfit.CrossFitter;
import org.clusterregimes.learn.crossfit.EffectModels;
import org.clusterregimes.learn.crossfit.HeldOut;
import org.clusterregimes.run.Seed;
import org.clusterregimes.score.Scores;

/** What the folds' rules come to: the one to deploy, and how held-out rows bear them out. */
final class LearnedRules {
  private final Analysis analysis;
  private final Cohort cohort;
  private final List<HeldOut> fits;
  private final int[] eligible;
  private final double[] effect;
  private final double[] standardised;
  private final EffectModels.Ranking deployed;
  private HeldOutGain gain = HeldOutGain.NONE;

  LearnedRules(
      Analysis analysis, EffectModels models, List<HeldOut> fits, Scores averaged, Seed seed) {
    this.analysis = analysis;
    this.fits = fits;
    cohort = analysis.cohort();
    eligible = models.eligibleOf(Vectors.range(cohort.size()));
    effect = new double[cohort.size()];
    standardised = new double[cohort.size()];
    fits.forEach(this::add);
    deployed =
        models.deploysAverage() && !analysis.firstRelease()
            ? EffectModels.average(fits.stream().flatMap(fit -> fit.rankings().stream()).toList())
            : models.ranking(
                models.fit(
                    CrossFitter.everyone(cohort, cohort.weight(), seed.child("fit")),
                    row -> effect[row],
                    averaged));
  }

  private void add(HeldOut fit) {
    double[] own = OneStep.of(fit.scores(), cohort.weight()).effect();
    Vectors.addScaled(effect, 1.0 / fits.size(), own);
    Grouping byFold = Grouping.of(eligible, fit.fold());
    for (int group = 0; group < byFold.count(); group++) {
      int[] rows = byFold.members(group);
      double[] scores = fit.rankings().get(fit.fold()[rows[0]]).effects();
      HeldOutGain.Scale scale = HeldOutGain.Scale.of(scores, eligible, cohort.weight());
      gain = gain.plus(HeldOutGain.of(scores, scale, rows, own, cohort.weight()));
      for (int row : rows) {
        standardised[row] += scale.z(scores[row]) / fits.size();
      }
    }
  }

  EffectModels.Ranking deployed() {
    return deployed;
  }

  HeldOutGain gain() {
    return gain;
  }

  boolean tiesMatter() {
    return new TiedEffects(cohort, Objects.requireNonNull(analysis.optimal()), effect, eligible)
        .matter(deployed.effects(), standardised);
  }
}
