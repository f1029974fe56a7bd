package org.clusterregimes.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.clusterregimes.estimate.Bootstrap;
import org.clusterregimes.estimate.CountTable;
import org.clusterregimes.estimate.Curve;
import org.clusterregimes.estimate.Interval;
import org.clusterregimes.estimate.Law;
import org.clusterregimes.estimate.PlugIn;
import org.clusterregimes.estimate.Study;
import org.clusterregimes.simulate.Wards;

/** Answers that follow from a law, whether known or fitted. */
final class LawTasks {
  private LawTasks() {}

  static Bundle exact(Request request) {
    Law law = law(request.input());
    List<Curve> curves = new RegimeReader(request).curves();
    return new Bundle()
        .put("estimate", law.values(curves))
        .put("treated", law.treatedShares(curves))
        .put("threshold", law.thresholds(curves));
  }

  static Bundle counts(Request request) {
    Bundle input = request.input();
    Bundle result = new Bundle();
    List<CountTable> tables;
    List<Bootstrap.Replicate<List<CountTable>>> replicates = List.of();
    double degreesOfFreedom = Double.POSITIVE_INFINITY;
    if (input.has("prob")) {
      tables = tables(law(input), new RegimeReader(request).curves());
    } else {
      Study study = new StudyReader(request).study();
      PlugIn plugIn = PlugIn.of(study, input.integer("folds"), request.seed(), request.workers());
      tables = tables(plugIn.law(), study.given());
      replicates = plugIn.replicates(input.integer("bootstrap"), law -> tables(law, study.given()));
      degreesOfFreedom = study.cohort().degreesOfFreedom();
      ReportWriter.write(plugIn.evaluation().report(), study, result);
    }
    ReportWriter.writeIncidents(replicates, result);
    CountTable.Tail tail = input.choice("tail", CountTable.Tail.class);
    List<Interval> intervals = new ArrayList<>();
    for (int j = 0; j < tables.size(); j++) {
      int column = j;
      List<CountTable> draws = replicates.stream().map(each -> each.value().get(column)).toList();
      intervals.addAll(
          tables.get(j).intervals(draws, tail, input.number("level"), degreesOfFreedom));
    }
    return result
        .putIntervals(intervals)
        .putAll("summary", tables.stream().map(LawTasks::summary).toList());
  }

  private static double[] summary(CountTable table) {
    return new double[] {
      table.mean(), table.standardDeviation(), table.quantile(0.05), table.quantile(0.95)
    };
  }

  private static List<CountTable> tables(Law law, List<Curve> curves) {
    return law.counts(curves).stream().map(CountTable::of).toList();
  }

  private static Law law(Bundle input) {
    return new Law(input.numbers("prob"), input.numbers("mu0"), input.numbers("mu1"));
  }

  static Bundle simulate(Request request) {
    Bundle input = request.input();
    Wards wards =
        Wards.draw(
            input.integer("wards"),
            input.integer("ward_size"),
            input.integers("beds"),
            input.number("shock"),
            request.seed());
    Function<ToDoubleFunction<Wards.Kind>, double[]> ofKinds =
        field -> Wards.KINDS.stream().mapToDouble(field).toArray();
    Function<int[], double[]> numbers = values -> Arrays.stream(values).asDoubleStream().toArray();
    return new Bundle()
        .putPositions("ward", wards.ward())
        .putPositions("kind", wards.kind())
        .put("beds", numbers.apply(wards.beds()))
        .put("icu", numbers.apply(wards.treated()))
        .put("survived", numbers.apply(wards.survived()))
        .put("age", ofKinds.apply(Wards.Kind::age))
        .put("sofa", ofKinds.apply(Wards.Kind::sofa))
        .put("sepsis", ofKinds.apply(Wards.Kind::sepsis))
        .put("prob", ofKinds.apply(Wards.Kind::share))
        .put("mu0", ofKinds.apply(kind -> kind.survival(0)))
        .put("mu1", ofKinds.apply(kind -> kind.survival(1)));
  }
}
