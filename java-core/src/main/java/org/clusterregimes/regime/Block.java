package org.clusterregimes.regime;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Workers;

/**
 * People among whom a fair lottery picks exactly {@code treated}.
 *
 * @param members positions in a cluster, or kinds of people
 * @param sizes how many people each member stands for
 */
public record Block(int[] members, int[] sizes, int treated) {
  static Block of(int[] positions, int treated) {
    int[] ones = new int[positions.length];
    Arrays.fill(ones, 1);
    return new Block(positions, ones, treated);
  }

  /** Untreated people of these kinds, counted by kind. */
  public static Block counting(int[] kinds) {
    return of(Vectors.range(kinds.length), 0).renamed(kinds);
  }

  public int people() {
    int people = 0;
    for (int size : sizes) {
      people += size;
    }
    return people;
  }

  /** The block with each member renamed, and those that get the same name merged. */
  Block renamed(int[] names) {
    Map<Integer, Integer> merged = new TreeMap<>();
    for (int i = 0; i < members.length; i++) {
      merged.merge(names[members[i]], sizes[i], Integer::sum);
    }
    return new Block(
        merged.keySet().stream().mapToInt(Integer::intValue).toArray(),
        merged.values().stream().mapToInt(Integer::intValue).toArray(),
        treated);
  }

  /** The distribution of some earlier events plus the block's, given each member's risks. */
  double[] addEvents(double[] earlier, double[] untreatedRisk, double[] treatedRisk) {
    int people = people();
    if (members.length > 1 && treated > 0 && treated < people) {
      return Convolution.of(earlier, mixedEvents(people, untreatedRisk, treatedRisk));
    }
    double[] events = earlier;
    int left = treated;
    for (int i = 0; i < members.length; i++) {
      int served = Math.min(left, sizes[i]);
      left -= served;
      events = Convolution.withTrials(events, served, treatedRisk[members[i]]);
      events = Convolution.withTrials(events, sizes[i] - served, untreatedRisk[members[i]]);
    }
    return events;
  }

  /** Visits people in turn: each is picked with chance (units left) / (people left). */
  private double[] mixedEvents(int people, double[] untreatedRisk, double[] treatedRisk) {
    double[][] byUnitsLeft = new double[treated + 2][people + 1];
    byUnitsLeft[treated][0] = 1;
    int seen = 0;
    for (int i = 0; i < members.length; i++) {
      double risk0 = untreatedRisk[members[i]];
      double risk1 = treatedRisk[members[i]];
      for (int copy = 0; copy < sizes[i]; copy++, seen++) {
        Workers.checkCancelled();
        double remaining = people - seen;
        for (int left = Math.max(0, treated - seen - 1);
            left <= Math.min(treated, remaining);
            left++) {
          double[] passed = byUnitsLeft[left];
          double[] picked = byUnitsLeft[left + 1];
          double pass = 1 - left / remaining;
          double pick = (left + 1) / remaining;
          for (int x = seen + 1; x >= 0; x--) {
            double without = pass * (1 - risk0) * passed[x] + pick * (1 - risk1) * picked[x];
            passed[x] =
                without + (x > 0 ? pass * risk0 * passed[x - 1] + pick * risk1 * picked[x - 1] : 0);
          }
        }
      }
    }
    return byUnitsLeft[0];
  }
}
