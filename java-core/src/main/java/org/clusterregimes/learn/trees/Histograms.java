package org.clusterregimes.learn.trees;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.clusterregimes.learn.features.Bins;

/**
 * Sums gradients and curvatures by slot. Features with few bins, such as flags, are counted
 * together in a small joint table, whose margins are then their histograms. Immutable.
 */
final class Histograms {
  private static final int MAX_CELLS = 64;

  /** Features that share a table, whose cells are numbered on from the last slot. */
  private record Pack(List<Integer> features, int firstCell, int cells) {}

  private final int packs;
  private final int cellCount;

  /** The cell of every pack of every row, row after row. A lone feature's cells are its slots. */
  private final char[] cells;

  /** Pairs of a joint cell and a slot that it belongs to. */
  private final int[] margins;

  Histograms(Bins bins, int rows) {
    List<Pack> all = pack(bins);
    packs = all.size();
    cellCount = all.stream().mapToInt(pack -> pack.firstCell + pack.cells).max().orElse(0);
    cells = new char[rows * packs];
    IntStream.Builder pairs = IntStream.builder();
    char[] slots = bins.slots();
    int features = bins.features().count();
    for (int p = 0; p < packs; p++) {
      Pack pack = all.get(p);
      int stride = 1;
      for (int feature : pack.features) {
        int first = bins.firstSlot(feature);
        int base = feature == pack.features.get(0) ? pack.firstCell : 0;
        for (int row = 0; row < rows; row++) {
          cells[row * packs + p] +=
              (char) (base + stride * (slots[row * features + feature] - first));
        }
        for (int cell = 0; cell < pack.cells && pack.features.size() > 1; cell++) {
          pairs.add(pack.firstCell + cell).add(first + cell / stride % width(bins, feature));
        }
        stride *= width(bins, feature);
      }
    }
    margins = pairs.build().toArray();
  }

  private static int width(Bins bins, int feature) {
    return bins.firstSlot(feature + 1) - bins.firstSlot(feature);
  }

  private static List<Pack> pack(Bins bins) {
    List<Integer> narrowFirst =
        IntStream.range(0, bins.features().count())
            .boxed()
            .sorted(Comparator.comparingInt(feature -> width(bins, feature)))
            .toList();
    List<Pack> packs = new ArrayList<>();
    int free = bins.firstSlot(narrowFirst.size());
    int from = 0;
    while (from < narrowFirst.size()) {
      int room = Math.min(MAX_CELLS, Character.MAX_VALUE - free);
      int size = width(bins, narrowFirst.get(from));
      int to = from + 1;
      while (to < narrowFirst.size() && size * width(bins, narrowFirst.get(to)) <= room) {
        size *= width(bins, narrowFirst.get(to++));
      }
      boolean alone = to == from + 1;
      packs.add(
          new Pack(
              narrowFirst.subList(from, to),
              alone ? bins.firstSlot(narrowFirst.get(from)) : free,
              size));
      free += alone ? 0 : size;
      from = to;
    }
    return packs;
  }

  /** Over a stretch of the rows: each slot's two sums side by side, and then working space. */
  double[] of(int[] rows, int from, int to, double[] gradient, double[] curvature) {
    double[] sums = new double[2 * cellCount];
    for (int i = from; i < to; i++) {
      double g = gradient[rows[i]];
      double h = curvature[rows[i]];
      int base = rows[i] * packs;
      for (int p = 0; p < packs; p++) {
        int at = 2 * cells[base + p];
        sums[at] += g;
        sums[at + 1] += h;
      }
    }
    for (int k = 0; k < margins.length; k += 2) {
      sums[2 * margins[k + 1]] += sums[2 * margins[k]];
      sums[2 * margins[k + 1] + 1] += sums[2 * margins[k] + 1];
    }
    return sums;
  }
}
