package org.clusterregimes.learn.saved;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;

/** Reads what a {@link NumberWriter} wrote, in the same order. */
public final class NumberReader {
  private final DoubleBuffer numbers;

  public NumberReader(double[] numbers) {
    this.numbers = DoubleBuffer.wrap(numbers);
  }

  double number() {
    InputException.require(numbers.hasRemaining(), "The saved rule is incomplete. Fit it again.");
    return numbers.get();
  }

  int integer() {
    return (int) number();
  }

  boolean flag() {
    return number() == 1;
  }

  <T> T choice(T[] options) {
    int index = integer();
    InputException.require(
        index >= 0 && index < options.length,
        "The saved rule is of a kind that this release does not know. Update clusterregimes.");
    return options[index];
  }

  double[] numbers() {
    return Vectors.of(integer(), i -> number());
  }

  int[] integers() {
    return Arrays.stream(numbers()).mapToInt(value -> (int) value).toArray();
  }

  <T> List<T> list(Supplier<T> read) {
    List<T> items = new ArrayList<>();
    for (int left = integer(); left > 0; left--) {
      items.add(read.get());
    }
    return items;
  }
}
