package org.clusterregimes.regime.queue;

import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.curve.TreatmentCurve;
import org.clusterregimes.run.Workers;

/**
 * r_h = -q_h tau_h + the sum over g &gt;= h of w(C_g) (tau_g - tau_(g+1)), less its mean.
 *
 * <p>Summed by parts, r_h = (w(C_h) - q_h) tau_h - the sum over g &gt; h of (w(C_(g-1)) - w(C_g))
 * tau_g. So tau matters only where w falls, and r is constant on either side of those groups.
 *
 * <p>If they are very many, groups that end in the same narrow cell of quantiles share their mean
 * r. That keeps memory independent of the rows, and moves a standard error by under a millionth.
 */
final class Displacement implements IntToDoubleFunction {
  private static final int MAX_CELLS = 8192;

  private final Queue queue;
  private final int first;
  private final int end;
  private final double[] within;
  private final double ahead;
  private final double mean;

  Displacement(Queue queue, GroupEffects effects, TreatmentCurve curve) {
    Workers.checkCancelled();
    this.queue = queue;
    first = queue.groupReaching(curve.fallStart());
    end = queue.groupsStartedBy(curve.fallEnd());
    within = new double[Math.min(end - first, MAX_CELLS)];
    double[] mass = new double[within.length];
    double displaced = 0;
    double atEnd = curve.at(queue.edge(end));
    for (int g = end - 1; g >= first; g--) {
      double atStart = curve.at(queue.edge(g));
      double effect = effects.of(g, curve);
      double own = (atEnd - queue.chance(g, curve)) * effect - displaced;
      int cell = cellOf(g);
      mass[cell] += queue.share(g);
      within[cell] += (own - within[cell]) * (mass[cell] > 0 ? queue.share(g) / mass[cell] : 1);
      displaced += (atStart - atEnd) * effect;
      atEnd = atStart;
    }
    ahead = -displaced;
    mean = Vectors.dot(mass, within) + queue.edge(first) * ahead;
  }

  private int cellOf(int g) {
    if (end - first <= MAX_CELLS) {
      return g - first;
    }
    double along = (queue.edge(g + 1) - queue.edge(first)) / (queue.edge(end) - queue.edge(first));
    return Math.min(MAX_CELLS - 1, (int) (along * MAX_CELLS));
  }

  @Override
  public double applyAsDouble(int row) {
    int g = queue.groupOf(row);
    double own = g < first ? ahead : g < end ? within[cellOf(g)] : 0;
    return queue.accepts(row) * own - mean;
  }
}
