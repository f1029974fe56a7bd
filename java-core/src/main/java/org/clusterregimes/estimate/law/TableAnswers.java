package org.clusterregimes.estimate.law;

import java.nio.IntBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.TableFunction;

/** Builds tables from kinds of people, and asks the function about each distinct one once. */
public record TableAnswers(int[] groupOfKind, int groups, TableFunction function) {
  int[] blank() {
    return new int[4 * groups];
  }

  /** Adds people of one kind and arm, some of whom had the event. */
  void add(int[] table, int kind, int arm, int people, int events) {
    int cell = 4 * groupOfKind[kind] + 2 * arm;
    table[cell] += people - events;
    table[cell + 1] += events;
  }

  double[] ask(List<int[]> tables) {
    Map<IntBuffer, Integer> position = new LinkedHashMap<>();
    int[] positions =
        tables.stream()
            .mapToInt(
                table -> position.computeIfAbsent(IntBuffer.wrap(table), key -> position.size()))
            .toArray();
    return Vectors.pick(
        function.apply(position.keySet().stream().map(IntBuffer::array).toList()), positions);
  }
}
