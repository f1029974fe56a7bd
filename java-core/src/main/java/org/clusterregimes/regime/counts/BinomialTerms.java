package org.clusterregimes.regime.counts;

import org.clusterregimes.data.Vectors;

/**
 * The binomial probabilities that are not negligible, by recurrence from the mode. An instance is a
 * buffer for one thread: it is refilled at every quadrature node.
 */
public final class BinomialTerms {
  /** Terms below this, relative to the mode, are left out. */
  private static final double NEGLIGIBLE = 1e-17;

  private final int trials;
  private final double[] stepUp;
  private final double[] stepDown;
  private final double[] terms;
  private int low;
  private int high;
  private double total;

  public BinomialTerms(int trials) {
    this.trials = trials;
    stepUp = Vectors.of(trials + 1, x -> (trials - x) / (x + 1.0));
    stepDown = Vectors.of(trials + 1, x -> x / (trials - x + 1.0));
    terms = new double[trials + 1];
  }

  public BinomialTerms at(double risk) {
    double chance = Vectors.clamp(risk, 0, 1);
    double odds = chance / (1 - chance);
    double inverseOdds = (1 - chance) / chance;
    int mode = Math.min(trials, (int) ((trials + 1) * chance));
    terms[mode] = 1;
    total = 1;
    for (high = mode; high < trials && terms[high] > NEGLIGIBLE; high++) {
      terms[high + 1] = terms[high] * stepUp[high] * odds;
      total += terms[high + 1];
    }
    for (low = mode; low > 0 && terms[low] > NEGLIGIBLE; low--) {
      terms[low - 1] = terms[low] * stepDown[low] * inverseOdds;
      total += terms[low - 1];
    }
    return this;
  }

  /** Adds weight times the law of this count plus a shift. */
  public void addTo(double[] distribution, int shift, double weight) {
    double factor = weight / total;
    for (int x = low; x <= high; x++) {
      distribution[x + shift] += factor * terms[x];
    }
  }

  /** Adds weight times the law of the sum of this count, a Bernoulli one and another. */
  public void addSum(double bernoulli, BinomialTerms other, double weight, double[] distribution) {
    double carried = 0;
    for (int x = low; x <= high + 1; x++) {
      double term = x <= high ? terms[x] * weight / total : 0;
      other.addTo(distribution, x, carried + term * (1 - bernoulli));
      carried = term * bernoulli;
    }
  }
}
