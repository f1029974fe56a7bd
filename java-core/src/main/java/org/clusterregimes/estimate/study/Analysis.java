package org.clusterregimes.estimate.study;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.estimate.Curve;
import org.clusterregimes.estimate.Key;
import org.clusterregimes.estimate.OptimalCurve;
import org.clusterregimes.estimate.Study;
import org.clusterregimes.learn.crossfit.Scorer;
import org.clusterregimes.regime.Computation;
import org.clusterregimes.regime.Regime;
import org.jspecify.annotations.Nullable;

/** A {@link Study} in the form that the estimators read: scores to fit, and regimes to value. */
public record Analysis(Scorer scorer, @Nullable OptimalCurve optimal, NamedCurves given) {
  public static Analysis of(Study study) {
    return new Analysis(
        Scorer.of(study.cohort(), study.nuisances()),
        study.optimal(),
        NamedCurves.numbered(study.given()));
  }

  public Cohort cohort() {
    return scorer.cohort();
  }

  /** A key for each supply of each curve. */
  public List<Key> regimeKeys() {
    Stream<Key> learned =
        optimal == null ? Stream.empty() : NamedCurves.keys(Key.OPTIMAL, optimal.supplies());
    return Stream.concat(learned, given.keys().stream()).toList();
  }

  /** A key for each estimate. */
  public List<Key> keys() {
    return Stream.concat(regimeKeys().stream(), Stream.of(Key.OBSERVED)).toList();
  }

  /** All the curves in the order of the keys, with this as the learned regime if there is one. */
  public List<Curve> curves(Function<OptimalCurve, Regime> learned) {
    List<Curve> curves = new ArrayList<>(given.curves());
    if (optimal != null) {
      curves.add(0, new Curve(learned.apply(optimal), optimal.supplies()));
    }
    return curves;
  }

  /** How the chances of treatment are computed for each regime key. A ranking has a closed form. */
  public List<Computation> computations() {
    List<Computation> ways =
        new ArrayList<>(
            Collections.nCopies(
                optimal == null ? 0 : optimal.supplies().size(), Computation.CLOSED_FORM));
    ways.addAll(Curve.each(given.curves(), Regime::computation));
    return ways;
  }
}
