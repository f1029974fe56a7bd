package org.clusterregimes.bridge;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.clusterregimes.estimate.LearnedRule;
import org.clusterregimes.estimate.Positivity;
import org.clusterregimes.estimate.Report;
import org.clusterregimes.estimate.SurvivalCurve;
import org.clusterregimes.estimate.study.Analysis;
import org.clusterregimes.learn.Incidents;
import org.clusterregimes.learn.ModelFormat;
import org.clusterregimes.learn.Role;

/** Flattens what accompanies the estimates. Counts by role are in the order of {@link Role}. */
final class ReportWriter {
  /** Enough points to draw the distribution of the estimated effects. */
  private static final int CURVE_POINTS = 500;

  private ReportWriter() {}

  static void write(Report report, Analysis analysis, Bundle result) {
    Incidents incidents = report.fit().incidents();
    result
        .put("treated", report.positivity().treated())
        .put("threshold", report.threshold())
        .put("near_kink", report.nearKink())
        .put("unsupported", report.positivity().unsupported())
        .put("effective_size", report.positivity().effectiveSize())
        .putAll("overlap", List.of(report.positivity().overlap()))
        .put("rare", Positivity.RARE)
        .put("trimmed", report.trimmed())
        .put("may_tie", report.effectsMayTie() ? 1 : 0)
        .put("separated", byRole(role -> incidents.isSeparated(role) ? 1 : 0))
        .put("empty_rows", byRole(incidents::unsupported));
    for (Role role : List.of(Role.OUTCOME, Role.PROPENSITY)) {
      result.putPositions(
          Bundle.label(role) + ".aliased",
          report.fit().models().stream()
              .flatMapToInt(fit -> Arrays.stream(fit.aliasedColumns(role)))
              .distinct()
              .toArray());
    }
    LearnedRule rule = report.rule();
    if (rule != null) {
      result.put("model", ModelFormat.encode(rule.model()));
      SurvivalCurve curve =
          SurvivalCurve.of(rule.effects(), analysis.cohort().weight(), CURVE_POINTS);
      result.put("effect.values", curve.values()).put("effect.above", curve.above());
    }
  }

  static double[] byRole(ToDoubleFunction<Role> count) {
    return Arrays.stream(Role.values()).mapToDouble(count).toArray();
  }
}
