package org.clusterregimes.estimate;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Workers;

/** A distribution of counts, held without its empty tails so that many replicates fit in memory. */
public record CountTable(int size, int first, double[] chances) {
  /** Which event a count x stands for. */
  public enum Tail {
    EXACTLY,
    AT_LEAST,
    AT_MOST
  }

  /** From the chances of 0 to n events. */
  public static CountTable of(double[] distribution) {
    int[] possible = Vectors.where(distribution.length, x -> distribution[x] > 0);
    int last = possible[possible.length - 1];
    return new CountTable(
        distribution.length, possible[0], Arrays.copyOfRange(distribution, possible[0], last + 1));
  }

  /** Tables as one array, which can cross to another process. */
  public static double[] flatten(List<CountTable> tables) {
    return tables.stream()
        .flatMap(
            table ->
                Stream.of(
                    new double[] {table.size, table.first, table.chances.length}, table.chances))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /** The reverse of {@link #flatten}. */
  public static List<CountTable> unflatten(double[] numbers) {
    DoubleBuffer in = DoubleBuffer.wrap(numbers);
    List<CountTable> tables = new ArrayList<>();
    while (in.hasRemaining()) {
      tables.add(
          new CountTable(
              (int) in.get(), (int) in.get(), Vectors.of((int) in.get(), i -> in.get())));
    }
    return tables;
  }

  /** The expected count. */
  public double mean() {
    return Vectors.dot(chances, Vectors.of(chances.length, i -> first + i));
  }

  /** The count's standard deviation. */
  public double standardDeviation() {
    double centre = mean() - first;
    return Math.sqrt(
        Vectors.dot(chances, Vectors.of(chances.length, i -> (i - centre) * (i - centre))));
  }

  /** The least count that is not exceeded with at least this chance. */
  public int quantile(double chance) {
    IntToDoubleFunction atMost = chance(Tail.AT_MOST);
    return IntStream.range(first, size)
        .filter(x -> atMost.applyAsDouble(x) >= chance)
        .findFirst()
        .orElse(size - 1);
  }

  /** The chance for each count, with a percentile interval if there are replicates. */
  public List<Interval> intervals(
      List<CountTable> replicates, Tail tail, double level, double degreesOfFreedom) {
    IntToDoubleFunction estimate = chance(tail);
    List<IntToDoubleFunction> draws = replicates.stream().map(table -> table.chance(tail)).toList();
    double beyond = Inference.percentileTail(level, degreesOfFreedom);
    List<Interval> intervals = new ArrayList<>();
    for (int x = 0; x < size; x++) {
      Workers.checkCancelled();
      int count = x;
      double[] values = draws.stream().mapToDouble(draw -> draw.applyAsDouble(count)).toArray();
      intervals.add(Inference.percentile(estimate.applyAsDouble(x), values, beyond));
    }
    return intervals;
  }

  /** The chance for each count. */
  public double[] chances(Tail tail) {
    return Vectors.of(size, chance(tail));
  }

  /** A tail is summed from its far end, which keeps small probabilities accurate. */
  private IntToDoubleFunction chance(Tail tail) {
    double[] sums = chances.clone();
    int last = sums.length - 1;
    for (int i = 1; i <= last; i++) {
      if (tail == Tail.AT_MOST) {
        sums[i] += sums[i - 1];
      } else if (tail == Tail.AT_LEAST) {
        sums[last - i] += sums[last - i + 1];
      }
    }
    return x -> {
      if (x < first) {
        return tail == Tail.AT_LEAST ? 1 : 0;
      }
      if (x > first + last) {
        return tail == Tail.AT_MOST ? 1 : 0;
      }
      return Math.min(1, sums[x - first]);
    };
  }
}
