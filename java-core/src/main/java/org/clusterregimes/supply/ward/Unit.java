package org.clusterregimes.supply.ward;

import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.clusterregimes.run.Seed;
import org.jspecify.annotations.Nullable;

/** A ward of one size, under one regime, in one population. States are as for {@link Run}. */
public interface Unit {
  /** A regime, for any population and then any number of beds. */
  interface Rule {
    IntFunction<Unit> among(Demand demand);

    /**
     * For a learned rule, the benefit for each unit of time that admission needs, with 1, 2, ...
     * beds free.
     */
    default double[] cutOffs(int beds) {
      return new double[0];
    }
  }

  /** The state by a formula, which may be only a guide to how it moves; or null. */
  double @Nullable [] formula();

  /** Whether the formula is exact. */
  boolean isExact();

  Run simulate(Precision precision, Seed seed);

  /**
   * Where there is no formula: how hard each row presses on the beds, given what its run found. The
   * demand may be that of a bootstrap replicate.
   */
  Demand.Burden burden(Run run, Demand of);

  IntToDoubleFunction chances(double[] state);

  /** The mean of q times the values. */
  double meanServed(double[] state, double[] values);

  /**
   * Where there is a formula: what each unit of a row's stay costs the others in value, times the
   * row's q.
   */
  IntToDoubleFunction prices(double[] effects);

  /** The centred r from competing with those who come at the same time. */
  IntToDoubleFunction crowding(double[] state, Supplier<double[]> effects);

  /** The mean number of beds in use. */
  double occupancy(double[] state, double[] timeline);

  /** The share of people who would be treated if beds were always free. */
  double wanted();
}
