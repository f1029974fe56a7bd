package org.clusterregimes.bridge;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.ModelFormat;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.learn.crossfit.CrossFitter;
import org.clusterregimes.learn.load.Loads;
import org.clusterregimes.regime.Computation;
import org.clusterregimes.supply.Scarcity;
import org.clusterregimes.supply.ward.RoundCurves;
import org.clusterregimes.supply.ward.Usage;
import org.clusterregimes.supply.ward.Ward;
import org.jspecify.annotations.Nullable;

/** Reads a budget or a ward, and writes what it adds to a result. */
final class ScarcityInput {
  private ScarcityInput() {}

  /** Null if each person takes one unit. A known law has no cohort. */
  static @Nullable Scarcity read(Request request, @Nullable Cohort cohort) {
    Bundle input = request.input();
    if (!input.has("supply")) {
      return null;
    }
    Ward ward =
        input.text("supply").equals("beds")
            ? new Ward(
                input.numbersOrNone("arrivals"),
                new RoundCurves(input.integer("supply.cluster_size")))
            : null;
    return new Scarcity(
        IntStream.rangeClosed(1, input.treatments())
            .mapToObj(arm -> loads(request, cohort, ward, arm))
            .toList(),
        ward);
  }

  private static Loads loads(
      Request request, @Nullable Cohort cohort, @Nullable Ward ward, int arm) {
    Bundle input = request.input();
    String name = input.treatments() == 1 ? "load" : "load" + arm;
    double[] amounts = ward == null ? input.numbers(name) : ward.held(input.numbers(name));
    if (cohort == null || !input.has(name + ".design")) {
      return Loads.known(amounts);
    }
    Regression regression =
        Regression.of(input.design(name + ".design"), StudyReader.learner(request, name));
    return Loads.modelled(
        amounts, arm, regression, CrossFitter.everyone(cohort, cohort.weight(), request.seed()));
  }

  static void writeModel(@Nullable Scarcity scarcity, Bundle result) {
    Loads.Fitted fitted = scarcity == null ? null : scarcity.loads().get(0).fitted();
    if (fitted != null) {
      result.put("load.model", ModelFormat.encode(fitted.model()));
    }
  }

  /** Says how each value was computed, with any simulation of a ward. */
  static Bundle write(List<Usage> usages, List<Computation> ways, Bundle result) {
    IntPredicate simulated = j -> !Double.isNaN(usages.get(j).error());
    return result
        .putComputations(
            IntStream.range(0, ways.size())
                .mapToObj(
                    j ->
                        simulated.test(j) && !ways.get(j).isSampled()
                            ? Computation.MONTE_CARLO
                            : ways.get(j))
                .toList(),
            Vectors.of(ways.size(), j -> simulated.test(j) ? usages.get(j).error() : 0))
        .put("occupancy", usages.stream().mapToDouble(Usage::occupancy).toArray())
        .put("turned_away", usages.stream().mapToDouble(Usage::turnedAway).toArray())
        .put(
            "timeline.lengths",
            usages.stream().mapToDouble(usage -> usage.timeline().length).toArray())
        .putAll("timeline", usages.stream().map(Usage::timeline).toList())
        .putAll("cut_offs", usages.stream().map(Usage::cutOffs).toList());
  }
}
