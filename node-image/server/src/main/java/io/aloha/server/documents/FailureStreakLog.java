package io.aloha.server.documents;

import io.aloha.engine.host.EventLog;

/** Logs when an action that is tried again and again starts to fail, and when it works again. */
final class FailureStreakLog {
  private enum State {
    WELL,
    FLAWED,
    FAILING
  }

  private final EventLog events;
  private final String action;
  private State state = State.WELL;

  FailureStreakLog(EventLog events, String action) {
    this.events = events;
    this.action = action;
  }

  /** Notes one try, which may have given a result in spite of its problem. */
  void report(boolean gaveResult, String problem) {
    State now = problem.isEmpty() ? State.WELL : gaveResult ? State.FLAWED : State.FAILING;
    if (now != state) {
      state = now;
      switch (now) {
        case WELL -> events.info("can " + action + " again");
        case FLAWED -> events.warn(problem);
        case FAILING -> events.warn("cannot " + action + ": " + problem);
      }
    }
  }
}
