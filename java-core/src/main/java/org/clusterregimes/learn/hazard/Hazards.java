package org.clusterregimes.learn.hazard;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Map;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Workers;

/**
 * The hazards of some rows.
 *
 * @param forecasts each row's baseline
 * @param risks by period and cause, and then row; none if each row's hazards are its baseline's own
 */
record Hazards(Forecast[] forecasts, double[][] risks) {
  static Hazards sharing(Forecast forecast, int rows, double[][] risks) {
    Forecast[] forecasts = new Forecast[rows];
    Arrays.fill(forecasts, forecast);
    return new Hazards(forecasts, risks);
  }

  boolean arePlain() {
    return risks.length == 0;
  }

  double[] risksOf(int row) {
    return arePlain()
        ? forecasts[row].baseline().plainRisks()
        : Vectors.of(risks.length, k -> risks[k][row]);
  }

  /** Each row's E[Y]. */
  double[] means() {
    Map<Forecast, Double> known = new IdentityHashMap<>();
    return Vectors.of(
        forecasts.length,
        row -> {
          Workers.checkCancelled();
          return arePlain()
              ? known.computeIfAbsent(
                  forecasts[row], own -> own.values(risksOf(row), Blocks.of(own.baseline(), 1))[0])
              : forecasts[row].mean(risksOf(row));
        });
  }
}
