package io.aloha.chaos.simulator.invariant;

/** A judgement on a finished run. */
public interface Invariant {
  /** Reports to the world whatever is broken. */
  void check();
}
