package org.clusterregimes.estimate.law;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.clusterregimes.estimate.Law;
import org.clusterregimes.estimate.Statistic;
import org.clusterregimes.regime.Assignment;
import org.clusterregimes.regime.Clusters;
import org.clusterregimes.regime.Computation;
import org.clusterregimes.regime.Convolution;
import org.clusterregimes.regime.Kinds;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;

/**
 * The mean of h over simulated clusters. Under a nearby law, as in a bootstrap replicate, each draw
 * is weighted by the first-order expansion of its likelihood ratio.
 *
 * @param risk each arm's risk for each kind, under the law that was simulated
 * @param fates for each cluster and person, the outcome plus twice the treatment
 */
public record SampledTables(
    Kinds kinds, Clusters clusters, double[][] risk, List<byte[]> fates, double[] answers)
    implements Statistic {

  public static Statistic of(
      Kinds kinds,
      Clusters clusters,
      List<Assignment> assignments,
      TableAnswers asker,
      Law law,
      Seed seed) {
    Convolution.requireRisks(law.untreated(), law.treated());
    double[][] risk = Laws.meansOf(law, kinds);
    UniformRandomProvider random = seed.child("tables").stream();
    List<byte[]> fates = new ArrayList<>();
    List<int[]> tables = new ArrayList<>();
    for (int c = 0; c < assignments.size(); c++) {
      Workers.checkCancelled();
      int[] members = clusters.members().get(c);
      boolean[] treated = assignments.get(c).draw(random).treated();
      byte[] fate = new byte[members.length];
      int[] table = asker.blank();
      for (int i = 0; i < members.length; i++) {
        int arm = treated[i] ? 1 : 0;
        int event = random.nextDouble() < risk[arm][members[i]] ? 1 : 0;
        fate[i] = (byte) (event + 2 * arm);
        asker.add(table, members[i], arm, 1, event);
      }
      fates.add(fate);
      tables.add(table);
    }
    return new SampledTables(kinds, clusters, risk, fates, asker.ask(tables));
  }

  @Override
  public double[] of(Law law) {
    double[][] moved = Laws.meansOf(law, kinds);
    double[] clusterWeight = clusters.weights(kinds.shares(law.share()));
    double centre = StatUtils.mean(answers);
    double mean = centre;
    for (int c = 0; c < answers.length; c++) {
      int[] members = clusters.members().get(c);
      byte[] fate = fates.get(c);
      double excess = 0;
      for (int i = 0; i < members.length; i++) {
        double before = risk[fate[i] / 2][members[i]];
        excess +=
            (moved[fate[i] / 2][members[i]] - before) / (fate[i] % 2 == 1 ? before : before - 1);
      }
      mean += (clusterWeight[c] + excess / answers.length) * (answers[c] - centre);
    }
    return new double[] {mean};
  }

  @Override
  public Computation computation() {
    return Computation.MONTE_CARLO;
  }

  @Override
  public Statistic fromDraws(int part, int parts) {
    int from = answers.length * part / parts;
    int to = answers.length * (part + 1) / parts;
    return new SampledTables(
        kinds,
        clusters.range(from, to),
        risk,
        fates.subList(from, to),
        Arrays.copyOfRange(answers, from, to));
  }
}
