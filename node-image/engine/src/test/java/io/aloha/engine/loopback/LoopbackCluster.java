package io.aloha.engine.loopback;

import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.EpochPolicy;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Topology;
import io.aloha.commands.transaction.Database;
import io.aloha.engine.backend.BackEnd;
import io.aloha.engine.frontend.FrontEnd;
import io.aloha.engine.host.EventLog;
import io.aloha.engine.host.Frame;
import io.aloha.engine.host.MembershipStore;
import io.aloha.engine.host.Network;
import io.aloha.engine.host.Node;
import io.aloha.engine.host.NodeClock;
import io.aloha.engine.host.NodeHost;
import io.aloha.engine.host.Peer;
import io.aloha.engine.host.Route;
import io.aloha.engine.manager.EpochManager;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One epoch manager, one front end and one back end for each partition, joined by a queue. */
final class LoopbackCluster implements NodeClock, EventLog, MembershipStore {
  private static final long START_MILLIS = 1_800_000_000_000L;
  private static final long HISTORY_MILLIS = 5_000;
  private static final long PATIENCE_MILLIS = 60_000;
  private static final String MANAGER = "em-0";
  private static final String FRONT_END = "fe-0";

  private final Map<String, Node> nodes = new LinkedHashMap<>();
  private final Queue<Runnable> inputs = new ArrayDeque<>();
  private final List<String> lines = new ArrayList<>();
  private final Topology topology;
  private @Nullable Membership membership;
  private long revision;
  private long nowMillis;

  /** Returns once the front end serves. */
  LoopbackCluster(int partitions) {
    List<Topology.Place> places = new ArrayList<>();
    places.add(add(MANAGER, Component.EPOCH_MANAGER, Member.NO_PARTITION));
    places.add(add(FRONT_END, Component.FRONTEND, Member.NO_PARTITION));
    for (int partition = 0; partition < partitions; partition++) {
      places.add(add("be-" + partition + "-0", Component.BACKEND, partition));
    }
    topology =
        new Topology(
            partitions,
            new ClusterSettings(400, 1, 300_000, 64 << 20, HISTORY_MILLIS, EpochPolicy.ADAPTIVE),
            places);
    nodes.keySet().forEach(name -> send(name, () -> nodes.get(name).start()));
    runUntil(() -> nodes.get(FRONT_END).status().complete());
  }

  Database database() {
    return (Database) nodes.get(FRONT_END);
  }

  /** Queues work for the front end's thread. */
  void onFrontEnd(Runnable work) {
    send(FRONT_END, work);
  }

  /** Moves the clock only while the nodes have nothing to do and the condition does not hold. */
  void runUntil(BooleanSupplier condition) {
    long deadline = nowMillis + PATIENCE_MILLIS;
    drain();
    while (!condition.getAsBoolean()) {
      if (nowMillis >= deadline) {
        throw new IllegalStateException(
            "a simulated minute has passed in vain; the nodes said " + lines);
      }
      advance(1);
    }
  }

  void advance(long millis) {
    for (long i = 0; i < millis; i++) {
      boolean ticks = ++nowMillis % Node.TICK_MILLIS == 0;
      nodes.forEach(
          (name, node) -> {
            if (ticks || node.flushDelayMillis() != Long.MAX_VALUE) {
              send(name, ticks ? node::tick : () -> {});
            }
          });
      drain();
    }
  }

  @Override
  public long elapsedMillis() {
    return nowMillis;
  }

  @Override
  public long wallMillis() {
    return START_MILLIS + nowMillis;
  }

  @Override
  public void info(String line) {
    lines.add(line);
  }

  @Override
  public void warn(String line) {
    lines.add(line);
  }

  @Override
  public void read(Consumer<Optional<Documents>> done) {
    Documents documents = new Documents(topology, membership, Long.toString(revision));
    send(MANAGER, () -> done.accept(Optional.of(documents)));
  }

  @Override
  public void swap(String expected, Membership next, Consumer<Optional<String>> done) {
    boolean current = expected.equals(Long.toString(revision));
    if (current) {
      membership = next;
      revision++;
    }
    Optional<String> written = current ? Optional.of(Long.toString(revision)) : Optional.empty();
    send(MANAGER, () -> done.accept(written));
  }

  private Topology.Place add(String name, Component component, int partition) {
    Peer peer = new Peer(name, nodes.size() + 1L, name + ":1");
    NodeHost host =
        new NodeHost(peer, networkOf(peer), this, new SplittableRandom(nodes.size()), this);
    nodes.put(
        name,
        switch (component) {
          case EPOCH_MANAGER -> new EpochManager(host, this);
          case FRONTEND -> new FrontEnd(host);
          case BACKEND ->
              new BackEnd(host, partition, new MemoryVolume(done -> send(name, done)), 1L << 30);
        });
    return new Topology.Place(name, component, partition, List.of(peer.address()));
  }

  private Network networkOf(Peer sender) {
    return new Network() {
      @Override
      public void send(Route route, Frame frame) {
        LoopbackCluster.this.send(
            route.name(), () -> nodes.get(route.name()).receive(sender, frame));
      }

      @Override
      public void disconnect(Route route) {}

      @Override
      public void requireLevel(int level) {}
    };
  }

  private void send(String name, Runnable input) {
    inputs.add(
        () -> {
          input.run();
          nodes.get(name).flush();
        });
  }

  private void drain() {
    while (!inputs.isEmpty()) {
      inputs.remove().run();
    }
  }
}
