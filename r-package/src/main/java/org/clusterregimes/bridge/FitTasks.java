package org.clusterregimes.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Batches;
import org.clusterregimes.estimate.Estimator;
import org.clusterregimes.estimate.Online;
import org.clusterregimes.estimate.OnlineEstimate;
import org.clusterregimes.estimate.fit.CrossFitted;
import org.clusterregimes.estimate.fit.Sequential;
import org.clusterregimes.estimate.study.Analysis;
import org.clusterregimes.estimate.variance.IdSums;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.ModelFormat;
import org.clusterregimes.regime.Computation;

/** Runs the estimators, and applies a learned rule to new people. */
final class FitTasks {
  private FitTasks() {}

  static CrossFitted fit(Request request, Analysis analysis) {

    Estimator estimator = request.input().choice("estimator", Estimator.class);
    return new CrossFitted(
        analysis, estimator, request.input().integer("folds"), request.seed(), request.workers());
  }

  static Bundle evaluate(Request request) {
    Bundle input = request.input();
    RegimeReader regimes = new RegimeReader(request);
    Analysis analysis = new StudyReader(request, regimes).analysis();
    CrossFitted evaluation = fit(request, analysis);
    Bundle result =
        regimes
            .putKeys(analysis.keys(), new Bundle())
            .put("estimate", evaluation.estimates())
            .putComputations(analysis.computations(), evaluation.monteCarloErrors())
            .put("df", analysis.cohort().degreesOfFreedom());
    var both =
        request
            .workers()
            .both(
                evaluation::report,
                () -> input.flag("influence") ? evaluation.influenceCovariance() : new double[0][]);
    ReportWriter.write(both.getKey(), analysis, result);
    result.putAll("vcov", List.of(both.getValue()));
    return result.putAll("replicates", Resampling.run(request, evaluation::replicates, result));
  }

  static Bundle online(Request request) {
    Bundle input = request.input();

    RegimeReader regimes = new RegimeReader(request);
    Analysis analysis = new StudyReader(request, regimes).analysis();
    Cohort cohort = analysis.cohort();
    List<Online.Batch> batches = new ArrayList<>();
    if (input.has("state")) {
      batches.addAll(OnlineState.decode(input.numbers("state")));
    }
    int[] batch = batches(request, cohort);
    Online.Result run =
        new Sequential(analysis, batch, request.seed()).run(batches.size() + 1, request.workers());
    batches.addAll(run.batches());
    OnlineEstimate pooled = OnlineEstimate.of(batches);
    Bundle result = regimes.putKeys(analysis.keys(), new Bundle());
    ReportWriter.write(run.report(), analysis, result);
    List<Computation> ways = analysis.computations();
    return result
        .putComputations(ways, new double[ways.size()])
        .put("estimate", pooled.estimates())
        .putAll("vcov", List.of(pooled.covariance()))
        .put("df", IdSums.degreesOfFreedom(cohort, batches))
        .put("trimmed", batches.stream().mapToInt(Online.Batch::trimmed).sum())
        .put("burn_in", Arrays.stream(batch).filter(number -> number == 0).count())
        .put("batches", batches.size())
        .put("state", OnlineState.encode(batches));
  }

  private static int[] batches(Request request, Cohort cohort) {
    Bundle input = request.input();
    if (input.has("state")) {
      // An update sends the old rows as the burn-in, and numbers the new ones after the old
      // batches.
      return input.integers("batch");
    }
    int burnIn = input.integer("burn_in");
    int count = input.integer("batches");
    return input.has("order")
        ? Batches.byArrival(cohort, input.numbers("order"), burnIn, count)
        : Batches.shuffled(cohort, burnIn, count, request.seed());
  }

  static Bundle predict(Request request) {
    Model model = ModelFormat.decode(request.input().numbers("model"));
    Design design = request.input().design("effect.design");
    return new Bundle()
        .put("effect", model.predict(design, Vectors.range(design.rows())))
        .putPositions(
            "unsupported", Vectors.where(design.rows(), row -> !model.supports(design, row)));
  }
}
