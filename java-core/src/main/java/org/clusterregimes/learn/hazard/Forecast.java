package org.clusterregimes.learn.hazard;

import org.clusterregimes.data.Vectors;

/**
 * What a baseline and a person's risks say of Y: Q(t) = E[Y | T > t].
 *
 * <p>A restricted mean and a risk are sums over the times, of a mass times the chance of getting
 * that far. Over a run of times with little hazard, the sum follows from the mean and variance of
 * the hazard under the masses, which running totals give at once. A longer run is halved.
 */
final class Forecast {
  /** The third moment that is left out is then about a millionth of the result. */
  private static final double LITTLE_HAZARD = 0.2;

  private static final double NOBODY_LEFT = 25;

  private final Baseline baseline;
  private final Horizon horizon;
  private final boolean breslow;
  private final Blocks few;
  private final double[] mass;
  private final double[][] first;
  private final double[] second;

  /**
   * Prepares the running totals.
   *
   * @param breslow whether a cause's risk at a time is its hazard, as for competing Cox models, and
   *     not its share of the chance of leaving
   */
  Forecast(Baseline baseline, Horizon horizon, boolean breslow) {
    this.baseline = baseline;
    this.horizon = horizon;
    this.breslow = breslow;
    few = Blocks.few(baseline);
    int count = isSummed() ? baseline.times().length : 0;
    mass = new double[count + 1];
    first = new double[baseline.causes()][count + 1];
    second = new double[count + 1];
    double intoJump = isTime() || breslow ? 0 : 0.5;
    for (int t = 0; t < count; t++) {
      double own = isTime() ? timeAt(t + 1) - timeAt(t) : jump(0, t);
      double total = 0;
      for (int cause = 0; cause < first.length; cause++) {
        double hazard = baseline.cumulative(cause, t) + intoJump * jump(cause, t);
        first[cause][t + 1] = first[cause][t] + own * hazard;
        total += hazard;
      }
      mass[t + 1] = mass[t] + own;
      second[t + 1] = second[t] + own * total * total;
    }
  }

  Baseline baseline() {
    return baseline;
  }

  Blocks few() {
    return few;
  }

  private boolean isTime() {
    return horizon.measure() == Horizon.Measure.RMST;
  }

  private boolean isSummed() {
    return isTime() || horizon.measure() == Horizon.Measure.RISK && baseline.causes() > 1;
  }

  private double timeAt(int count) {
    return count == 0 ? 0 : baseline.times()[count - 1];
  }

  private double jump(int cause, int t) {
    return baseline.cumulative(cause, t + 1) - baseline.cumulative(cause, t);
  }

  /** E[Y]. */
  double mean(double[] risks) {
    if (isSummed()) {
      return values(risks, few)[0];
    }
    double survival = baseline.survival(risks, baseline.times().length);
    return horizon.measure() == Horizon.Measure.RISK ? 1 - survival : survival;
  }

  /** Q before any time, and then after each block. */
  double[] values(double[] risks, Blocks blocks) {
    double[] values = new double[blocks.count() + 1];
    values[blocks.count()] = horizon.ifNoEvent();
    double toCome = horizon.ifNoEvent() - (isTime() ? timeAt(baseline.times().length) : 0);
    double ifEvent = horizon.ifEvent(0, 1);
    for (int block = blocks.count() - 1; block >= 0; block--) {
      int period = blocks.periods()[block];
      int from = blocks.start(block);
      int to = blocks.ends()[block];
      double stay = Math.exp(-baseline.hazard(risks, period, from, to));
      toCome = stay * toCome + (isSummed() ? sum(risks, period, from, to) : (1 - stay) * ifEvent);
      // Breslow's hazards can add up to more than a chance.
      values[block] =
          isTime() ? Math.min(horizon.time(), timeAt(from) + toCome) : Math.min(1, toCome);
    }
    return values;
  }

  /** What a run of times adds to Y, for someone who has got to its start. */
  private double sum(double[] risks, int period, int from, int to) {
    double hazard = baseline.hazard(risks, period, from, to);
    int causes = first.length;
    double scale = isTime() ? 1 : risks[period * causes];
    if (to - from == 1) {
      double share = breslow || hazard == 0 ? 1 : -Math.expm1(-hazard) / hazard;
      return isTime() ? timeAt(to) - timeAt(from) : scale * jump(0, from) * share;
    }
    if (hazard > LITTLE_HAZARD) {
      int middle = (from + to) / 2;
      double early = baseline.hazard(risks, period, from, middle);
      return sum(risks, period, from, middle)
          + (early > NOBODY_LEFT ? 0 : Math.exp(-early) * sum(risks, period, middle, to));
    }
    double own = mass[to] - mass[from];
    if (own <= 0) {
      return 0;
    }
    double mean = 0;
    double plainMean = 0;
    double plainRange = 0;
    for (int cause = 0; cause < causes; cause++) {
      double at = (first[cause][to] - first[cause][from]) / own;
      mean += risks[period * causes + cause] * (at - baseline.cumulative(cause, from));
      plainMean += at;
      plainRange += baseline.cumulative(cause, to) - baseline.cumulative(cause, from);
    }
    double plainVariance = (second[to] - second[from]) / own - plainMean * plainMean;
    double shape =
        Vectors.clamp(plainVariance / (plainRange * plainRange + Double.MIN_NORMAL), 0, 0.25);
    return scale * own * Math.exp(shape * hazard * hazard / 2 - Vectors.clamp(mean, 0, hazard));
  }
}
