package org.clusterregimes.learn.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.learn.Training;

/** Where a regression's design shows people in an arm. */
public final class ArmRows {
  private ArmRows() {}

  /** A pooled design has a copy of everyone for each arm in turn. */
  public static int[] of(Regression regression, int[] people, int arm, int everyone) {
    if (!regression.pooled() || arm == 0) {
      return people;
    }
    int[] rows = new int[people.length];
    int shift = arm * everyone;
    Arrays.setAll(rows, i -> people[i] + shift);
    return rows;
  }

  /** Each person's row in the arm that they were in. */
  public static int[] asObserved(Regression regression, Cohort cohort, int[] people) {
    if (!regression.pooled()) {
      return people;
    }
    int[] rows = new int[people.length];
    Arrays.setAll(rows, i -> people[i] + cohort.treatment()[people[i]] * cohort.size());
    return rows;
  }

  /** Those from whom an arm's model learns. */
  public static int[] trainingPeople(Regression regression, Training training, int arm) {
    int[] people = training.people();
    int[] treatment = training.cohort().treatment();
    return regression.pooled()
        ? people
        : Vectors.pick(people, Vectors.where(people.length, i -> treatment[people[i]] == arm));
  }

  /** A model for each arm. Arms that share a pooled regression share its model. */
  public static <T> List<T> fitEach(List<Regression> byArm, IntFunction<T> fit) {
    List<T> models = new ArrayList<>();
    for (Regression regression : byArm) {
      int arm = models.size();
      int first = regression.pooled() ? byArm.indexOf(regression) : arm;
      models.add(first < arm ? models.get(first) : fit.apply(arm));
    }
    return models;
  }

  /** It also names the arm's random stream. */
  public static String name(int arm) {
    return arm == 0 ? "untreated" : arm == 1 ? "treated" : "given scarce treatment " + arm;
  }
}
