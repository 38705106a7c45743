package io.aloha.chaos.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Membership;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/**
 * Starts released nodes in a cluster whose level has been raised. Each must say why it cannot join,
 * and change nothing. Afterwards the node runs today's build again.
 */
record ReleasedNodeLockout(
    ProcessCluster cluster, FaultContext context, Path released, Path current) {
  private static final String NEWER_FORMAT = "but this release reads only up to 1";
  private static final String NEWER_PROTOCOL = "upgrade";

  /** Longer than the five timeouts for which an epoch manager waits for absent back ends. */
  private static final Duration LONGEST_WAIT_OF_A_MANAGER =
      Duration.ofMillis(6 * ClusterSettings.DEFAULTS.failureTimeoutMillis());

  /** It must not take the newer records for damage, which would invite a forced recovery. */
  void backEndLeavesItsVolumeAlone() throws IOException {
    ChaosNode node = cluster.all(Component.BACKEND).get(0);
    replacer().remove(node);
    Map<Path, Long> before = checksums(node.volume().folder());

    long mark = startReleased(node, NEWER_FORMAT);
    context.await("the end of " + node, () -> !node.isAlive());

    assertThat(node.logSince(mark)).doesNotContain("damage");
    assertThat(checksums(node.volume().folder())).isNotEmpty().isEqualTo(before);
    replacer().rejoin(node, current);
  }

  /** It has no volume whose format could stop it, so only the handshake does. */
  void frontEndIsNotAdmitted() throws IOException {
    ChaosNode node = cluster.all(Component.FRONTEND).get(0);
    replacer().remove(node);

    long mark = startReleased(node, NEWER_PROTOCOL);
    context.awaitCommits();

    assertThat(cluster.membership().member(node.name())).isEmpty();
    replacer().stop(node);
    assertThat(node.logSince(mark)).doesNotContain(" membership ");
    replacer().rejoin(node, current);
  }

  /**
   * As the only epoch manager it would take over, and write a membership without the level. If the
   * document is lost too, it would take back ends that it cannot reach for blank ones.
   */
  void loneEpochManagerWritesNoMembership() throws IOException {
    List<ChaosNode> managers = cluster.all(Component.EPOCH_MANAGER);
    ChaosNode node = managers.get(0);
    context.strike("killed every epoch manager", List.of());
    ChaosNode.kill(managers);
    Membership before = cluster.membership();

    startReleased(node, NEWER_FORMAT);
    context.hold(LONGEST_WAIT_OF_A_MANAGER);
    assertThat(cluster.membership()).isEqualTo(before);

    long mark = node.logMark();
    cluster.deleteMembership();
    context.await(
        "the back ends to refuse " + node,
        () ->
            node.logSince(mark)
                .lines()
                .anyMatch(line -> line.contains("be-") && line.contains(NEWER_PROTOCOL)));
    context.hold(LONGEST_WAIT_OF_A_MANAGER);
    assertThat(cluster.storedMembership()).isEmpty();

    ChaosNode.kill(List.of(node));
    node.useJar(current);
    cluster.startDead();
    cluster.awaitWhole();
    assertThat(cluster.membership().clusterId()).isEqualTo(before.clusterId());
    assertThat(cluster.membership().level()).isEqualTo(before.level());
  }

  /** Waits until the node's log gives the reason, and returns where this run starts in the log. */
  private long startReleased(ChaosNode node, String reason) throws IOException {
    long mark = node.logMark();
    node.useJar(released);
    node.start();
    context.await(node + " to say '" + reason + "'", () -> node.logSince(mark).contains(reason));
    node.logSince(mark)
        .lines()
        .filter(line -> line.contains(reason))
        .findFirst()
        .ifPresent(context::tookEffect);
    return mark;
  }

  private NodeReplacer replacer() {
    return new NodeReplacer(cluster, context);
  }

  private static Map<Path, Long> checksums(Path folder) throws IOException {
    Map<Path, Long> checksums = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        CRC32C checksum = new CRC32C();
        try (InputStream in = new CheckedInputStream(Files.newInputStream(file), checksum)) {
          in.transferTo(OutputStream.nullOutputStream());
        }
        checksums.put(file, checksum.getValue());
      }
    }
    return checksums;
  }
}
