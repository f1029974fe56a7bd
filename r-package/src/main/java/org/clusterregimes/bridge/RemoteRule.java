package org.clusterregimes.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.clusterregimes.regime.RulePolicy;
import org.clusterregimes.run.Seed;

/** A rule that is an R function. Thread-safe. */
final class RemoteRule implements RulePolicy.Rule {
  private final Request request;
  private final String name;
  private List<int[]> lastSent = List.of();

  RemoteRule(Request request, String name) {
    this.request = request;
    this.name = name;
  }

  /**
   * R answers with a number for each person, and last with one that says whether it used chance.
   */
  @Override
  public List<RulePolicy.Decision> apply(List<int[]> clusters, int capacity, Seed seed) {
    double[] answer = ask(clusters, capacity, seed);
    int size = clusters.get(0).length;
    List<RulePolicy.Decision> decisions = new ArrayList<>();
    for (int c = 0; c < clusters.size(); c++) {
      boolean[] treated = new boolean[size];
      for (int i = 0; i < size; i++) {
        treated[i] = answer[c * size + i] != 0;
      }
      decisions.add(new RulePolicy.Decision(treated, answer[answer.length - 1] != 0));
    }
    return decisions;
  }

  /** Every capacity is asked about the same clusters, so R keeps the last that it was sent. */
  private synchronized double[] ask(List<int[]> clusters, int capacity, Seed seed) {
    Bundle question = new Bundle().put("capacity", capacity);
    if (!Arrays.deepEquals(clusters.toArray(), lastSent.toArray())) {
      question.put("size", clusters.get(0).length).putRows("rows", clusters, 1);
      lastSent = clusters.stream().map(int[]::clone).toList();
    }
    return request.ask(name, question, seed);
  }
}
