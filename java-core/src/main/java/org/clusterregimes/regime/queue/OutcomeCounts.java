package org.clusterregimes.regime.queue;

import java.util.function.DoubleUnaryOperator;
import org.clusterregimes.data.InputException;
import org.clusterregimes.regime.Convolution;
import org.clusterregimes.regime.Supply;
import org.clusterregimes.regime.counts.BinomialTerms;
import org.clusterregimes.regime.counts.Quadrature;
import org.clusterregimes.regime.curve.BetaLaw;
import org.clusterregimes.run.Workers;

/**
 * The exact distribution of the number of events in a finite cluster.
 *
 * <p>The quantile u of the last person served is Beta(k, n - k + 1). Given u, the count is the sum
 * of Binomial(k - 1, mean m1 below u), Bernoulli(m1 at u) and Binomial(n - k, mean m0 above u).
 * Within a group the integrand is a polynomial in u, which {@link Quadrature} integrates. A node
 * costs O(n), since each binomial has only O(sqrt n) terms that matter.
 */
final class OutcomeCounts {
  static final int MAX_CLUSTER_SIZE = 100_000;

  private final Queue queue;
  private final double[] untreated;
  private final double[] served;
  private final double[] untreatedBefore;
  private final double[] servedBefore;

  OutcomeCounts(Queue queue, double[] untreatedRisk, double[] treatedRisk) {
    Convolution.requireRisks(untreatedRisk, treatedRisk);
    this.queue = queue;
    untreated = queue.totals(untreatedRisk);
    served = queue.totals(treatedRisk);
    // A unit that reaches the ineligible stays unused.
    served[queue.eligibleGroups()] = untreated[queue.eligibleGroups()];
    untreatedBefore = Queue.cumulative(untreated);
    servedBefore = Queue.cumulative(served);
  }

  double[] distribution(Supply supply) {
    InputException.require(
        supply.clusterSize() <= MAX_CLUSTER_SIZE,
        "Counts need a finite cluster of at most " + MAX_CLUSTER_SIZE + " people.");
    int size = (int) supply.clusterSize();
    int capacity = (int) supply.capacity();
    if (capacity == 0 || capacity == size) {
      double risk = (capacity == 0 ? untreatedBefore : servedBefore)[served.length];
      return Convolution.binomial(size, risk);
    }
    double[] distribution = new double[size + 1];
    BetaLaw lastServed = new BetaLaw(capacity, size - capacity + 1);
    DoubleUnaryOperator density = lastServed.density();
    double lowest = lastServed.lowest();
    double highest = lastServed.highest();
    BinomialTerms ahead = new BinomialTerms(capacity - 1);
    BinomialTerms behind = new BinomialTerms(size - capacity);
    Quadrature quadrature = new Quadrature(size);
    for (int g = queue.groupReaching(lowest); g < served.length && queue.edge(g) < highest; g++) {
      Workers.checkCancelled();
      double start = queue.edge(g);
      double servedRisk = Math.min(1, served[g] / queue.share(g));
      double untreatedRisk = untreated[g] / queue.share(g);
      double servedAhead = servedBefore[g];
      double untreatedFromStart = untreatedBefore[served.length] - untreatedBefore[g];
      quadrature.visit(
          Math.max(start, lowest),
          Math.min(queue.edge(g + 1), highest),
          (u, weight) -> {
            if (u > 0 && u < 1) {
              ahead.at((servedAhead + (u - start) * servedRisk) / u);
              behind.at((untreatedFromStart - (u - start) * untreatedRisk) / (1 - u));
              ahead.addSum(servedRisk, behind, weight * density.applyAsDouble(u), distribution);
            }
          });
    }
    return distribution;
  }
}
