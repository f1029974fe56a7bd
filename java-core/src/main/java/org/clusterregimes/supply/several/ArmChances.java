package org.clusterregimes.supply.several;

import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Each row's chance of each arm, from 0 for the unlimited one. As a function, that of any other.
 */
public interface ArmChances extends IntToDoubleFunction {
  double of(int arm, int row);

  /** The sum over the treatments of a row's chance times its value, from stacked values. */
  double dot(int row, double[] values);

  /** An allocation's chances, which for one treatment may be a plain function. */
  static ArmChances of(IntToDoubleFunction chances) {
    return chances instanceof ArmChances several ? several : new One(chances);
  }

  /** Each row's are those of its own part, such as its fold. */
  static IntToDoubleFunction byPart(int[] part, List<IntToDoubleFunction> answers) {
    return answers.get(0) instanceof ArmChances
        ? new ByPart(part, answers.stream().map(ArmChances::of).toList())
        : row -> answers.get(part[row]).applyAsDouble(row);
  }

  /** For one treatment. */
  record One(IntToDoubleFunction chances) implements ArmChances {
    @Override
    public double applyAsDouble(int row) {
      return chances.applyAsDouble(row);
    }

    @Override
    public double of(int arm, int row) {
      return arm == 0 ? 1 - applyAsDouble(row) : applyAsDouble(row);
    }

    @Override
    public double dot(int row, double[] values) {
      return applyAsDouble(row) * values[row];
    }
  }

  /** See {@link #byPart}. */
  record ByPart(int[] part, List<ArmChances> parts) implements ArmChances {
    @Override
    public double applyAsDouble(int row) {
      return parts.get(part[row]).applyAsDouble(row);
    }

    @Override
    public double of(int arm, int row) {
      return parts.get(part[row]).of(arm, row);
    }

    @Override
    public double dot(int row, double[] values) {
      return parts.get(part[row]).dot(row, values);
    }
  }
}
