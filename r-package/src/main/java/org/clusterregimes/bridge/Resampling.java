package org.clusterregimes.bridge;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Bootstrap;
import org.clusterregimes.learn.Role;

/**
 * Runs a task's bootstrap here, or has R spread it over other processes. Each of those runs the
 * same task for a range of replicates, and hands them back as one flat array.
 */
final class Resampling {
  private Resampling() {}

  /** The replicates' values. The counts of their incidents go into the result. */
  static List<double[]> run(
      Request request,
      BiFunction<Integer, Integer, List<Bootstrap.Replicate<double[]>>> range,
      Bundle result) {
    Bundle input = request.input();
    int count = input.integer("bootstrap");
    List<Bootstrap.Replicate<double[]>> replicates;
    if (input.has("first_replicate")) {
      replicates = range.apply(input.integer("first_replicate"), count);
      result.putAll("encoded", replicates.stream().map(Resampling::encode).toList());
    } else if (input.flag("distributed")) {
      replicates = decode(request.ask("workers", new Bundle(), request.seed()));
    } else {
      replicates = range.apply(0, count);
    }
    InputException.require(
        replicates.size() == count,
        "The workers returned too few bootstrap replicates. Run it again.");
    result
        .put("replicates_separated", countByRole(replicates, Bootstrap.Replicate::separated))
        .put("replicates_empty", countByRole(replicates, Bootstrap.Replicate::emptyCell));
    return replicates.stream().map(Bootstrap.Replicate::value).toList();
  }

  private static <T> double[] countByRole(List<T> replicates, Function<T, Set<Role>> roles) {
    return ReportWriter.byRole(
        role -> replicates.stream().filter(each -> roles.apply(each).contains(role)).count());
  }

  private static double[] encode(Bootstrap.Replicate<double[]> replicate) {
    double[] head = {
      mask(replicate.separated()), mask(replicate.emptyCell()), replicate.value().length
    };
    return DoubleStream.concat(Arrays.stream(head), Arrays.stream(replicate.value())).toArray();
  }

  private static List<Bootstrap.Replicate<double[]>> decode(double[] encoded) {
    DoubleBuffer in = DoubleBuffer.wrap(encoded);
    List<Bootstrap.Replicate<double[]>> replicates = new ArrayList<>();
    while (in.hasRemaining()) {
      Set<Role> separated = roles((int) in.get());
      Set<Role> emptyCell = roles((int) in.get());
      replicates.add(
          new Bootstrap.Replicate<>(
              Vectors.of((int) in.get(), i -> in.get()), separated, emptyCell));
    }
    return replicates;
  }

  private static int mask(Set<Role> roles) {
    return roles.stream().mapToInt(role -> 1 << role.ordinal()).sum();
  }

  private static Set<Role> roles(int mask) {
    return Arrays.stream(Role.values())
        .filter(role -> (mask >> role.ordinal() & 1) == 1)
        .collect(Collectors.toSet());
  }
}
