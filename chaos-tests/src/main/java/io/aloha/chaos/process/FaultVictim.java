package io.aloha.chaos.process;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The node that a fault is about to strike.
 *
 * @param pinned a node that was stopped in the middle of some work, so that the work stays
 *     unfinished until the fault is in place
 */
record FaultVictim(ChaosNode victim, @Nullable ChaosNode pinned) {
  FaultVictim(ChaosNode victim) {
    this(victim, null);
  }

  void release() throws IOException {
    if (pinned != null) {
      pinned.signal("CONT");
    }
  }
}
