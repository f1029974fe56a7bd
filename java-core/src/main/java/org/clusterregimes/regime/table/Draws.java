package org.clusterregimes.regime.table;

import java.util.function.DoubleSupplier;
import org.clusterregimes.regime.Kinds;
import org.clusterregimes.regime.Policy;
import org.clusterregimes.regime.Simulation;

/** How many clusters to sample. */
public final class Draws {
  /** With fewer draws than this for each kind, single kinds' chances are too noisy to weight by. */
  private static final int FOR_EACH_KIND = 50;

  private static final int LEAST = 2000;

  /**
   * The draws add to a bootstrap's variance a share of about rows / draws times the signal. This
   * keeps that to a tenth.
   */
  private static final int FOR_EACH_ROW_AND_SIGNAL = 10;

  private Draws() {}

  public static boolean areThin(int kinds, Simulation simulation) {
    return (long) kinds * FOR_EACH_KIND > simulation.draws();
  }

  /**
   * Where even the usual draws are thin, only a mean over all the rows is wanted. If the effects
   * are small beside the outcome's noise, fewer draws do.
   *
   * @param signal the mean square of the effects, over the variance of the outcome
   */
  public static Simulation forValues(Policy policy, Simulation usual, DoubleSupplier signal) {
    if (!areThin(new Kinds(policy.kinds()).count(), usual)) {
      return usual;
    }
    double enough =
        Math.max(LEAST, FOR_EACH_ROW_AND_SIGNAL * policy.kinds().length * signal.getAsDouble());
    return enough < usual.draws()
        ? new Simulation(
            Simulation.PARTS * (int) Math.ceil(enough / Simulation.PARTS), usual.seed())
        : usual;
  }
}
