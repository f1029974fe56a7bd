package org.clusterregimes.learn.classes;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.features.Features;
import org.clusterregimes.learn.regression.BuiltInModel;
import org.jspecify.annotations.Nullable;

/** A fitted {@link ClassSearch}. */
public record ClassTree(Features features, Node root) implements BuiltInModel {
  /**
   * A class with its mean, or a split.
   *
   * @param children for those who meet the condition, and for the rest; none for a class
   */
  public record Node(double mean, @Nullable Condition condition, List<Node> children) {}

  @Override
  public double[] predict(Design design, int[] rows) {
    double[] values = new double[features.count()];
    return Vectors.of(
        rows.length,
        i -> {
          features.readRow(design, rows[i], values);
          Node node = root;
          for (Condition split = node.condition; split != null; split = node.condition) {
            node = node.children.get(split.holds(values[split.feature()]) ? 0 : 1);
          }
          return node.mean;
        });
  }

  /**
   * The nodes, each before its children, for a reader who knows only the design. A class is 0 and
   * its mean. A split is its feature's first column from 1, its cut-off, 1 if that is inclusive, a
   * count and its levels.
   */
  public double[] outline() {
    DoubleStream.Builder numbers = DoubleStream.builder();
    outline(root, numbers);
    return numbers.build().toArray();
  }

  private void outline(Node node, DoubleStream.Builder numbers) {
    Condition split = node.condition;
    if (split == null) {
      numbers.add(0).add(node.mean);
      return;
    }
    int[] featureOf = features.featureOf();
    numbers.add(Vectors.where(featureOf.length, j -> featureOf[j] == split.feature())[0] + 1);
    numbers.add(split.cut()).add(split.inclusive() ? 1 : 0).add(split.levels().length);
    Arrays.stream(split.levels()).forEach(numbers::add);
    node.children.forEach(child -> outline(child, numbers));
  }
}
