package org.clusterregimes.learn.crossfit;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.EffectLearning;
import org.clusterregimes.learn.ExternalLearner;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Learner;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Role;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.Training;
import org.clusterregimes.learn.ensemble.Blend;
import org.clusterregimes.learn.regression.Samples;
import org.clusterregimes.score.Averages;
import org.clusterregimes.score.Scores;

/**
 * Learns the conditional effect by regressing D on what the rule may see.
 *
 * @param eligible who may be treated at all. The effect is learned from them alone, as it is theirs
 *     that matters, and the others may never have had the treatment.
 * @param guarded whether to allow for a learner that memorises; see {@link #rank}
 */
public record EffectModels(EffectLearning learning, IntPredicate eligible, boolean guarded) {
  /** A model, and the score by which it ranks each row. */
  public record Ranking(Model model, double[] effects) {}

  /** The effect model of the training people, given their D and their propensities. */
  public Model fit(Training training, IntToDoubleFunction effect, Scores scores) {
    return fit(learning.regression().learner(), training, effect, scores);
  }

  private Model fit(Learner learner, Training training, IntToDoubleFunction effect, Scores scores) {
    int[] people = eligibleOf(training.people());
    InputException.require(
        people.length > 0,
        "The rows left for training include nobody who is eligible. Widen `eligible`, or use more data.");
    Sample sample =
        Samples.of(
            training,
            people,
            design(),
            people,
            Vectors.of(people.length, i -> effect.applyAsDouble(people[i])),
            Family.GAUSSIAN);
    if (learning.seesAllCovariates() && learner.isFlexible()) {
      for (int i = 0; i < people.length; i++) {
        double propensity = Vectors.clamp(scores.propensity(1, people[i]), 0.01, 0.99);
        sample.weight()[i] *= propensity * (1 - propensity);
      }
    }
    return learner.fit(sample, training.seed().child("effect"));
  }

  /**
   * Learns from the training people, and ranks them together with some who were held out.
   *
   * <p>A learner that memorises would rank the training people by their outcomes, and put them in
   * another part of the queue than the rest. So each of them is ranked by an inner model that did
   * not see them, and the held-out are dealt among the same inner models.
   *
   * @param ranked the rows to rank. The others get zero.
   */
  public Ranking rank(
      Training training, Scores scores, int[] heldOut, int[] ranked, IncidentLog incidents) {
    Learner given = learning.regression().learner();
    Learner learner = guarded ? given.forTrainingPredictions() : given;
    Model model = fit(learner, training, row -> scores.effect(1, row), scores);
    int[] inspected = eligibleOf(heldOut);
    incidents.locate(Role.EFFECT, model, design(), inspected, inspected);
    double[] effects = new double[training.cohort().size()];
    Vectors.scatter(
        learner == given
            ? model.predict(design(), ranked)
            : model.predictTraining(design(), ranked, trainingIds(training, ranked)),
        ranked,
        effects);
    return new Ranking(model, effects);
  }

  /** Each row's id if it trained, and otherwise that of a random row which did. */
  private int[] trainingIds(Training training, int[] rows) {
    int[] people = eligibleOf(training.people());
    UniformRandomProvider random = training.seed().child("stand-ins").stream();
    return Arrays.stream(rows)
        .map(
            row ->
                Arrays.binarySearch(people, row) >= 0 ? row : people[random.nextInt(people.length)])
        .map(row -> training.cohort().unit()[row])
        .toArray();
  }

  /** The estimated effects of these people, with any trouble recorded. */
  public double[] predict(Model model, int[] people, IncidentLog incidents) {
    incidents.inspect(Role.EFFECT, model, design(), people, people);
    return model.predict(design(), people);
  }

  /** A model's estimated effect for every row. */
  public Ranking ranking(Model model) {
    return new Ranking(model, model.predict(design(), Vectors.range(design().rows())));
  }

  /**
   * Whether the rule to deploy is the mean of the folds' rules. That steadies a flexible learner.
   * For a fixed model one fit to all the rows is as good, and a learner that runs elsewhere cannot
   * be stored.
   */
  public boolean deploysAverage() {
    Learner learner = learning.regression().learner();
    return learner.isFlexible() && !(learner instanceof ExternalLearner);
  }

  public static Ranking average(List<Ranking> rankings) {
    return new Ranking(
        Blend.equally(rankings.stream().map(Ranking::model).toList(), Family.GAUSSIAN),
        Averages.of(rankings, Ranking::effects));
  }

  public int[] eligibleOf(int[] people) {
    return Arrays.stream(people).filter(eligible).toArray();
  }

  private Design design() {
    return learning.regression().design();
  }
}
