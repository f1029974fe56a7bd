package org.clusterregimes.regime.present;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Assignment;
import org.clusterregimes.regime.Computation;
import org.clusterregimes.regime.Draw;
import org.clusterregimes.regime.Plan;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;
import org.jspecify.annotations.Nullable;

/** Particular people in sub-clusters, which are known or else drawn by lot. */
public final class SplitAssignment implements Assignment {
  private final List<Regime> regimes;
  private final int[] sizes;
  private final int[] units;
  private final int[] people;
  private final int @Nullable [] known;
  private final Seed seed;

  public SplitAssignment(
      List<Regime> regimes,
      int[] sizes,
      int[] units,
      int[] people,
      int @Nullable [] known,
      Seed seed) {
    this.regimes = regimes;
    this.sizes = sizes;
    this.units = units;
    this.people = people;
    this.known = sizes.length == 1 ? new int[people.length] : known;
    this.seed = seed;
  }

  private int[] positions(int[] division, int part) {
    return Vectors.where(division.length, i -> division[i] == part);
  }

  private Assignment within(int[] division, int part, Seed own) {
    List<int[]> cluster = List.of(Vectors.pick(people, positions(division, part)));
    return regimes.get(part).assign(cluster, units[part], own.child(part)).get(0);
  }

  private double divisionCount() {
    double log = CombinatoricsUtils.factorialLog(people.length);
    for (int size : sizes) {
      log -= CombinatoricsUtils.factorialLog(size);
    }
    return known == null ? Math.rint(Math.exp(log)) : 1;
  }

  private List<int[]> divisions() {
    List<int[]> divisions = new ArrayList<>();
    if (known == null) {
      extend(new int[people.length], 0, sizes.clone(), divisions);
    } else {
      divisions.add(known);
    }
    return divisions;
  }

  private static void extend(int[] division, int next, int[] room, List<int[]> divisions) {
    if (next == division.length) {
      divisions.add(division.clone());
    }
    for (int part = 0; part < room.length; part++) {
      if (room[part] > 0) {
        division[next] = part;
        room[part]--;
        extend(division, next + 1, room, divisions);
        room[part]++;
      }
    }
  }

  @Override
  public double planCount() {
    if (divisionCount() > Computation.ENUMERATION_LIMIT) {
      return Double.POSITIVE_INFINITY;
    }
    double count = 0;
    for (int[] division : divisions()) {
      Workers.checkCancelled();
      count +=
          IntStream.range(0, sizes.length)
              .mapToDouble(part -> within(division, part, seed).planCount())
              .reduce(1, (left, right) -> left * right);
    }
    return count;
  }

  @Override
  public List<Plan> plans() {
    List<Plan> all = new ArrayList<>();
    double chance = 1 / divisionCount();
    for (int[] division : divisions()) {
      Workers.checkCancelled();
      List<Plan> joint = List.of(new Plan(chance, List.of()));
      for (int part = 0; part < sizes.length; part++) {
        int[] positions = positions(division, part);
        List<Plan> own =
            within(division, part, seed).plans().stream()
                .map(plan -> plan.renamed(positions))
                .toList();
        joint =
            joint.stream()
                .flatMap(earlier -> own.stream().map(next -> Plans.together(earlier, next)))
                .toList();
      }
      all.addAll(joint);
    }
    return all;
  }

  @Override
  public double @Nullable [] chances() {
    if (known == null) {
      return null;
    }
    double[] chances = new double[people.length];
    for (int part = 0; part < sizes.length; part++) {
      double[] own = within(known, part, seed).chances();
      if (own == null) {
        return null;
      }
      Vectors.scatter(own, positions(known, part), chances);
    }
    return chances;
  }

  @Override
  public Draw draw(UniformRandomProvider random) {
    int[] division = known;
    if (division == null) {
      int[] places =
          IntStream.range(0, sizes.length)
              .flatMap(p -> IntStream.range(0, sizes[p]).map(i -> p))
              .toArray();
      division = ArraySampler.shuffle(random, places);
    }
    Draw draw = new Draw(new boolean[people.length], new int[people.length], division);
    for (int part = 0; part < sizes.length; part++) {
      Draw own = within(division, part, seed).draw(random);
      int[] positions = positions(division, part);
      for (int i = 0; i < positions.length; i++) {
        draw.treated()[positions[i]] = own.treated()[i];
        draw.rank()[positions[i]] = own.rank()[i];
      }
    }
    return draw;
  }
}
