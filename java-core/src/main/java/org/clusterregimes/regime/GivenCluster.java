package org.clusterregimes.regime;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.present.Plans;
import org.clusterregimes.run.Workers;

/**
 * A regime at work on the people in all of its rows, as a mixture of plans that were listed or
 * sampled.
 */
public record GivenCluster(List<Plan> plans, int size, Computation computation) {
  /** Lists the plans if they are few, and otherwise samples them. */
  public static GivenCluster of(Regime regime, int capacity, Simulation simulation) {
    int[] people = Vectors.range(regime.kinds().length);
    Assignment assignment = Chances.assignment(regime, capacity, simulation.seed());
    double count = assignment.planCount();
    if (count <= Computation.ENUMERATION_LIMIT) {
      return new GivenCluster(
          assignment.plans(),
          people.length,
          count == 1 ? Computation.CLOSED_FORM : Computation.ENUMERATION);
    }
    Clusters.requireSize(people.length);
    UniformRandomProvider random = simulation.seed().child("plans").stream();
    List<Plan> plans = new ArrayList<>();
    for (Assignment again :
        regime.assign(
            Collections.nCopies(simulation.draws(), people), capacity, simulation.seed())) {
      Workers.checkCancelled();
      plans.add(again.draw(random).asPlan(1.0 / simulation.draws()));
    }
    return new GivenCluster(plans, people.length, Computation.MONTE_CARLO);
  }

  /** The chances of 0 to n events, given each person's risks. */
  public double[] counts(double[] untreatedRisk, double[] treatedRisk) {
    Clusters.requireSize(size);
    Convolution.requireRisks(untreatedRisk, treatedRisk);
    return Plan.events(plans, size, untreatedRisk, treatedRisk);
  }

  /** Each person's chance of treatment. */
  public double[] chances() {
    return Plan.expectedTreated(plans, size);
  }

  /** As {@link Regime#fromDraws}. */
  public GivenCluster fromDraws(int part, int parts) {
    if (!computation.isSampled()) {
      return this;
    }
    List<Plan> own = plans.subList(plans.size() * part / parts, plans.size() * (part + 1) / parts);
    return new GivenCluster(
        own.stream().map(plan -> Plans.scaled(plan, parts)).toList(), size, computation);
  }
}
