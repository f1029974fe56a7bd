package org.clusterregimes.bridge;

import java.util.function.Function;

/** The tasks that R can start. */
final class Tasks {
  private Tasks() {}

  static Function<Request, Bundle> named(String task) {
    return switch (task) {
      case "evaluate" -> FitTasks::evaluate;
      case "online" -> FitTasks::online;
      case "predict" -> FitTasks::predict;
      case "exact" -> LawTasks::exact;
      case "allocate" -> LawTasks::allocate;
      case "plan" -> StatisticTasks::plan;
      case "counts" -> request -> new StatisticTasks(request).counts();
      case "expect" -> request -> new StatisticTasks(request).expect();
      case "value" -> request -> new StatisticTasks(request).value();
      case "groups" -> request -> new QuestionTasks(request).groups();
case "sensitivity" -> request -> new QuestionTasks(request).sensitivity();
case "simplicity" -> request -> new QuestionTasks(request).simplicity();
case "importance" -> QuestionTasks::importance;
case "simulate" -> LawTasks::simulate;
      case "intervals" -> InferenceTasks::intervals;
      case "least_capacity" -> InferenceTasks::leastCapacity;
      default -> throw new IllegalArgumentException("There is no task named " + task + ".");
    };
  }
}
