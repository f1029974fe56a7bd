package org.clusterregimes.bridge;

import java.util.List;
import org.clusterregimes.estimate.Inference;
import org.clusterregimes.estimate.LeastCapacity;

/** Intervals from the estimates, covariance and replicates that a fit stores. */
final class InferenceTasks {
  private InferenceTasks() {}

  static Bundle intervals(Request request) {
    Inference inference = inference(request.input());
    double level = request.input().number("level");
    return new Bundle()
        .putIntervals(
            request.input().flag("simultaneous")
                ? inference.simultaneous(level, request.seed())
                : inference.pointwise(level))
        .putAll("vcov", List.of(inference.covariance()));
  }

  static Bundle leastCapacity(Request request) {
    Bundle input = request.input();
    LeastCapacity least =
        LeastCapacity.of(
            inference(input),
            input.number("target"),
            input.flag("maximize"),
            input.number("level"),
            request.seed());
    return new Bundle().putPositions("positions", least.estimate(), least.low(), least.high());
  }

  private static Inference inference(Bundle input) {
    double[] estimates = input.numbers("estimate");
    double degreesOfFreedom = input.number("df");
    Inference all =
        input.has("replicates")
            ? Inference.bootstrap(
                estimates, input.pieces("replicates", estimates.length), degreesOfFreedom)
            : Inference.wald(estimates, input.pieces("vcov", estimates.length), degreesOfFreedom);
    return input.has("plus")
        ? all.contrasts(input.positions("plus"), input.positions("minus"))
        : all;
  }
}
