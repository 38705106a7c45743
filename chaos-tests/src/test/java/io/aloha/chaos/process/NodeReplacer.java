package io.aloha.chaos.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.cluster.membership.Member;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Restarts the nodes of a cluster under load on another build, one at a time, as a rollout does.
 */
record NodeReplacer(ProcessCluster cluster, FaultContext context) {
  /** Sends SIGTERM, and waits for the end of the process. */
  void stop(ChaosNode node) throws IOException {
    context.strike("stopped " + node, List.of(node.name()));
    node.signal("TERM");
    context.await("the end of " + node, () -> !node.isAlive());
  }

  /** Stops a node that the others can do without, and waits until they have gone on without it. */
  void remove(ChaosNode node) throws IOException {
    stop(node);
    context.await("a membership without " + node, () -> incarnation(node).isEmpty());
  }

  /** Starts a node that is stopped, and waits until it has its full part in the cluster again. */
  void rejoin(ChaosNode node, Path jar) throws IOException {
    Optional<Long> lastRun = incarnation(node);
    node.useJar(jar);
    node.start();
    context.await(
        node + " to join from " + jar,
        () -> {
          cluster.checkAlive();
          Optional<Long> run = incarnation(node);
          return run.isPresent() && !run.equals(lastRun);
        });
    cluster.awaitWhole();
    context.awaitCommits();
  }

  void replace(ChaosNode node, Path jar) throws IOException {
    remove(node);
    rejoin(node, jar);
  }

  /**
   * Fails if a node could not read what another build sent or stored. The cluster would hide that,
   * because it drops such a message and replaces such a volume by a copy.
   */
  void assertEverythingWasUnderstood() {
    for (ChaosNode node : cluster.nodes()) {
      assertThat(node.logSince(0).lines())
          .as("the log of %s", node)
          .noneMatch(line -> line.contains("ignored a notice") || line.contains("damage"));
    }
  }

  private Optional<Long> incarnation(ChaosNode node) {
    return cluster
        .storedMembership()
        .flatMap(membership -> membership.member(node.name()))
        .map(Member::incarnation);
  }
}
