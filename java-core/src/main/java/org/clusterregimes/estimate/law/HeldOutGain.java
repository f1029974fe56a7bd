package org.clusterregimes.estimate.law;

import org.clusterregimes.data.Vectors;

/**
 * What the rows that a learned rule never saw say of its scores. All are weighted sums over rows,
 * which add up over folds, batches and repeats. z is a row's score in standard deviations, and the
 * verdict is the sign of the rule's mean score.
 */
public record HeldOutGain(
    double weight, double effect, double z, double zEffect, double verdictEffect) {
  public static final HeldOutGain NONE = new HeldOutGain(0, 0, 0, 0, 0);

  /** A few far-out people must not decide a slope. */
  private static final double FAR = 3;

  /** A rule's scores among the people from whom its queue is formed. */
  public record Scale(double mean, double spread) {
    public static Scale of(double[] scores, int[] people, double[] weights) {
      double[] weight = Vectors.pick(weights, people);
      double mean = Vectors.mean(Vectors.pick(scores, people), weight);
      return new Scale(
          mean,
          Math.sqrt(
              Vectors.mean(
                  Vectors.of(people.length, i -> Math.pow(scores[people[i]] - mean, 2)), weight)));
    }

    public double z(double score) {
      return spread > 1e-9 * Math.abs(mean) ? Vectors.clamp((score - mean) / spread, -FAR, FAR) : 0;
    }
  }

  /** For some held-out rows, given their D. */
  public static HeldOutGain of(
      double[] scores, Scale scale, int[] rows, double[] effects, double[] weights) {
    double[] weight = Vectors.pick(weights, rows);
    double[] z = Vectors.of(rows.length, i -> weight[i] * scale.z(scores[rows[i]]));
    double[] own = Vectors.pick(effects, rows);
    double effect = Vectors.dot(weight, own);
    return new HeldOutGain(
        Vectors.sum(weight),
        effect,
        Vectors.sum(z),
        Vectors.dot(z, own),
        Math.signum(scale.mean()) * effect);
  }

  public static HeldOutGain of(double[] sums) {
    return new HeldOutGain(sums[0], sums[1], sums[2], sums[3], sums[4]);
  }

  /** Saved fits hold this, so its layout never changes. */
  public double[] toArray() {
    return new double[] {weight, effect, z, zEffect, verdictEffect};
  }

  public HeldOutGain plus(HeldOutGain other) {
    double[] sums = toArray();
    Vectors.addScaled(sums, 1, other.toArray());
    return of(sums);
  }

  /** The covariance of z with the effect. */
  double slope() {
    return (zEffect - z * effect / weight) / weight;
  }

  /** How the mean effect changes if it counts only as far as held-out rows bore out its sign. */
  double levelChange(double verdict) {
    return (verdict * verdictEffect - Math.abs(verdict) * effect) / weight;
  }
}
