package org.clusterregimes.learn.additive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.features.Bins;
import org.clusterregimes.run.Workers;

/**
 * Finds a few boxes in which a continuous target's mean differs sharply. Boosting blurs a step over
 * many small trees, and adds noise on the way; a rule with a real cut-off needs the cut itself.
 *
 * <p>A box grows one side at a time, and each side is then moved to its best place given the
 * others. A search also starts from the middle of each given pair of features, as the first side of
 * a pure interaction gains nothing alone. A side must earn its place by a fixed chi-squared price.
 */
final class BoxSearch {
  private static final int MAX_BOXES = 6;
  private static final int MAX_SIDES = 3;
  private static final double PRICE_PER_SIDE = 10;
  private static final double FADE_TAIL = 0.1;
  private static final double LEAST_SHARE = 0.02;

  /** The rows whose slot for a feature is from low to high, or else the other rows. */
  private record Cut(int feature, int low, int high, boolean inside) {}

  private record Box(List<Cut> cuts, double gain) {}

  private final Bins bins;
  private final int features;
  private final int[] rows;
  private final double[] weight;
  private final double[] residual;
  private final double totalWeight;

  private BoxSearch(Sample sample, Bins bins, int[] training) {
    this.bins = bins;
    features = bins.features().count();
    rows = training;
    weight = Vectors.pick(sample.weight(), training);
    totalWeight = Vectors.sum(weight);
    residual = Vectors.pick(sample.target(), training);
    remove(Vectors.filled(rows.length, 1));
  }

  /** The boxes for some positions of a binned sample. */
  static List<Term> find(Sample sample, Bins bins, int[] training, List<ProductTerm> pairs) {
    BoxSearch search = new BoxSearch(sample, bins, training);
    List<double[]> found = new ArrayList<>();
    List<Term> terms = new ArrayList<>();
    while (terms.size() < MAX_BOXES) {
      Box box = search.best(pairs);
      if (box.cuts().isEmpty()) {
        break;
      }
      terms.add(new BoxTerm(box.cuts().stream().map(cut -> search.side(cut, box)).toList()));
      double[] inside = new double[training.length];
      Arrays.stream(search.within(box.cuts())).forEach(i -> inside[i] = 1);
      search.removeNew(inside, found);
    }
    return terms;
  }

  /** Takes the residual off one more direction, kept orthogonal to the earlier ones. */
  private void removeNew(double[] direction, List<double[]> earlier) {
    project(direction, Vectors.filled(rows.length, 1));
    earlier.forEach(other -> project(direction, other));
    earlier.add(direction);
    remove(direction);
  }

  private void remove(double[] direction) {
    project(residual, direction);
  }

  private void project(double[] values, double[] direction) {
    double[] weighted = Vectors.of(rows.length, i -> weight[i] * direction[i]);
    double square = Vectors.dot(weighted, direction);
    if (square > 1e-12 * totalWeight) {
      Vectors.addScaled(values, -Vectors.dot(weighted, values) / square, direction);
    }
  }

  private Box best(List<ProductTerm> pairs) {
    double price = PRICE_PER_SIDE * noise();
    List<Box> boxes = new ArrayList<>(List.of(new Box(List.of(), 0)));
    while (boxes.size() <= MAX_SIDES) {
      boxes.add(refined(extended(boxes.get(boxes.size() - 1).cuts())));
    }
    for (ProductTerm pair : pairs) {
      int feature = pair.left().feature();
      int middle = bins.slot(feature, pair.left().centre());
      for (boolean below : new boolean[] {true, false}) {
        boxes.add(refined(extended(List.of(new Cut(feature, 0, middle, below)))));
      }
    }
    return Collections.max(
        boxes, Comparator.comparingDouble(box -> box.gain() - price * box.cuts().size()));
  }

  private Box refined(Box box) {
    Box best = box;
    for (int turn = 1; turn < box.cuts().size(); turn++) {
      // Drops the oldest side, and puts back the best one.
      Box next = extended(best.cuts().subList(1, best.cuts().size()));
      best = next.gain() >= best.gain() ? next : best;
    }
    return best;
  }

