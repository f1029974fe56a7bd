package org.clusterregimes.estimate;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.clusterregimes.run.Seed;

/**
 * The least capacity on a grid whose value reaches a target. Each field is a position in the grid,
 * or -1 if no capacity qualifies.
 *
 * <p>The lower limit errs only if the true answer's own interval falls short, so pointwise limits
 * suffice. The upper limit errs if any smaller capacity looks surely enough, so it uses the band.
 */
public record LeastCapacity(int estimate, int low, int high) {
  /** The curve's estimates must be in increasing order of capacity. */
  public static LeastCapacity of(
      Inference curve, double target, boolean maximize, double level, Seed seed) {
    List<Interval> pointwise = curve.pointwise(level);
    List<Interval> band = curve.simultaneous(level, seed);
    // A value that equals the target but for rounding has reached it.
    double slack = 1e-12 * Math.abs(target);
    BiFunction<List<Interval>, ToDoubleFunction<Interval>, Integer> first =
        (intervals, limit) ->
            IntStream.range(0, intervals.size())
                .filter(
                    j ->
                        (maximize ? 1 : -1) * (limit.applyAsDouble(intervals.get(j)) - target)
                            >= -slack)
                .findFirst()
                .orElse(-1);
    return new LeastCapacity(
        first.apply(pointwise, Interval::estimate),
        first.apply(pointwise, maximize ? Interval::high : Interval::low),
        first.apply(band, maximize ? Interval::low : Interval::high));
  }
}
