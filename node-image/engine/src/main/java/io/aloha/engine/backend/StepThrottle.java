package io.aloha.engine.backend;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Runs the steps of one long job. While it is on, they get a seventh of the time. */
final class StepThrottle {
  private static final int REST_PER_WORK = 6;

  /** A step that seems to have taken longer met a pause of the whole process. */
  private static final long LONGEST_STEP_MILLIS = 100;

  private final LongSupplier millis;
  private @Nullable Runnable waiting;
  private long restUntil;
  private boolean on;

  StepThrottle(LongSupplier millis) {
    this.millis = millis;
  }

  void set(boolean next) {
    on = next;
  }

  /** Runs the next step now, or in a later {@link #resume}. */
  void submit(Runnable step) {
    waiting = step;
    resume();
  }

  void resume() {
    Runnable step = waiting;
    if (step == null) {
      return;
    }
    long start = millis.getAsLong();
    if (!on || start >= restUntil) {
      waiting = null;
      step.run();
      long end = millis.getAsLong();
      restUntil = end + REST_PER_WORK * Math.min(end - start, LONGEST_STEP_MILLIS);
    }
  }
}
