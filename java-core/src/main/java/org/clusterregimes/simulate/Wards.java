package org.clusterregimes.simulate;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;

/**
 * A made-up ICU cohort. The patients of a ward compete for a random number of beds, which go to
 * those who look sickest, so one patient's treatment depends on the others.
 *
 * <p>Patients come in finitely many kinds, so the true law is a table.
 *
 * @param kind each patient's position in {@link #KINDS}
 * @param beds the beds of each patient's ward
 */
public record Wards(int[] ward, int[] beds, int[] kind, int[] treated, int[] survived) {
  private static final int MAX_SOFA = 14;

  /** Every kind of patient. */
  public static final List<Kind> KINDS = kinds();

  /** How far, in SOFA points, a clinician's impression strays. It leaves everyone some chance. */
  private static final double JUDGEMENT_NOISE = 4;

  /**
   * One kind of patient. A bed helps the sickest, less so with age, and slightly harms the well.
   */
  public record Kind(int age, int sofa, int sepsis) {
    /** The kind's share of all patients. */
    public double share() {
      double severity = 0.2 + 0.001 * (age - 20) + 0.08 * sepsis;
      return binomial(14, 0.6, (age - 20) / 5)
          * binomial(1, 0.4, sepsis)
          * binomial(MAX_SOFA, severity, sofa);
    }

    /** The chance of survival without a bed (0) or with one (1). */
    public double survival(int arm) {
      double decades = (age - 60) / 10.0;
      double benefit = 0.3 * (sofa - 2.5) + 0.3 * sepsis - 0.25 * decades;
      return 1
          / (1 + Math.exp(-(2.2 - 0.38 * sofa - 0.3 * decades - 0.3 * sepsis + arm * benefit)));
    }

    private double urgency() {
      return sofa + sepsis - (age - 60) / 20.0;
    }
  }

  private static double binomial(int trials, double chance, int count) {
    return new BinomialDistribution(null, trials, chance).probability(count);
  }

  private static List<Kind> kinds() {
    List<Kind> kinds = new ArrayList<>();
    for (int age = 20; age <= 90; age += 5) {
      for (int sofa = 0; sofa <= MAX_SOFA; sofa++) {
        kinds.add(new Kind(age, sofa, 0));
        kinds.add(new Kind(age, sofa, 1));
      }
    }
    return List.copyOf(kinds);
  }

  /**
   * Draws a cohort.
   *
   * @param bedChoices each ward's number of beds is drawn from these with equal chances
   * @param shock from 0 to 1: how far a ward's luck moves its patients' chances, as a share of the
   *     room that they have. Luck has mean zero, so the true law does not change.
   */
  public static Wards draw(int wards, int wardSize, int[] bedChoices, double shock, Seed seed) {
    UniformRandomProvider random = seed.child("wards").stream();
    var kinds =
        GuideTableDiscreteSampler.of(random, KINDS.stream().mapToDouble(Kind::share).toArray());
    var noise = ZigguratSampler.NormalizedGaussian.of(random);
    int size = Math.multiplyExact(wards, wardSize);
    Wards drawn =
        new Wards(new int[size], new int[size], new int[size], new int[size], new int[size]);
    for (int ward = 0; ward < wards; ward++) {
      Workers.checkCancelled();
      int beds = bedChoices[random.nextInt(bedChoices.length)];
      double luck = shock * (2 * random.nextDouble() - 1);
      int[] present = kinds.samples(wardSize).toArray();
      int[] rank =
          Vectors.denseRanks(
              Vectors.of(
                  wardSize,
                  i -> JUDGEMENT_NOISE * noise.sample() - KINDS.get(present[i]).urgency()));
      for (int i = 0; i < wardSize; i++) {
        int row = ward * wardSize + i;
        drawn.ward[row] = ward;
        drawn.beds[row] = beds;
        drawn.kind[row] = present[i];
        drawn.treated[row] = rank[i] < beds ? 1 : 0;
        double chance = KINDS.get(present[i]).survival(drawn.treated[row]);
        drawn.survived[row] =
            random.nextDouble() < chance + luck * Math.min(chance, 1 - chance) ? 1 : 0;
      }
    }
    return drawn;
  }
}
