package io.aloha.chaos.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.Testbed;
import io.aloha.chaos.simulator.actor.TextClient;
import io.aloha.chaos.simulator.invariant.EqualReplicas;
import io.aloha.chaos.simulator.invariant.NoFalseDivergence;
import io.aloha.chaos.simulator.invariant.NoNodeThrows;
import io.aloha.chaos.simulator.world.EventScheduler;
import io.aloha.chaos.simulator.world.Latencies;
import io.aloha.chaos.simulator.world.SeededRandom;
import io.aloha.chaos.simulator.world.SimulatedCluster;
import io.aloha.chaos.simulator.world.SimulatedClusterSpec;
import io.aloha.chaos.simulator.world.SimulatedDisk;
import io.aloha.chaos.simulator.world.SimulatedMachine;
import io.aloha.chaos.simulator.world.SimulatedProcess;
import io.aloha.chaos.simulator.world.SimulationTrace;
import io.aloha.chaos.simulator.world.World;
import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.EpochPolicy;
import io.aloha.cluster.membership.Membership;
import io.aloha.commands.functor.KeySlots;
import io.aloha.commands.procedure.ProcedureBundle;
import io.aloha.engine.session.ClientSessions;
import io.aloha.store.ByteWindow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Three partitions of two replicas and two front ends. The keys {@code b}, {@code c} and {@code a}
 * are on partitions 0, 1 and 2.
 */
final class CommandCluster {
  static final long HISTORY_MILLIS = 5_000;

  private static final long TIMEOUT_MILLIS = 400;

  private final List<String> trace = new ArrayList<>();
  private final World world =
      new World(
          new SeededRandom(1),
          Latencies.STEADY,
          new SimulationTrace(SimulationTrace.Detail.EVENTS, trace::add));
  private final SimulatedCluster cluster =
      new SimulatedCluster(
          world, new SimulatedClusterSpec(3, 2, 2, 1, settings(1, EpochPolicy.ADAPTIVE)), 1L << 30);
  private final Testbed testbed = new Testbed(cluster);
  private final Map<SimulatedProcess, ClientSessions> sessions = new HashMap<>();

  CommandCluster() {
    this(false);
  }

  private CommandCluster(boolean restore) {
    world.watch(new NoNodeThrows(world));
    world.watch(new NoFalseDivergence(world));
    if (restore) {
      cluster.awaitRestore();
      cluster.wanted().forEach(cluster::start);
      awaitServing();
    } else {
      heal();
    }
    assertThat(
            Stream.of("b", "c", "a")
                .map(key -> membership().slots().partitionOf(KeySlots.of(ByteWindow.of(key)))))
        .containsExactly(0, 1, 2);
  }

  /** Checkpoints follow the history closely. */
  private static ClusterSettings settings(int minInSync, EpochPolicy policy) {
    return new ClusterSettings(TIMEOUT_MILLIS, minInSync, 1_000, 1 << 20, HISTORY_MILLIS, policy);
  }

  WaitingClient connect(int frontEnd) {
    return new WaitingClient(this, new TextClient(world, process(frontEnd), sessions(frontEnd)));
  }

  /** Until that front end restarts. */
  void offer(int frontEnd, ProcedureBundle bundle) {
    sessions(frontEnd).offer(bundle);
  }

  void follow(EpochPolicy policy) {
    cluster.reshape(cluster.shape().withSettings(settings(1, policy)));
    heal();
  }

  void requireTwoCopies() {
    cluster.reshape(cluster.shape().withSettings(settings(2, EpochPolicy.ADAPTIVE)));
    heal();
  }

  /** Both replicas lose all that they had not synced. */
  void cutPowerOfPartitionZeroAndRestartOne() {
    for (SimulatedMachine replica : backEnds().subList(0, 2)) {
      replica.disk().loseUnsynced();
      cluster.cutPower(replica);
    }
    cluster.start(backEnds().get(0));
  }

