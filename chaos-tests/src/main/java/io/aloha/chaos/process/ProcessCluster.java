package io.aloha.chaos.process;

import io.aloha.chaos.tool.target.TargetFrontEnd;
import io.aloha.cluster.document.DocumentCodec;
import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Topology;
import io.aloha.server.disk.DurableFiles;
import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.client.StatusReply;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Does the operator's part for a cluster of processes: it runs the nodes and writes the topology.
 */
final class ProcessCluster {
  /** The default failure timeout, with checkpoints so frequent that every run has many. */
  static final ClusterSettings SETTINGS =
      new ClusterSettings(
          ClusterSettings.DEFAULTS.failureTimeoutMillis(),
          ClusterSettings.DEFAULTS.minInSync(),
          30_000,
          4 << 20,
          2_000,
          ClusterSettings.DEFAULTS.epochPolicy());

  private static final Duration PATIENCE = Duration.ofMinutes(3);
  private static final Duration POLL = Duration.ofMillis(25);

  private final MachineResources machine;
  private final InitialNodeCounts counts;
  private final Path documents;
  private final List<ChaosNode> nodes = new CopyOnWriteArrayList<>();
  private int partitions;
  private long checkpoint;
  private int level = Levels.UNSET;

  /** Starts the nodes. */
  ProcessCluster(MachineResources machine, InitialNodeCounts counts) throws IOException {
    this.machine = machine;
    this.counts = counts;
    documents = machine.documents();
    for (int i = 0; i < counts.managers(); i++) {
      nodes.add(machine.node("em-" + i, Component.EPOCH_MANAGER, Member.NO_PARTITION));
    }
    for (int i = 0; i < counts.frontEnds(); i++) {
      nodes.add(machine.node("fe-" + i, Component.FRONTEND, Member.NO_PARTITION));
    }
    resize(counts.partitions());
  }

  MachineResources machine() {
    return machine;
  }

  /** The epoch managers come first. */
  List<ChaosNode> nodes() {
    return List.copyOf(nodes);
  }

  List<ChaosNode> all(Component component) {
    return nodes.stream().filter(node -> node.is(component)).toList();
  }

  List<ChaosNode> replicas(int partition) {
    return nodes.stream().filter(node -> node.place().partition() == partition).toList();
  }

  ChaosNode node(Member member) {
    return nodes.stream()
        .filter(node -> node.name().equals(member.name()))
        .findFirst()
        .orElseThrow();
  }

  /** Adds a partition to a cluster of the first shape, and else takes it away. Returns how many. */
  int reshard() throws IOException {
    resize(partitions == counts.partitions() ? partitions + 1 : counts.partitions());
    return partitions;
  }

  /** Whether the node stays, whichever way the cluster is resharding. */
  boolean isLasting(ChaosNode node) {
    return node.place().partition() < counts.partitions();
  }

  void requestCheckpoint() throws IOException {
    checkpoint++;
    writeTopology();
  }

  void requestLevel(int wanted) throws IOException {
    level = wanted;
    writeTopology();
  }

  void startDead() throws IOException {
    for (ChaosNode node : nodes) {
      if (!node.isAlive()) {
        node.start();
      }
    }
  }

  Membership membership() {
    return storedMembership().orElseThrow();
  }

  Optional<Membership> storedMembership() {
    try {
      return Optional.of(
          DocumentCodec.readMembership(
              Files.readString(documents.resolve(DocumentCodec.MEMBERSHIP))));
    } catch (NoSuchFileException none) {
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void deleteMembership() throws IOException {
    Files.delete(documents.resolve(DocumentCodec.MEMBERSHIP));
  }

  /** Throws if a node has ended that no fault explains. */
  void checkAlive() {
    for (ChaosNode node : nodes) {
      if (!node.isAlive()) {
        throw new IllegalStateException(node + " ended by itself: " + node.lastWords());
      }
    }
  }

  void awaitWhole() throws IOException {
    awaitWhole(membership -> {});
  }

  /**
   * Shows each membership that it meets meanwhile. Then it ends the nodes that a shrink has freed.
   */
  void awaitWhole(Consumer<Membership> observer) throws IOException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      checkAlive();
      Optional<Membership> now = storedMembership();
      now.ifPresent(observer);
      if (now.filter(this::isWhole).isPresent()) {
        break;
      }
      if (System.nanoTime() - deadline > 0) {
        throw new IllegalStateException(
            "the cluster is not whole after %d s: %s".formatted(PATIENCE.toSeconds(), detail()));
      }
      LockSupport.parkNanos(POLL.toNanos());
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("interrupted");
      }
    }
    List<ChaosNode> drained = replicas(partitions);
    if (!drained.isEmpty()) {
      nodes.removeAll(drained);
      writeTopology();
      ChaosNode.kill(drained);
      for (ChaosNode node : drained) {
        node.volume().wipe();
      }
    }
  }

  private boolean isWhole(Membership membership) {
    return membership.matches(topology())
        && machine.frontEnds().stream()
            .allMatch(
                frontEnd ->
                    status(frontEnd)
                        .filter(now -> now.ready() && now.version() == membership.version())
                        .isPresent());
  }

  private List<String> detail() {
    return machine.frontEnds().stream()
        .map(
            frontEnd ->
                frontEnd.name()
                    + ": "
                    + status(frontEnd).map(StatusReply::detail).orElse("no answer"))
        .toList();
  }

  private static Optional<StatusReply> status(TargetFrontEnd frontEnd) {
    return FrontEndEndpoint.local(frontEnd.port()).probe();
  }

  private void resize(int wanted) throws IOException {
    for (int partition = partitions; partition < wanted; partition++) {
      for (int i = 0; i < counts.replicas(); i++) {
        nodes.add(machine.node("be-" + partition + "-" + i, Component.BACKEND, partition));
      }
    }
    partitions = wanted;
    writeTopology();
    startDead();
  }

  private Topology topology() {
    return new Topology(
            partitions, SETTINGS, nodes.stream().map(ChaosNode::place).toList(), false, checkpoint)
        .withLevel(level);
  }

  private void writeTopology() throws IOException {
    DurableFiles.replace(
        documents.resolve(DocumentCodec.TOPOLOGY),
        DocumentCodec.write(topology()).getBytes(StandardCharsets.UTF_8));
  }
}
