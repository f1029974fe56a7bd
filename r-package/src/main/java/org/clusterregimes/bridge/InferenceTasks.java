package org.clusterregimes.bridge;

import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.clusterregimes.estimate.Inference;
import org.clusterregimes.estimate.LeastCapacity;
import org.clusterregimes.estimate.variance.MeanOverOrders;
import org.clusterregimes.estimate.variance.RiskLimits;

/** Intervals from the estimates, covariance and replicates that a fit stores. */
final class InferenceTasks {
  private InferenceTasks() {}

  static Bundle intervals(Request request) {
    RiskLimits limits = limits(request.input());
    double level = request.input().number("level");
    return new Bundle()
        .putIntervals(
            request.input().flag("simultaneous")
                ? limits.simultaneous(level, request.seed())
                : limits.pointwise(level))
        .putAll("vcov", List.of(limits.inference().covariance()));
  }

  static Bundle leastCapacity(Request request) {
    Bundle input = request.input();
    LeastCapacity least =
        limits(input)
            .leastCapacity(
                input.number("target"),
                input.flag("maximize"),
                input.number("level"),
                request.seed());
    return new Bundle().putPositions("positions", least.estimate(), least.low(), least.high());
  }

  /** R sends sizes only for values of a binary outcome, and never for differences. */
  private static RiskLimits limits(Bundle input) {
    return new RiskLimits(inference(input), input.numbersOrNone("risk_size"));
  }

  private static Inference inference(Bundle input) {
    double[] estimates = input.numbers("estimate");
    double degreesOfFreedom = input.number("df");
    UnaryOperator<Inference> asked =
        all ->
            input.has("plus")
                ? all.contrasts(input.positions("plus"), input.positions("minus"))
                : all;
    Function<String, Inference> resampled =
        name ->
            asked.apply(
                Inference.bootstrap(
                    estimates, input.pieces(name, estimates.length), degreesOfFreedom));
    Function<String, Inference> wald =
        name ->
            asked.apply(
                Inference.wald(estimates, input.pieces(name, estimates.length), degreesOfFreedom));
    if (input.has("by_order")) {
      return MeanOverOrders.of(wald.apply("one_order"), resampled.apply("by_order"));
    }
    return input.has("replicates") ? resampled.apply("replicates") : wald.apply("vcov");
  }
}
