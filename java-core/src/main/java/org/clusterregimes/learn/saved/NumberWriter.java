package org.clusterregimes.learn.saved;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;

/** Appends numbers. Arrays and lists start with their length. */
public final class NumberWriter {
  private final DoubleStream.Builder numbers = DoubleStream.builder();

  NumberWriter number(double value) {
    numbers.add(value);
    return this;
  }

  NumberWriter flag(boolean value) {
    return number(value ? 1 : 0);
  }

  NumberWriter choice(Enum<?> value) {
    return number(value.ordinal());
  }

  NumberWriter numbers(double[] values) {
    return number(values.length).written(values);
  }

  /** Adds what another writer wrote, as it is. */
  NumberWriter written(double[] values) {
    Arrays.stream(values).forEach(numbers);
    return this;
  }

  NumberWriter integers(int[] values) {
    return numbers(Arrays.stream(values).asDoubleStream().toArray());
  }

  <T> NumberWriter list(List<T> items, Consumer<T> write) {
    number(items.size());
    items.forEach(write);
    return this;
  }

  public double[] toArray() {
    return numbers.build().toArray();
  }
}
