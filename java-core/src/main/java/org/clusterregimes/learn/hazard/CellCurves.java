package org.clusterregimes.learn.hazard;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.clusterregimes.data.Design;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.cells.Cell;
import org.clusterregimes.learn.cells.CellModel;
import org.jspecify.annotations.Nullable;

/**
 * A Kaplan-Meier or Aalen-Johansen curve for each distinct row of a design. An empty cell takes the
 * earlier model's curve, in a bootstrap replicate, and otherwise that of everyone.
 */
record CellCurves(Map<Cell, Forecast> cells, Forecast overall, @Nullable HazardModel earlier)
    implements HazardModel {
  /** Takes the people, their rows of the design, and how to find the exits of some of them. */
  static CellCurves fit(
      Design design,
      int[] rows,
      int[] people,
      Function<int[], Exits> exits,
      Horizon horizon,
      @Nullable HazardModel earlier) {
    Map<Cell, IntStream.Builder> members = new HashMap<>();
    for (int i = 0; i < rows.length; i++) {
      members.computeIfAbsent(Cell.at(design, rows[i]), cell -> IntStream.builder()).add(people[i]);
    }
    Function<int[], Forecast> curve =
        some -> new Forecast(Baseline.marginal(exits.apply(some)), horizon, false);
    Map<Cell, Forecast> cells = new HashMap<>();
    members.forEach((cell, own) -> cells.put(cell, curve.apply(own.build().toArray())));
    return new CellCurves(
        cells, cells.size() == 1 ? cells.values().iterator().next() : curve.apply(people), earlier);
  }

  @Override
  public Hazards at(Design design, int[] rows, int @Nullable [] ids) {
    if (earlier != null && cells.isEmpty()) {
      return earlier.at(design, rows, null);
    }
    Forecast[] forecasts = new Forecast[rows.length];
    Arrays.setAll(forecasts, i -> curveOf(Cell.at(design, rows[i])));
    return new Hazards(forecasts, new double[0][]);
  }

  private Forecast curveOf(Cell cell) {
    return cells.containsKey(cell)
        ? cells.get(cell)
        : earlier instanceof CellCurves before ? before.curveOf(cell) : overall;
  }

  @Override
  public List<Model> parts() {
    Map<Cell, Double> occupied = new HashMap<>();
    cells.keySet().forEach(cell -> occupied.put(cell, 0.0));
    return List.of(new CellModel(occupied, 0, null));
  }
}
