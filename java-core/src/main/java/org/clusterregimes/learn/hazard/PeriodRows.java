package org.clusterregimes.learn.hazard;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.DesignBuilder;
import org.clusterregimes.data.Vectors;

/** Rows of a design, each in a period, in the form that a learner takes. */
record PeriodRows(Design design, int[] rows) {
  /**
   * Copies the rows, with the period as one more column.
   *
   * @param external whether the learner runs elsewhere. It has its own design, which holds a copy
   *     of the rows for each period in turn.
   */
  static PeriodRows of(Design design, int[] rows, int[] periods, boolean external) {
    if (external) {
      return new PeriodRows(
          design,
          IntStream.range(0, rows.length).map(i -> rows[i] + periods[i] * design.rows()).toArray());
    }
    int last = design.columns();
    int[] terms =
        IntStream.rangeClosed(0, last)
            .map(j -> j < last ? design.term(j) : Integer.MIN_VALUE)
            .toArray();
    DesignBuilder builder =
        new DesignBuilder(terms)
            .expect(
                rows.length,
                Arrays.stream(rows)
                    .mapToDouble(row -> design.start(row + 1) - design.start(row) + 1)
                    .sum());
    for (int i = 0; i < rows.length; i++) {
      for (int entry = design.start(rows[i]); entry < design.start(rows[i] + 1); entry++) {
        builder.add(design.column(entry), design.value(entry));
      }
      builder.add(last, periods[i]);
      builder.endRow(0);
    }
    return new PeriodRows(builder.build(), Vectors.range(rows.length));
  }
}
