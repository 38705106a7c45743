package io.aloha.chaos.process;

import io.aloha.chaos.tool.target.FrontEnd;
import io.aloha.crds.document.Documents;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.membership.Settings;
import io.aloha.engine.membership.Topology;
import io.aloha.server.client.ClusterStatus;
import io.aloha.server.client.Endpoint;
import io.aloha.server.disk.DurableFiles;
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
final class Cluster {
  /** The default failure timeout, with checkpoints so frequent that every run has many. */
  static final Settings SETTINGS =
      new Settings(
          Settings.DEFAULTS.failureTimeoutMillis(),
          Settings.DEFAULTS.minInSync(),
          30_000,
          4 << 20,
          2_000,
          Settings.DEFAULTS.epochPolicy());

  private static final Duration PATIENCE = Duration.ofMinutes(3);
  private static final Duration POLL = Duration.ofMillis(25);

  private final Site site;
  private final Shape shape;
  private final Path documents;
  private final List<Node> nodes = new CopyOnWriteArrayList<>();
  private int partitions;
  private long checkpoint;

  /** Starts the nodes. */
  Cluster(Site site, Shape shape) throws IOException {
    this.site = site;
    this.shape = shape;
    documents = site.documents();
    for (int i = 0; i < shape.managers(); i++) {
      nodes.add(site.node("em-" + i, Component.EPOCH_MANAGER, Member.NO_PARTITION));
    }
    for (int i = 0; i < shape.frontEnds(); i++) {
      nodes.add(site.node("fe-" + i, Component.FRONTEND, Member.NO_PARTITION));
    }
    resize(shape.partitions());
  }

  Site site() {
    return site;
  }

  /** The epoch managers come first. */
  List<Node> nodes() {
    return List.copyOf(nodes);
  }

  List<Node> all(Component component) {
    return nodes.stream().filter(node -> node.is(component)).toList();
  }

  List<Node> replicas(int partition) {
    return nodes.stream().filter(node -> node.place().partition() == partition).toList();
  }

  Node node(Member member) {
    return nodes.stream()
        .filter(node -> node.name().equals(member.name()))
        .findFirst()
        .orElseThrow();
  }

  /** Adds a partition to a cluster of the first shape, and else takes it away. Returns how many. */
  int reshard() throws IOException {
    resize(partitions == shape.partitions() ? partitions + 1 : shape.partitions());
    return partitions;
  }

  /** Whether the node stays, whichever way the cluster is resharding. */
  boolean isLasting(Node node) {
    return node.place().partition() < shape.partitions();
  }

  void requestCheckpoint() throws IOException {
    checkpoint++;
    writeTopology();
  }

  void startDead() throws IOException {
    for (Node node : nodes) {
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
          Documents.readMembership(Files.readString(documents.resolve(Documents.MEMBERSHIP))));
    } catch (NoSuchFileException none) {
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void deleteMembership() throws IOException {
    Files.delete(documents.resolve(Documents.MEMBERSHIP));
  }

  /** Throws if a node has ended that no fault explains. */
  void checkAlive() {
    for (Node node : nodes) {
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
    List<Node> drained = replicas(partitions);
    if (!drained.isEmpty()) {
      nodes.removeAll(drained);
      writeTopology();
      Node.kill(drained);
      for (Node node : drained) {
        node.volume().wipe();
      }
    }
  }

  private boolean isWhole(Membership membership) {
    return membership.matches(topology())
        && site.frontEnds().stream()
            .allMatch(
                frontEnd ->
                    status(frontEnd)
                        .filter(now -> now.ready() && now.version() == membership.version())
                        .isPresent());
  }

  private List<String> detail() {
    return site.frontEnds().stream()
        .map(
            frontEnd ->
                frontEnd.name()
                    + ": "
                    + status(frontEnd).map(ClusterStatus::detail).orElse("no answer"))
        .toList();
  }

  private static Optional<ClusterStatus> status(FrontEnd frontEnd) {
    return Endpoint.local(frontEnd.port()).probe();
  }

  private void resize(int wanted) throws IOException {
    for (int partition = partitions; partition < wanted; partition++) {
      for (int i = 0; i < shape.replicas(); i++) {
        nodes.add(site.node("be-" + partition + "-" + i, Component.BACKEND, partition));
      }
    }
    partitions = wanted;
    writeTopology();
    startDead();
  }

  private Topology topology() {
    return new Topology(
        partitions, SETTINGS, nodes.stream().map(Node::place).toList(), false, checkpoint);
  }

  private void writeTopology() throws IOException {
    DurableFiles.replace(
        documents.resolve(Documents.TOPOLOGY),
        Documents.write(topology()).getBytes(StandardCharsets.UTF_8));
  }
}
