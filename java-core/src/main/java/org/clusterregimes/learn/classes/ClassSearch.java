package org.clusterregimes.learn.classes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Learner;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.features.Features;
import org.clusterregimes.learn.regression.Samples;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;
import org.jspecify.annotations.Nullable;

/**
 * A regression tree whose leaves are few enough to be priority classes. Its top two levels are the
 * best of all there are, by the worth of {@link SplitTable}, and any below are greedy. Costs
 * O(features^2 x (rows + cut-offs^2)).
 */
public record ClassSearch(int depth) implements Learner {
  private static final int MAX_FEATURES = 300;

  @Override
  public Model fit(Sample sample, Seed seed) {
    InputException.require(
        Features.of(sample).count() <= MAX_FEATURES,
        "cr_tree() can search at most " + MAX_FEATURES + " variables. Name fewer in `by`.");
    SplitTable table = new SplitTable(sample);
    int[] everyone = Vectors.range(sample.size());
    SplitTable.Split first = null;
    if (table.features().count() > 0) {
      first =
          depth == 1
              ? table.best(table.histogram(everyone)).split()
              : firstOfTwoLevels(table, everyone);
    }
    return new ClassTree(table.features(), grow(sample, table, everyone, first, depth));
  }

  /** Its predictions are class means, so it needs no weighting for precision and no averaging. */
  @Override
  public boolean isFlexible() {
    return false;
  }

  private static SplitTable.@Nullable Split firstOfTwoLevels(SplitTable table, int[] everyone) {
    double[] all = table.histogram(everyone);
    double[] total = table.total(all);
    SplitTable.Choice best = new SplitTable.Choice(null, 0);
    for (int f = 0; f < table.features().count(); f++) {
      Workers.checkCancelled();
      double[][] bySlot = histogramsBySlot(table, f, everyone);
      double[] first = new double[all.length];
      for (SplitTable.Split split : table.splits(f, all, true)) {
        int[] slots = split.slots();
        if (table.features().levels(f) > 0) {
          Arrays.fill(first, 0);
          Arrays.stream(slots).forEach(slot -> Vectors.addScaled(first, 1, bySlot[slot]));
        } else {
          Vectors.addScaled(first, 1, bySlot[slots.length - 1]);
        }
        double worth = table.worth(table.total(first), total, split.fineness()) - table.price();
        if (Double.isFinite(worth)) {
          double[] second = all.clone();
          Vectors.addScaled(second, -1, first);
          SplitTable.Choice one = table.best(first);
          SplitTable.Choice other = table.best(second);
          worth += one.worth() + other.worth();
          best = worth > best.worth() + 1e-9 ? new SplitTable.Choice(split, worth) : best;
        }
      }
    }
    return best.split();
  }

  private static double[][] histogramsBySlot(SplitTable table, int feature, int[] everyone) {
    IntStream.Builder[] members = new IntStream.Builder[table.slotCount(feature)];
    Arrays.setAll(members, slot -> IntStream.builder());
    Arrays.stream(everyone).forEach(i -> members[table.slotOf(feature, i)].add(i));
    return Arrays.stream(members)
        .map(own -> table.histogram(own.build().toArray()))
        .toArray(double[][]::new);
  }

  private static ClassTree.Node grow(
      Sample sample,
      SplitTable table,
      int[] positions,
      SplitTable.@Nullable Split split,
      int levels) {
    double mean = Samples.meanTarget(Samples.subset(sample, positions));
    if (split == null) {
      return new ClassTree.Node(mean, null, List.of());
    }
    List<ClassTree.Node> children = new ArrayList<>();
    for (boolean meets : new boolean[] {true, false}) {
      int[] own =
          Arrays.stream(positions)
              .filter(
                  i ->
                      meets
                          == Arrays.binarySearch(
                                  split.slots(), table.slotOf(split.condition().feature(), i))
                              >= 0)
              .toArray();
      children.add(
          grow(
              sample,
              table,
              own,
              levels > 1 ? table.best(table.histogram(own)).split() : null,
              levels - 1));
    }
    return new ClassTree.Node(mean, split.condition(), children);
  }
}
