package org.clusterregimes.learn.hazard;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Seed;
import org.junit.jupiter.api.Test;

/**
 * Against the augmented inverse-weighted outcome, summed over every time as it is usually written.
 */
class CompletionTest {
  private static final double HORIZON = 100;

  /** Two periods, with steps at whole times below the horizon. */
  private static Baseline baseline(
      int step, int causes, double total, UniformRandomProvider random) {
    int count = (int) HORIZON / step;
    double[][] jumps = new double[causes][];
    Arrays.setAll(jumps, cause -> Vectors.of(count, t -> 2 * total * random.nextDouble() / count));
    return new Baseline(Vectors.of(count, t -> t * step), jumps, count / 3, count);
  }

  private static double jump(Baseline baseline, double[] risks, int cause, double time) {
    int t = Arrays.binarySearch(baseline.times(), time);
    int period = t < baseline.periodEnds()[0] ? 0 : 1;
    return t < 0
        ? 0
        : risks[period * baseline.causes() + cause]
            * (baseline.cumulative(cause, t + 1) - baseline.cumulative(cause, t));
  }

  /** E[Y | T > after]. */
  private static double forecast(Baseline baseline, double[] risks, Horizon horizon, int after) {
    double alive = 1;
    double mean = 0;
    for (int time = after + 1; time < HORIZON; time++) {
      double own = jump(baseline, risks, 0, time);
      double other = jump(baseline, risks, 1, time);
      double leaving = -alive * Math.expm1(-own - other);
      mean +=
          leaving == 0
              ? 0
              : leaving
                  * (own * horizon.ifEvent(time, 1) + other * horizon.ifEvent(time, 2))
                  / (own + other);
      alive -= leaving;
    }
    return mean + alive * horizon.ifNoEvent();
  }

  private static void compare(int step, double tolerance) {
    UniformRandomProvider random = new Seed(step).stream();
    Baseline events = baseline(step, 2, 0.4, random);
    Baseline losses = baseline(2, 1, 0.6, random);
    for (Horizon.Measure measure : Horizon.Measure.values()) {
      Horizon horizon = new Horizon(HORIZON, measure);
      double scale = measure == Horizon.Measure.RMST ? HORIZON : 1;
      for (int person = 0; person < 200; person++) {
        double[] risks = Vectors.of(4, k -> 0.2 + 2 * random.nextDouble());
        double[] lossRisks = Vectors.of(2, k -> 0.2 + 2 * random.nextDouble());
        FollowUp followUp =
            new FollowUp(
                new double[] {4 * random.nextInt(30)}, new int[] {random.nextInt(3)}, horizon);
        double end = followUp.time()[0];
        double followed = 1;
        double expected = 0;
        for (int time = 0;
            time < HORIZON && (time < end || time == end && followUp.isLost(0));
            time++) {
          double chance = -Math.expm1(-jump(losses, lossRisks, 0, time));
          followed *= 1 - chance;
          expected +=
              forecast(events, risks, horizon, time) / followed * ((time == end ? 1 : 0) - chance);
        }
        expected += followUp.isLost(0) ? 0 : followUp.outcome(0) / followed;
        Hazards own = one(events, horizon, risks);
        Completion completion =
            Completion.of(
                followUp,
                new int[1],
                own,
                one(losses, new Horizon(HORIZON, Horizon.Measure.SURVIVAL), lossRisks),
                0);
        assertEquals(expected, completion.response()[0], tolerance * scale);
        assertEquals(
            forecast(events, risks, horizon, -1),
            own.means()[0],
            Math.min(tolerance, 1e-4) * scale);
      }
    }
  }

  private static Hazards one(Baseline baseline, Horizon horizon, double[] risks) {
    return Hazards.sharing(
        new Forecast(baseline, horizon, false),
        1,
        Arrays.stream(risks).mapToObj(risk -> new double[] {risk}).toArray(double[][]::new));
  }

  @Test
  void isExactWhileEachTimeHasItsOwnBlock() {
    compare(4, 1e-12);
  }

  /** A block's change in Q, about 0.03, is weighted as at its middle, and weights reach about 3. */
  @Test
  void staysCloseInBlocks() {
    compare(1, 0.1);
  }

  @Test
  void aHugeRiskStillGetsItsShareOfTheCauses() {
    double[][] jumps = {Vectors.filled(100_000, 1e-5), Vectors.filled(100_000, 2e-5)};
    Baseline baseline = new Baseline(Vectors.of(100_000, t -> (t + 1) / 1e5), jumps, 100_000);
    for (double risk : new double[] {30, 1e3, 1e9}) {
      assertEquals(
          1.0 / 3,
          new Forecast(baseline, new Horizon(1, Horizon.Measure.RISK), false)
              .mean(new double[] {risk, risk}),
          1e-3);
      assertEquals(
          1e-5 / -Math.expm1(-3e-5 * risk),
          new Forecast(baseline, new Horizon(1, Horizon.Measure.RMST), false)
              .mean(new double[] {risk, risk}),
          1e-7);
    }
  }
}
