package org.clusterregimes.learn.hazard;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.clusterregimes.data.Vectors;

/**
 * A cause's cases, and a base of moments at which people were at risk (Hanley and Miettinen's
 * sampling). Moments are spread evenly over the overall cumulative hazard. So a moment's odds of
 * being a case are its hazard over the overall one, times a constant, and any learner of chances
 * can learn a hazard.
 *
 * @param person each moment's position among the people
 * @param isCase 1 or 0
 * @param moments the number in the base for each unit of overall hazard, which is that constant's
 *     inverse
 */
record CaseBase(int[] person, int[] period, double[] isCase, double moments) {
  private static final double LEAST_PER_CASE = 2;
  private static final double MOST_PER_CASE = 20;

  /** The base has about a moment for each person. Here causes count from 0. */
  static CaseBase draw(Exits exits, Baseline overall, int cause, UniformRandomProvider random) {
    int[] cases = Vectors.where(exits.cause().length, i -> exits.cause()[i] == cause + 1);
    double density =
        Vectors.clamp((double) exits.cause().length / cases.length, LEAST_PER_CASE, MOST_PER_CASE);
    IntStream.Builder person = IntStream.builder();
    IntStream.Builder period = IntStream.builder();
    for (int i : cases) {
      person.add(i);
      period.add(
          (int) Arrays.stream(overall.periodEnds()).filter(end -> end < exits.reach()[i]).count());
    }
    double[] plain = overall.plainRisks();
    double drawn = 0;
    for (int i = 0; i < exits.cause().length; i++) {
      int reach = exits.reach()[i];
      double exposure = overall.cumulative(cause, reach);
      if (exits.cause()[i] > 0) {
        // Those who leave at a tied time have borne only a part of its hazard.
        double jump = overall.hazard(plain, 0, reach - 1, reach);
        double borne = jump > 1e-6 ? 1 / jump - 1 / Math.expm1(jump) : 0.5;
        exposure -= (1 - borne) * (exposure - overall.cumulative(cause, reach - 1));
      }
      int own = 0;
      for (double at = random.nextDouble() / density; at < exposure; at += 1 / density) {
        while (at >= overall.cumulative(cause, overall.periodEnds()[own])) {
          own++;
        }
        person.add(i);
        period.add(own);
        drawn += exits.weight()[i];
      }
    }
    int[] people = person.build().toArray();
    return new CaseBase(
        people,
        period.build().toArray(),
        Vectors.of(people.length, k -> k < cases.length ? 1 : 0),
        drawn / Vectors.sum(Vectors.pick(exits.weight(), cases)));
  }
}
