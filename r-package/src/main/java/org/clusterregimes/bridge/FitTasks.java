package org.clusterregimes.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Batches;
import org.clusterregimes.estimate.Curve;
import org.clusterregimes.estimate.Estimator;
import org.clusterregimes.estimate.Evaluation;
import org.clusterregimes.estimate.Online;
import org.clusterregimes.estimate.OnlineEstimate;
import org.clusterregimes.estimate.Study;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.ModelFormat;
import org.clusterregimes.regime.Computation;
import org.clusterregimes.regime.Regime;

/** Runs the estimators, and applies a learned rule to new people. */
final class FitTasks {
  private FitTasks() {}

  static Evaluation fit(Request request, Study study) {

    Estimator estimator = request.input().choice("estimator", Estimator.class);
    return Evaluation.of(
        study, estimator, request.input().integer("folds"), request.seed(), request.workers());
  }

  static Bundle evaluate(Request request) {
    Bundle input = request.input();
    Study study = new StudyReader(request).study();
    Evaluation evaluation = fit(request, study);
    Bundle result =
        new Bundle()
            .put("estimate", evaluation.estimates())
            .putComputations(evaluation.computations(), evaluation.monteCarloErrors())
            .put("df", study.cohort().degreesOfFreedom());
    var both =
        request
            .workers()
            .both(
                evaluation::report,
                () -> input.flag("influence") ? evaluation.influenceCovariance() : new double[0][]);
    ReportWriter.write(both.getKey(), study, result);
    result.putAll("vcov", List.of(both.getValue()));
    return result.putAll("replicates", Resampling.run(request, evaluation::replicates, result));
  }

  static Bundle online(Request request) {
    Bundle input = request.input();

    Study study = new StudyReader(request).study();
    Cohort cohort = study.cohort();
    List<Online.Batch> batches = new ArrayList<>();
    if (input.has("state")) {
      batches.addAll(OnlineState.decode(input.numbers("state")));
    }
    int[] batch = batches(request, cohort);
    Online.Result run =
        Online.run(study, batch, batches.size() + 1, request.seed(), request.workers());
    batches.addAll(run.batches());
    OnlineEstimate pooled = OnlineEstimate.of(batches);
    Bundle result = new Bundle();
    ReportWriter.write(run.report(), study, result);
    List<Computation> ways = new ArrayList<>(Curve.each(study.given(), Regime::computation));
    ways.addAll(
        0,
        Collections.nCopies(
            run.report().threshold().length - ways.size(), Computation.CLOSED_FORM));
    return result
        .putComputations(ways, new double[ways.size()])
        .put("estimate", pooled.estimates())
        .putAll("vcov", List.of(pooled.covariance()))
        .put("df", cohort.units() < cohort.size() ? pooled.units() - 1 : Double.POSITIVE_INFINITY)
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