  /** The box with the best further side. */
  private Box extended(List<Cut> cuts) {
    double[][] gains = gains(cuts);
    Box best = new Box(cuts, 0);
    for (int f = 0; f < features; f++) {
      for (int slot = bins.firstSlot(f); slot < bins.firstSlot(f + 1); slot++) {
        double gain = Math.max(gains[0][slot], gains[1][slot]);
        if (gain > best.gain() * (1 + 1e-9)) {
          Cut cut =
              new Cut(
                  f, bins.isCategorical(f) ? slot : 0, slot, gains[0][slot] >= gain * (1 - 1e-9));
          best = new Box(Stream.concat(cuts.stream(), Stream.of(cut)).toList(), gain);
        }
      }
    }
    return best;
  }

  /** The gain of each further side, by slot: first for the rows inside it, then for the others. */
  private double[][] gains(List<Cut> cuts) {
    Workers.checkCancelled();
    char[] slots = bins.slots();
    double[] sums = new double[2 * bins.firstSlot(features)];
    double boxSum = 0;
    double boxWeight = 0;
    for (int i : within(cuts)) {
      double part = weight[i] * residual[i];
      boxSum += part;
      boxWeight += weight[i];
      int base = rows[i] * features;
      for (int f = 0; f < features; f++) {
        sums[2 * slots[base + f]] += part;
        sums[2 * slots[base + f] + 1] += weight[i];
      }
    }
    double[][] gains = new double[2][bins.firstSlot(features)];
    for (int f = 0; f < features; f++) {
      double carry = bins.isCategorical(f) ? 0 : 1;
      double sum = 0;
      double mass = 0;
      for (int slot = bins.firstSlot(f); slot < bins.firstSlot(f + 1); slot++) {
        sum = sums[2 * slot] + carry * sum;
        mass = sums[2 * slot + 1] + carry * mass;
        gains[0][slot] = gain(sum, mass);
        gains[1][slot] = gain(boxSum - sum, boxWeight - mass);
      }
    }
    return gains;
  }

  /** The fall in the weighted squared error from giving a box its own mean. */
  private double gain(double sum, double mass) {
    double share = mass / totalWeight;
    return share < LEAST_SHARE || share > 1 - LEAST_SHARE ? 0 : sum * sum / (mass * (1 - share));
  }

  private int[] within(List<Cut> cuts) {
    char[] slots = bins.slots();
    int[] kept = Vectors.range(rows.length);
    int count = kept.length;
    for (Cut cut : cuts) {
      int before = count;
      count = 0;
      for (int k = 0; k < before; k++) {
        int slot = slots[rows[kept[k]] * features + cut.feature()];
        kept[count] = kept[k];
        count += (((slot - cut.low()) | (cut.high() - slot)) >>> 31) ^ (cut.inside() ? 1 : 0);
      }
    }
    return Arrays.copyOf(kept, count);
  }

  /** The side fades out over the central part of its cut-off's likelihood, given the others. */
  private BoxTerm.Side side(Cut cut, Box box) {
    int feature = cut.feature();
    if (bins.isCategorical(feature)) {
      double level = bins.edge(feature, cut.high());
      return new BoxTerm.Side(feature, true, level, level, cut.inside());
    }
    double[] gain =
        gains(box.cuts().stream().filter(other -> other != cut).toList())[cut.inside() ? 0 : 1];
    int first = bins.firstSlot(feature);
    double[] own = Arrays.copyOfRange(gain, first, bins.firstSlot(feature + 1));
    double most = StatUtils.max(own);
    double noise = noise();
    double[] likelihood = Vectors.of(own.length, k -> Math.exp((own[k] - most) / (2 * noise)));
    double tail = FADE_TAIL * Vectors.sum(likelihood);
    int from = 0;
    int to = own.length - 1;
    for (double passed = likelihood[from]; passed < tail; passed += likelihood[from]) {
      from++;
    }
    for (double passed = likelihood[to]; passed < tail; passed += likelihood[to]) {
      to--;
    }
    return new BoxTerm.Side(
        feature,
        false,
        bins.edge(feature, first + from),
        bins.edge(feature, first + Math.min(to + 1, own.length - 1)),
        cut.inside());
  }

  /** The gain that one direction of pure noise has on average. */
  private double noise() {
    double[] weighted = Vectors.of(rows.length, i -> weight[i] * residual[i]);
    return Vectors.dot(weighted, weighted) / totalWeight;
  }
}
