package org.clusterregimes.supply.several;

/**
 * Chances for rows that fall into a few classes.
 *
 * @param table by class, and then arm
 */
public record Choices(short[] classOf, double[][] table) implements ArmChances {
  @Override
  public double applyAsDouble(int row) {
    return 1 - of(0, row);
  }

  @Override
  public double of(int arm, int row) {
    return table[classOf[row]][arm];
  }

  @Override
  public double dot(int row, double[] values) {
    double[] own = table[classOf[row]];
    double sum = 0;
    for (int arm = 1, cell = row; arm < own.length; arm++, cell += classOf.length) {
      sum += own[arm] * values[cell];
    }
    return sum;
  }
}
