package io.aloha.operator.plan.step;

/**
 * Where a cluster stands, as its conditions tell it.
 *
 * @param progressing whether it is on its way to being ready, as far as the operator can tell
 */
public record ClusterReadiness(boolean ready, boolean progressing, String reason, String message) {
  public static final ClusterReadiness READY =
      new ClusterReadiness(
          true, false, "Complete", "every node is up, in sync and on the current spec");

  public static ClusterReadiness waiting(String reason, String message) {
    return new ClusterReadiness(false, true, reason, message);
  }

  public static ClusterReadiness blocked(String reason, String message) {
    return new ClusterReadiness(false, false, reason, message);
  }
}
