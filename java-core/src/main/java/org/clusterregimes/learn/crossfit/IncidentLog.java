package org.clusterregimes.learn.crossfit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import org.clusterregimes.data.Design;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Role;

/** What went wrong, without being fatal, in one round of fitting. Thread-safe. */
public final class IncidentLog {
  private final Set<Role> separated = EnumSet.noneOf(Role.class);
  private final Map<Role, BitSet> unsupported = new EnumMap<>(Role.class);

  /** Records a model's separation, and the people whose predictions are only a fallback. */
  void inspect(Role role, Model model, Design design, int[] rows, int[] people) {
    for (int i = 0; i < rows.length; i++) {
      if (!model.supports(design, rows[i])) {
        addUnsupported(role, people[i]);
      }
    }
    if (model.isSeparated()) {
      synchronized (this) {
        separated.add(role);
      }
    }
  }

  /** Records people for whom nobody comparable was there to learn from. */
  public synchronized void addUnsupported(Role role, int... people) {
    Arrays.stream(people).forEach(unsupported.computeIfAbsent(role, key -> new BitSet())::set);
  }

  public synchronized boolean isSeparated(Role role) {
    return separated.contains(role);
  }

  /** The number of people who met an empty cell or an unseen level. */
  public synchronized int unsupported(Role role) {
    return unsupported.getOrDefault(role, new BitSet()).cardinality();
  }
}
