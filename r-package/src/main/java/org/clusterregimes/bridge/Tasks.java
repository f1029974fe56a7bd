package org.clusterregimes.bridge;

import java.util.Map;
import java.util.function.Function;

/** The tasks that R can start. */
final class Tasks {
  private static final Map<String, Function<Request, Bundle>> BY_NAME =
      Map.ofEntries(
          Map.entry("evaluate", FitTasks::evaluate),
          Map.entry("online", FitTasks::online),
          Map.entry("predict", FitTasks::predict),
          Map.entry("exact", LawTasks::exact),
          Map.entry("allocate", LawTasks::allocate),
          Map.entry("plan", StatisticTasks::plan),
          Map.entry("counts", request -> new StatisticTasks(request).counts()),
          Map.entry("expect", request -> new StatisticTasks(request).expect()),
          Map.entry("value", request -> new StatisticTasks(request).value()),
          Map.entry("groups", request -> new QuestionTasks(request).groups()),
          Map.entry("sensitivity", request -> new QuestionTasks(request).sensitivity()),
          Map.entry("simplicity", request -> new QuestionTasks(request).simplicity()),
          Map.entry("importance", QuestionTasks::importance),
          Map.entry("simulate", LawTasks::simulate),
          Map.entry("intervals", InferenceTasks::intervals),
          Map.entry("least_capacity", InferenceTasks::leastCapacity));

  private Tasks() {}

  static Function<Request, Bundle> named(String task) {
    Function<Request, Bundle> found = BY_NAME.get(task);
    if (found == null) {
      throw new IllegalArgumentException("There is no task named " + task + ".");
    }
    return found;
  }
}
