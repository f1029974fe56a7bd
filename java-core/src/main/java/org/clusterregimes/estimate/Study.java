package org.clusterregimes.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.learn.Nuisances;
import org.clusterregimes.regime.Regime;
import org.jspecify.annotations.Nullable;

/**
 * The data and the questions. Results list one value for each supply of each curve: first the
 * optimal curve, if any, then the given ones. The mean observed outcome comes last.
 */
public record Study(
    Cohort cohort, Nuisances nuisances, @Nullable OptimalCurve optimal, List<Curve> given) {

  /** All the curves, with this as the learned regime if there is one. */
  List<Curve> curves(Function<OptimalCurve, Regime> learned) {
    List<Curve> curves = new ArrayList<>(given);
    if (optimal != null) {
      curves.add(0, new Curve(learned.apply(optimal), optimal.supplies()));
    }
    return curves;
  }
}
