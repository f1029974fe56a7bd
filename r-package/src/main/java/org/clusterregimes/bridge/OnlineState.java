package org.clusterregimes.bridge;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Online;
import org.clusterregimes.estimate.ScoreMoments;

/** Scored batches as a flat array. Saved fits hold it, so its layout never changes. */
final class OnlineState {
  private OnlineState() {}

  static double[] encode(List<Online.Batch> batches) {
    return batches.stream()
        .flatMap(
            batch -> {
              ScoreMoments moments = batch.moments();
              return Stream.of(
                  new double[] {batch.spread().length},
                  moments.centre(),
                  moments.sum(),
                  moments.withWeight(),
                  moments.cross(),
                  new double[] {moments.weight(), moments.weightSquares(), moments.units()},
                  batch.spread(),
                  new double[] {batch.trimmed()});
            })
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  static List<Online.Batch> decode(double[] state) {
    DoubleBuffer in = DoubleBuffer.wrap(state);
    IntFunction<double[]> next = length -> Vectors.of(length, i -> in.get());
    List<Online.Batch> batches = new ArrayList<>();
    while (in.hasRemaining()) {
      int count = (int) in.get();
      ScoreMoments moments =
          new ScoreMoments(
              next.apply(count),
              next.apply(count),
              next.apply(count),
              next.apply(count * count),
              in.get(),
              in.get(),
              (int) in.get());
      batches.add(new Online.Batch(moments, next.apply(count), (int) in.get()));
    }
    return batches;
  }
}
