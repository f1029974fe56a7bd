package org.clusterregimes.regime;

import java.util.function.IntToDoubleFunction;
import org.clusterregimes.run.Workers;

/**
 * r_h = -q_h tau_h + the sum over g &gt;= h of w(C_g) (tau_g - tau_(g+1)), less its mean.
 *
 * <p>Summed by parts, r_h = (w(C_h) - q_h) tau_h - the sum over g &gt; h of (w(C_(g-1)) - w(C_g))
 * tau_g. So tau matters only where w falls, and r is constant on either side of those groups.
 */
final class Displacement implements IntToDoubleFunction {
  private final Queue queue;
  private final int first;
  private final double[] within;
  private final double ahead;
  private final double mean;

  Displacement(Queue queue, GroupEffects effects, TreatmentCurve curve) {
    Workers.checkCancelled();
    this.queue = queue;
    first = queue.groupReaching(curve.fallStart());
    int end = queue.groupsStartedBy(curve.fallEnd());
    within = new double[end - first];
    double displaced = 0;
    double total = 0;
    double atEnd = curve.at(queue.edge(end));
    for (int g = end - 1; g >= first; g--) {
      double atStart = curve.at(queue.edge(g));
      double effect = effects.of(g, curve);
      within[g - first] = (atEnd - queue.chance(g, curve)) * effect - displaced;
      total += queue.share(g) * within[g - first];
      displaced += (atStart - atEnd) * effect;
      atEnd = atStart;
    }
    ahead = -displaced;
    mean = total + queue.edge(first) * ahead;
  }

  @Override
  public double applyAsDouble(int row) {
    int position = queue.groupOf(row) - first;
    double own = position < 0 ? ahead : position < within.length ? within[position] : 0;
    return queue.accepts(row) * own - mean;
  }
}
