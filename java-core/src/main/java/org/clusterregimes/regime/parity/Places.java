package org.clusterregimes.regime.parity;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.clusterregimes.data.Grouping;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Assignment;
import org.clusterregimes.regime.Priority;
import org.clusterregimes.regime.Supply;

/**
 * Each row's stretch of a queue that runs from 0 to 1. A lottery picks the person's place within
 * it.
 *
 * @param stop nobody later than this is treated
 */
public record Places(double[] low, double[] high, double stop) {
  /**
   * The quantiles of the benefit within each group. The ineligible, whose benefit is NaN, come
   * last.
   *
   * @param exhaust whether to go on past the quantile at which the groups stop gaining, on average
   */
  static Places within(int[] group, double[] benefit, double[] weights, boolean exhaust) {
    double[] low = new double[group.length];
    double[] high = new double[group.length];
    double stop = 1;
    Grouping groups = Grouping.of(Vectors.range(group.length), group);
    for (int g = 0; g < groups.count(); g++) {
      int[] rows = groups.members(g);
      int[] rank =
          Vectors.denseRanks(Vectors.of(rows.length, i -> -lastIfAbsent(benefit[rows[i]])));
      double[] edge = new double[Vectors.max(rank) + 2];
      for (int i = 0; i < rows.length; i++) {
        edge[rank[i] + 1] += weights[rows[i]];
      }
      Arrays.setAll(edge, k -> k == 0 ? 0 : edge[k - 1] + edge[k]);
      double total = edge[edge.length - 1];
      for (int i = 0; i < rows.length && total > 0; i++) {
        low[rows[i]] = edge[rank[i]] / total;
        high[rows[i]] = edge[rank[i] + 1] / total;
        stop = Double.isNaN(benefit[rows[i]]) ? Math.min(stop, low[rows[i]]) : stop;
      }
    }
    Places places = new Places(low, high, stop);
    return exhaust
        ? places
        : new Places(low, high, Math.min(stop, places.lastGain(benefit, weights)));
  }

  static double lastIfAbsent(double benefit) {
    return Double.isNaN(benefit) ? -Double.MAX_VALUE : benefit;
  }

  private double lastGain(double[] benefit, double[] weights) {
    double[] edges = edges();
    double[] own = Vectors.of(benefit.length, row -> Double.isNaN(benefit[row]) ? 0 : benefit[row]);
    double[] mean = meansBetween(edges, own, weights);
    double rounding = 1e-10 * Math.max(StatUtils.max(own), -StatUtils.min(own));
    return edges[
        IntStream.range(0, mean.length)
            .filter(k -> mean[k] <= rounding)
            .findFirst()
            .orElse(mean.length)];
  }

  private double[] edges() {
    return Vectors.distinct(
        Stream.of(low, high, new double[] {stop}).flatMapToDouble(Arrays::stream).toArray());
  }

  /** The mean value of those at each stretch between the edges. */
  private double[] meansBetween(double[] edges, double[] values, double[] weights) {
    double total = Vectors.sum(weights);
    double[] means = new double[edges.length];
    for (int row = 0; row < low.length; row++) {
      if (high[row] > low[row]) {
        double part = weights[row] / total * values[row] / (high[row] - low[row]);
        means[Arrays.binarySearch(edges, low[row])] += part;
        means[Arrays.binarySearch(edges, high[row])] -= part;
      }
    }
    Arrays.setAll(means, k -> k == 0 ? means[0] : means[k - 1] + means[k]);
    return Arrays.copyOf(means, edges.length - 1);
  }

  /** As {@link Allocation#counts}. The stretches between edges are the rank groups of one queue. */
  List<double[]> counts(
      double[] untreated, double[] treated, double[] weights, List<Supply> supplies) {
    double[] edges = edges();
    int count = edges.length - 1;
    UnaryOperator<double[]> risks =
        own ->
            Arrays.stream(meansBetween(edges, own, weights))
                .map(risk -> Vectors.clamp(risk, 0, 1))
                .toArray();
    return Priority.of(List.of(Vectors.of(count, k -> -k)), k -> edges[k] < stop)
        .among(Vectors.of(count, k -> edges[k + 1] - edges[k]))
        .counts(risks.apply(untreated), risks.apply(treated), supplies);
  }

  /** As {@link Regime#assign}. */
  List<Assignment> assign(List<int[]> clusters, int capacity) {
    return clusters.stream()
        .map(
            people ->
                new PlaceLottery(
                        new Places(Vectors.pick(low, people), Vectors.pick(high, people), stop),
                        capacity)
                    .simplest())
        .toList();
  }

  /** As {@link Regime#kinds}. */
  int[] kinds() {
    return Vectors.crossed(Vectors.denseRanks(low), Vectors.denseRanks(high));
  }
}
