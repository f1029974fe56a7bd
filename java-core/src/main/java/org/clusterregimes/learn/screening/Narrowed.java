package org.clusterregimes.learn.screening;

import java.util.Arrays;
import java.util.function.Function;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.DesignBuilder;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.ensemble.InnerFolds;
import org.clusterregimes.learn.features.Features;
import org.clusterregimes.learn.regression.BuiltInModel;
import org.clusterregimes.run.Seed;
import org.jspecify.annotations.Nullable;

/**
 * A model of a few of a design's columns, and of one weighted sum of the rest.
 *
 * @param kept the features that the model sees for themselves
 */
public record Narrowed(Features kept, Remainder remainder, Model inner) implements BuiltInModel {
  /** With no more features than this, a learner sees them all. */
  private static final int FEW = 16;

  private static final int ROWS_AT_ONCE = 8192;

  /** The choice is made from the sample alone, so no held-out row has a part in it. */
  public static Model fit(Sample sample, Seed seed, Function<Sample, Model> learn) {
    Features all = Features.of(sample);
    if (all.count() <= FEW) {
      return learn.apply(sample);
    }
    double[][] columns = all.columns(sample.design(), sample.rows());
    Screening screening = new Screening(sample, all, columns);
    Features kept = all.only(screening::isChosen);
    Remainder remainder =
        Remainder.fit(sample, all, columns, screening, new InnerFolds(sample, seed));
    return new Narrowed(
        kept,
        remainder,
        learn.apply(
            new Sample(
                narrow(
                    kept,
                    sample.design(),
                    sample.rows(),
                    remainder.sums(sample.design(), sample.rows(), sample.unit())),
                Vectors.range(sample.size()),
                sample.target(),
                sample.weight(),
                sample.unit(),
                sample.family())));
  }

  private static Design narrow(Features kept, Design design, int[] rows, double[] sums) {
    int[] columns = Vectors.where(design.columns(), column -> kept.featureOf()[column] >= 0);
    int[] place = new int[design.columns()];
    int[] terms = new int[columns.length + 1];
    Arrays.fill(place, -1);
    for (int k = 0; k < columns.length; k++) {
      place[columns[k]] = k;
      terms[k] = design.term(columns[k]);
    }
    terms[columns.length] = Integer.MAX_VALUE;
    DesignBuilder builder =
        new DesignBuilder(terms).expect(rows.length, rows.length * (kept.count() + 1.0));
    for (int i = 0; i < rows.length; i++) {
      for (int entry = design.start(rows[i]), end = design.start(rows[i] + 1);
          entry < end;
          entry++) {
        if (place[design.column(entry)] >= 0) {
          builder.add(place[design.column(entry)], design.value(entry));
        }
      }
      builder.add(columns.length, sums[i]);
      builder.endRow(0);
    }
    return builder.build();
  }

  @Override
  public double[] predict(Design design, int[] rows) {
    return inBlocks(design, rows, null);
  }

  @Override
  public double[] predictTraining(Design design, int[] rows, int[] ids) {
    return inBlocks(design, rows, ids);
  }

  private double[] inBlocks(Design design, int[] rows, int @Nullable [] ids) {
    double[] means = new double[rows.length];
    for (int from = 0; from < rows.length; from += ROWS_AT_ONCE) {
      int to = Math.min(rows.length, from + ROWS_AT_ONCE);
      int[] block = Arrays.copyOfRange(rows, from, to);
      int[] own = ids == null ? null : Arrays.copyOfRange(ids, from, to);
      Design narrow = narrow(kept, design, block, remainder.sums(design, block, own));
      int[] all = Vectors.range(block.length);
      System.arraycopy(
          own == null ? inner.predict(narrow, all) : inner.predictTraining(narrow, all, own),
          0,
          means,
          from,
          block.length);
    }
    return means;
  }

  @Override
  public boolean supports(Design design, int row) {
    return kept.allLevelsSeen(design, row);
  }
}
