package org.clusterregimes.regime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.table.ClusterTable;
import org.jspecify.annotations.Nullable;

/**
 * The clusters that a population can produce: all of them, or a sample. A cluster is the kinds of
 * its members. Its weight is a function of the kinds' shares, so that a bootstrap replicate reuses
 * the list and whatever was worked out for it.
 *
 * <p>A listed cluster has its multinomial probability. A sampled one has the first-order expansion
 * of its likelihood ratio, which cannot collapse onto a few draws as the ratio itself does.
 */
public final class Clusters {
  /** The largest cluster that is worked through person by person. */
  public static final int MAX_SIZE = 1000;

  private static final double[] LOGS = Vectors.of(MAX_SIZE + 1, Math::log);

  private final List<int[]> members;
  private final boolean given;
  private final boolean ordered;
  private final double @Nullable [] sampledFrom;
  private final Map<List<Integer>, Clusters> ranges = new ConcurrentHashMap<>();

  private Clusters(
      List<int[]> members, boolean ordered, double @Nullable [] sampledFrom, boolean given) {
    this.given = given;
    this.members = members;
    this.ordered = ordered;
    this.sampledFrom = sampledFrom;
  }

  /** Whether there are few enough clusters to list. */
  public static boolean areFew(int kinds, int size, boolean ordered) {
    double log =
        ordered
            ? size * Math.log(kinds)
            : CombinatoricsUtils.binomialCoefficientLog(size + kinds - 1, size);
    return log <= Math.log(Computation.ENUMERATION_LIMIT + 0.5);
  }

  /** Every sequence of kinds if the order matters, and otherwise every composition. */
  public static Clusters all(int kinds, int size, boolean ordered) {
    requireSize(size);
    List<int[]> all = new ArrayList<>();
    int[] cluster = new int[size];
    int last = 0;
    while (last >= 0) {
      all.add(cluster.clone());
      last = size - 1;
      while (last >= 0 && cluster[last] == kinds - 1) {
        last--;
      }
      if (last >= 0) {
        cluster[last]++;
        Arrays.fill(cluster, last + 1, size, ordered ? 0 : cluster[last]);
      }
    }
    return new Clusters(all, ordered, null, false);
  }

  /** Independent clusters, drawn with these shares. */
  public static Clusters sample(double[] shares, int size, Simulation simulation) {
    requireSize(size);
    var sampler =
        GuideTableDiscreteSampler.of(simulation.seed().child("clusters").stream(), shares);
    List<int[]> drawn =
        Stream.generate(() -> sampler.samples(size).toArray()).limit(simulation.draws()).toList();
    return new Clusters(drawn, true, shares, false);
  }

  /** Copies of one particular cluster, whose members are the kinds 0, 1 and so on. */
  public static Clusters given(int size, int copies) {
    requireSize(size);
    return new Clusters(Collections.nCopies(copies, Vectors.range(size)), true, null, true);
  }

  /** Throws for a cluster that is too large. */
  public static void requireSize(double size) {
    InputException.require(
        size <= MAX_SIZE,
        "This is worked out cluster by cluster, so it needs a finite cluster of at most "
            + MAX_SIZE
            + " people. Lower `cluster_size`.");
  }

  /** The kinds of each cluster's members. */
  public List<int[]> members() {
    return members;
  }

  public boolean isSampled() {
    return sampledFrom != null;
  }

  /** The clusters from one position up to another. Tables share a range, and so its weights. */
  public Clusters range(int from, int to) {
    return ranges.computeIfAbsent(
        List.of(from, to),
        key -> new Clusters(members.subList(from, to), ordered, sampledFrom, given));
  }

  /** Each cluster's weight in a population with these shares. They sum to 1. */
  public double[] weights(double[] shares) {
    if (given) {
      return Vectors.filled(members.size(), 1.0 / members.size());
    }
    if (sampledFrom != null) {
      double[] excess = ClusterTable.excess(shares, sampledFrom);
      double[] sums = Vectors.of(members.size(), c -> sumOver(members.get(c), excess));
      // Their mean is only the luck of the draw, and would add to every replicate's noise.
      double mean = Vectors.sum(sums) / sums.length;
      return Vectors.of(sums.length, c -> (1 + sums[c] - mean) / sums.length);
    }
    double[] logShare =
        Vectors.of(shares.length, kind -> Math.log(Math.max(ClusterTable.VANISHING, shares[kind])));
    return Vectors.of(
        members.size(),
        c -> Math.exp(logOrders(members.get(c)) + sumOver(members.get(c), logShare)));
  }

  private static double sumOver(int[] cluster, double[] byKind) {
    double sum = 0;
    for (int kind : cluster) {
      sum += byKind[kind];
    }
    return sum;
  }

  /** The log of the number of sequences that a listed cluster stands for. */
  private double logOrders(int[] cluster) {
    double log = 0;
    for (int i = 1, run = 1; i < cluster.length && !ordered; i++) {
      run = cluster[i] == cluster[i - 1] ? run + 1 : 1;
      log += LOGS[i + 1] - LOGS[run];
    }
    return log;
  }
}
