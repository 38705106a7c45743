package io.aloha.tools.cli;

import io.aloha.tools.client.FailureMessages;
import io.aloha.tools.client.StatusReply;

/** Says in one line what a cluster's level is, whether it can rise, and what holds it back. */
final class LevelSummary {
  private LevelSummary() {}

  static String line(StatusReply status) {
    String inForce = "Level " + status.level();
    String nodes = FailureMessages.oneLine(String.join(", ", status.heldBackBy()));
    Integer reachable = status.reachableLevel();
    if (reachable == null) {
      return inForce + "; it is not known whether it can rise";
    }
    if (reachable > status.level()) {
      String rise =
          "%s; it can rise to %d with spec.level or aloha local --level"
              .formatted(inForce, reachable);
      return nodes.isEmpty() ? rise : rise + ", and is held back from more by " + nodes;
    }
    return nodes.isEmpty()
        ? inForce + ", the highest that its nodes know"
        : inForce + "; it is held back by older or silent nodes: " + nodes;
  }
}