  /** Only asks for it. */
  void reshard(int partitions) {
    cluster.reshape(cluster.shape().withPartitions(partitions));
  }

  boolean isComplete() {
    return cluster.atFullStrength();
  }

  void awaitMove() {
    await(() -> membership().layout().move() != null);
  }

  /** What each partition's primary has in a checkpoint that it writes now. */
  List<Long> checkpointBytes() {
    cluster.requestCheckpoint();
    heal();
    return primaries().stream().map(machine -> machine.disk().checkpointBytes()).toList();
  }

  static CommandCluster awaitingRestore() {
    return new CommandCluster(true);
  }

  /** Ends the process of each partition's primary, and waits for the backups to take over. */
  void killPrimaries() {
    primaries().forEach(cluster::kill);
    await(() -> primaries().stream().allMatch(SimulatedMachine::running));
  }

  /** Leaves each partition with only a replica that has copied everything from another. */
  void replaceEveryVolume() {
    for (int round = 0; round < 2; round++) {
      List<SimulatedMachine> replaced = primaries();
      killPrimaries();
      replaced.forEach(machine -> machine.replaceDisk(new SimulatedDisk()));
      heal();
    }
  }

  void cutPowerAndRestart() {
    cluster.wanted().forEach(cluster::cutPower);
    heal();
  }

  /** For a cluster that cannot reach full strength yet. */
  void crashEverything() {
    cluster.wanted().forEach(cluster::cutPower);
    cluster.wanted().forEach(cluster::start);
    awaitServing();
  }

  private void awaitServing() {
    await(
        () ->
            cluster.wanted().stream()
                .allMatch(machine -> machine.process().node().status().ready()));
  }

  void killFrontEnd(int frontEnd) {
    cluster.kill(process(frontEnd).machine());
  }

  void slowSyncsBy(long millis) {
    backEnds().forEach(machine -> machine.setDiskLagMicros(millis * EventScheduler.MILLI));
  }

  /** Lets the history run out, so that the logs lose everything written so far. */
  void awaitCheckpoints() {
    Map<SimulatedMachine, Long> before = new HashMap<>();
    pass(HISTORY_MILLIS + 100);
    backEnds().forEach(machine -> before.put(machine, machine.disk().checkpoints()));
    connect(0).say("DEL {a}none {b}none {c}none");
    await(
        () ->
            backEnds().stream()
                .allMatch(machine -> machine.disk().checkpoints() > before.get(machine)));
  }

  /** Starts whatever is stopped, and waits for full strength. */
  void heal() {
    assertThat(testbed.reachFullStrength()).as(this::trace).isTrue();
  }

  void assertSound() {
    heal();
    pass(100);
    new EqualReplicas(cluster).check();
    assertThat(world.violations()).as(this::trace).isEmpty();
  }

  long nowMillis() {
    return process(0).wallMillis();
  }

  void pass(long millis) {
    world.scheduler().runFor(millis * EventScheduler.MILLI);
  }

  void await(BooleanSupplier condition) {
    assertThat(world.scheduler().runUntil(condition, 60 * EventScheduler.SECOND))
        .as(this::trace)
        .isTrue();
  }

  private List<SimulatedMachine> backEnds() {
    return cluster.wanted(Component.BACKEND);
  }

  private List<SimulatedMachine> primaries() {
    return IntStream.range(0, membership().partitions())
        .mapToObj(partition -> cluster.machine(membership().primary(partition).name()))
        .toList();
  }

  Membership membership() {
    return cluster.store().newest().orElseThrow();
  }

  private SimulatedProcess process(int frontEnd) {
    return cluster.machine("fe-" + frontEnd).process();
  }

  private ClientSessions sessions(int frontEnd) {
    return sessions.computeIfAbsent(process(frontEnd), TextClient::sessionsOf);
  }

  private String trace() {
    return String.join("\n", trace);
  }
}
