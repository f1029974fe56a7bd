package org.clusterregimes.supply.ward;

/**
 * A population, and what treating each of its rows takes.
 *
 * @param load s
 * @param score K, whose mean is that of s if either its model or the propensity is right
 */
public record Demand(double[] weights, double[] load, double[] score) {
  public Demand among(double[] other) {
    return other == weights ? this : new Demand(other, load, score);
  }
}
