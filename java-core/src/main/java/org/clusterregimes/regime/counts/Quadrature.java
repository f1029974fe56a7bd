package org.clusterregimes.regime.counts;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.special.Gamma;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Workers;

/**
 * Gauss-Legendre nodes for a multinomial probability in a cluster of n whose cell chances are
 * linear in u. That is a polynomial of degree n - 1, so ceiling(n / 2) nodes are exact. Its j-th
 * derivative is at most (2n)^j times its bound, so a short interval needs far fewer: we take the
 * fewest whose error bound is below the tolerance.
 */
public final class Quadrature {
  private static final double TOLERANCE = 1e-14;
  private static final int MAX_NODES = 32;

  /**
   * A rule never changes, so threads may share it. A factory has an unlocked cache, so each gets
   * its own.
   */
  private static final Map<Integer, GaussIntegrator> RULES = new ConcurrentHashMap<>();

  /** Element m - 1 is the largest n times width that m nodes can cover. */
  private static final double[] REACH = Vectors.of(MAX_NODES, index -> reach(index + 1));

  private final int clusterSize;

  /** Receives one node and its weight. */
  public interface Visitor {
    void accept(double node, double weight);
  }

  public Quadrature(int clusterSize) {
    this.clusterSize = clusterSize;
  }

  private static double reach(int nodes) {
    double logErrorConstant =
        4 * Gamma.logGamma(nodes + 1) - 3 * Gamma.logGamma(2 * nodes + 1) - Math.log(2 * nodes + 1);
    return Math.exp((Math.log(TOLERANCE) - logErrorConstant) / (2 * nodes)) / 2;
  }

  public void visit(double from, double to, Visitor visitor) {
    if (to <= from) {
      return;
    }
    int exact = (clusterSize + 1) / 2;
    double span = clusterSize * (to - from);
    int panels = exact <= MAX_NODES ? 1 : (int) Math.ceil(span / REACH[MAX_NODES - 1]);
    int nodes = 1;
    while (nodes < Math.min(exact, MAX_NODES) && REACH[nodes - 1] < span / panels) {
      nodes++;
    }
    GaussIntegrator rule =
        RULES.computeIfAbsent(nodes, count -> new GaussIntegratorFactory().legendre(count));
    double half = (to - from) / panels / 2;
    for (int panel = 0; panel < panels; panel++) {
      Workers.checkCancelled();
      for (int i = 0; i < nodes; i++) {
        visitor.accept(from + half * (2 * panel + 1 + rule.getPoint(i)), half * rule.getWeight(i));
      }
    }
  }
}
