package org.clusterregimes.learn;

import org.clusterregimes.learn.crossfit.IncidentLog;

/** What went wrong, without being fatal, in one round of fitting. Thread-safe. */
public final class Incidents {
  private final IncidentLog log;

  public Incidents() {
    this(new IncidentLog());
  }

  Incidents(IncidentLog log) {
    this.log = log;
  }

  IncidentLog log() {
    return log;
  }

  /** Records people for whom nobody comparable was there to learn from. */
  public synchronized void addUnsupported(Role role, int... people) {
    log.addUnsupported(role, people);
  }

  public synchronized boolean isSeparated(Role role) {
    return log.isSeparated(role);
  }

  /** The number of people who met an empty cell or an unseen level. */
  public synchronized int unsupported(Role role) {
    return log.unsupported(role);
  }
}
