package org.clusterregimes.learn.hazard;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.clusterregimes.data.Design;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.learn.Training;
import org.clusterregimes.learn.regression.ArmRows;
import org.clusterregimes.learn.regression.BuiltInModel;
import org.jspecify.annotations.Nullable;

/** One arm's models of events and of censoring. As a regression, it gives the mean outcome. */
public final class CensoredModel implements BuiltInModel {
  private final FollowUp followUp;
  private final HazardModel events;
  private final HazardModel censoring;
  private final List<? extends Model> parts;

  private CensoredModel(FollowUp followUp, HazardModel events, HazardModel censoring) {
    this.followUp = followUp;
    this.events = events;
    this.censoring = censoring;
    parts = events.parts();
  }

  /** The regressions of both arms, for an outcome that has this follow-up. */
  public record Plan(
      FollowUp followUp, Regression events, Regression censoring, boolean withoutEcho) {
    /** A model for each arm, starting from those of an earlier fit if there are any. */
    public List<Model> fit(Training training, int arms, @Nullable List<Model> earlier) {
      List<HazardModel> ofEvents = fitArms(false, training, arms, earlier);
      List<HazardModel> ofCensoring = fitArms(true, training, arms, earlier);
      return IntStream.range(0, arms)
          .<Model>mapToObj(
              arm -> new CensoredModel(followUp, ofEvents.get(arm), ofCensoring.get(arm)))
          .toList();
    }

    private List<HazardModel> fitArms(
        boolean ofCensoring, Training training, int arms, @Nullable List<Model> earlier) {
      Regression regression = ofCensoring ? censoring : events;
      HazardFits fits = new HazardFits(followUp, ofCensoring, withoutEcho);
      return ArmRows.fitEach(
          Collections.nCopies(arms, regression),
          arm -> {
            CensoredModel before = earlier == null ? null : (CensoredModel) earlier.get(arm);
            return fits.fit(
                regression,
                training,
                arm,
                before == null ? null : ofCensoring ? before.censoring : before.events);
          });
    }
  }

  /** The models of events, as regressions whose troubles can be located. */
  public List<? extends Model> parts() {
    return parts;
  }

  /**
   * Completes the outcomes of some people who were in this arm.
   *
   * @param ids theirs, if they were in the training sample
   * @param floor the least that a modelled chance of being followed counts as
   */
  public Completion complete(Plan plan, int arm, int[] people, int @Nullable [] ids, double floor) {
    return Completion.of(
        followUp,
        people,
        events.at(
            plan.events.design(),
            ArmRows.of(plan.events, people, arm, followUp.time().length),
            ids),
        censoring.at(
            plan.censoring.design(),
            ArmRows.of(plan.censoring, people, arm, followUp.time().length),
            ids),
        floor);
  }

  @Override
  public double[] predict(Design design, int[] rows) {
    return events.at(design, rows, null).means();
  }

  @Override
  public double[] predictTraining(Design design, int[] rows, int[] ids) {
    return events.at(design, rows, ids).means();
  }

  @Override
  public boolean supports(Design design, int row) {
    return parts.stream().allMatch(part -> part.supports(design, row));
  }

  @Override
  public boolean isSeparated() {
    return parts.stream().anyMatch(Model::isSeparated);
  }

  @Override
  public int[] aliasedColumns() {
    return parts.stream()
        .flatMapToInt(part -> Arrays.stream(part.aliasedColumns()))
        .distinct()
        .toArray();
  }
}
