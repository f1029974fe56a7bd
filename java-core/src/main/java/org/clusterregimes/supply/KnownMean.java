package org.clusterregimes.supply;

import java.util.function.IntToDoubleFunction;

/** Each row's r, when its mean over the population is known without a pass over them. */
public record KnownMean(IntToDoubleFunction byRow, double mean) implements IntToDoubleFunction {
  @Override
  public double applyAsDouble(int row) {
    return byRow.applyAsDouble(row);
  }
}
