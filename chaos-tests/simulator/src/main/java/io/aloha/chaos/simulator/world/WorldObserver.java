package io.aloha.chaos.simulator.world;

import io.aloha.cluster.membership.Membership;

/** Watches a world. Calls may come from inside a node, so an observer must not drive one. */
public interface WorldObserver {
  default void sent(FrameInFlight inFlight) {}

  /** A node has handled the frame, but has not yet flushed. */
  default void delivered(FrameInFlight inFlight) {}

  /** The store has taken a membership. Its writer does not know yet. */
  default void swapped(Membership next) {}

  /** The node threw, which ends it. */
  default void threw(SimulatedProcess process, RuntimeException thrown) {}

  default void warned(SimulatedProcess process, String line) {}
}
