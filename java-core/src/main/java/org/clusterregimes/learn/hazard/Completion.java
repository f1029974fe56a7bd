package org.clusterregimes.learn.hazard;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.clusterregimes.run.Workers;

/**
 * Y*, which stands in for a censored outcome. With G the chance of still being followed,
 *
 * <pre>Y* = Q(0) + the sum, over the changes of Q that were seen, of each change / G just before it
 * </pre>
 *
 * <p>where the last change, for someone whose outcome is known, is to Y itself. This is the
 * augmented inverse-weighted outcome, summed by parts. Its mean is that of Y if either Q or G is
 * right. With G right, that holds for any step function Q, so taking the times in {@link Blocks}
 * adds no bias.
 *
 * @param response Y*
 * @param followed G just before the horizon
 * @param known 1 / G where Y is known, and 0 for the lost
 */
public record Completion(double[] response, double[] followed, double[] known) {
  /**
   * For some people, given their hazards in their own arm.
   *
   * @param floor the least that a modelled G counts as
   */
  static Completion of(
      FollowUp followUp, int[] people, Hazards events, Hazards censoring, double floor) {
    Map<List<Forecast>, IntStream.Builder> alike = new HashMap<>();
    for (int i = 0; i < people.length; i++) {
      alike
          .computeIfAbsent(
              List.of(events.forecasts()[i], censoring.forecasts()[i]), key -> IntStream.builder())
          .add(i);
    }
    Completion all =
        new Completion(
            new double[people.length], new double[people.length], new double[people.length]);
    boolean shared = events.arePlain() && censoring.arePlain();
    alike.forEach(
        (pair, members) -> {
          int[] own = members.build().toArray();
          Forecast forecast = pair.get(0);
          Baseline losses = pair.get(1).baseline();
          // One path for a whole cell can afford every time, and then gives Kaplan-Meier's answer
          // exactly.
          boolean exact =
              shared && (long) own.length * Blocks.FEW >= forecast.baseline().times().length;
          Paths paths =
              new Paths(
                  forecast,
                  exact ? Blocks.of(forecast.baseline(), 1) : forecast.few(),
                  losses,
                  censoring.arePlain() ? losses.leastPositive() : floor);
          for (int i : own) {
            Workers.checkCancelled();
            if (!shared || i == own[0]) {
              paths.follow(
                  events.risksOf(i),
                  censoring.risksOf(i),
                  shared ? Double.POSITIVE_INFINITY : followUp.time()[people[i]]);
            }
            all.response[i] = paths.response(followUp, people[i]);
            all.known[i] =
                followUp.isLost(people[i]) ? 0 : 1 / paths.chanceBefore(followUp.time()[people[i]]);
            all.followed[i] = losses.survival(censoring.risksOf(i), losses.times().length);
          }
        });
    return all;
  }

  /** Works through the people who share their two baselines. */
  private static final class Paths {
    private final Forecast forecast;
    private final Blocks blocks;
    private final Baseline losses;
    private final double floor;
    private final int[] lossesBefore;
    private final double[] sums;
    private double[] values = new double[0];
    private double[] lossRisks = new double[0];

    Paths(Forecast forecast, Blocks blocks, Baseline losses, double floor) {
      this.forecast = forecast;
      this.blocks = blocks;
      this.losses = losses;
      this.floor = floor;
      lossesBefore =
          Arrays.stream(blocks.middles())
              .mapToInt(time -> Exits.count(losses.times(), time, false))
              .toArray();
      sums = new double[blocks.count() + 1];
    }

    /** Sums the changes of Q for someone who has no event up to a time. */
    void follow(double[] eventRisks, double[] ownLossRisks, double until) {
      values = forecast.values(eventRisks, blocks);
      lossRisks = ownLossRisks;
      sums[0] = values[0];
      for (int block = 0; block < blocks.count() && blocks.middles()[block] <= until; block++) {
        sums[block + 1] =
            sums[block] + (values[block + 1] - values[block]) / chance(lossesBefore[block]);
      }
    }

    double response(FollowUp followUp, int row) {
      double time = followUp.time()[row];
      boolean event = followUp.hadEvent(row);
      int passed = Exits.count(blocks.middles(), time, !event);
      return sums[passed]
          + (event ? (followUp.outcome(row) - values[passed]) / chanceBefore(time) : 0);
    }

    double chanceBefore(double time) {
      return chance(Exits.count(losses.times(), time, false));
    }

    private double chance(int count) {
      return Math.max(floor, losses.survival(lossRisks, count));
    }
  }
}
