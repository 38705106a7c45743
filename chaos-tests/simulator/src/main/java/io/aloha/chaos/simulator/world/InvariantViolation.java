package io.aloha.chaos.simulator.world;

/**
 * A broken invariant. The run goes on, so that what it does to clients shows too.
 *
 * @param kind a short name, under which like violations are counted
 */
public record InvariantViolation(String kind, String evidence) {
  @Override
  public String toString() {
    return kind + ": " + evidence;
  }
}
