package org.clusterregimes.regime;

import org.clusterregimes.data.InputException;
import org.clusterregimes.regime.curve.BinomialCurve;
import org.clusterregimes.regime.curve.StepCurve;
import org.clusterregimes.regime.curve.TreatmentCurve;

/**
 * A cluster size n and a capacity: k whole units in a finite cluster, or the share kappa in a large
 * one. Immutable. Reuse an instance, because a finite one tabulates its curve when it is made.
 */
public final class Supply {
  /** The largest finite cluster. */
  public static final int MAX_CLUSTER_SIZE = 1_000_000;

  private final double clusterSize;
  private final double capacity;
  private final TreatmentCurve curve;

  private Supply(double clusterSize, double capacity, TreatmentCurve curve) {
    this.clusterSize = clusterSize;
    this.capacity = capacity;
    this.curve = curve;
  }

  /** A cluster of n people with k units. */
  public static Supply finite(int clusterSize, int capacity) {
    InputException.require(
        clusterSize >= 1 && clusterSize <= MAX_CLUSTER_SIZE,
        "The cluster size must be from 1 to " + MAX_CLUSTER_SIZE + ", not " + clusterSize + ".");
    InputException.require(
        capacity >= 0 && capacity <= clusterSize,
        "The capacity must be from 0 to the cluster size, not " + capacity + ".");
    boolean certain = capacity == 0 || capacity == clusterSize;
    return new Supply(
        clusterSize,
        capacity,
        certain ? new StepCurve(capacity == 0 ? 0 : 1) : new BinomialCurve(clusterSize, capacity));
  }

  /** A large cluster with units for this share of its people. */
  public static Supply large(double share) {
    InputException.require(
        share >= 0 && share <= 1, "The capacity must be from 0 to 1, not " + share + ".");
    return new Supply(Double.POSITIVE_INFINITY, share, new StepCurve(share));
  }

  /** Infinite for a large cluster. */
  public double clusterSize() {
    return clusterSize;
  }

  public double capacity() {
    return capacity;
  }

  public boolean isLarge() {
    return Double.isInfinite(clusterSize);
  }

  /** Not API. */
  @SuppressWarnings("exports")
  public TreatmentCurve curve() {
    return curve;
  }

  /** Not API. */
  @SuppressWarnings("exports")
  public static Supply of(double clusterSize, double capacity, TreatmentCurve curve) {
    return new Supply(clusterSize, capacity, curve);
  }
}
