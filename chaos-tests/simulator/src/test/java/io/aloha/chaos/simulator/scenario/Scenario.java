package io.aloha.chaos.simulator.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.Testbed;
import io.aloha.chaos.simulator.actor.TextClient;
import io.aloha.chaos.simulator.invariant.NoNodeThrows;
import io.aloha.chaos.simulator.invariant.StrictlySerializable;
import io.aloha.chaos.simulator.workload.ListAndTransferWorkload;
import io.aloha.chaos.simulator.workload.RecordedCall;
import io.aloha.chaos.simulator.workload.SimulatedClients;
import io.aloha.chaos.simulator.workload.WorkloadCommand;
import io.aloha.chaos.simulator.world.EventScheduler;
import io.aloha.chaos.simulator.world.FrameInFlight;
import io.aloha.chaos.simulator.world.InvariantViolation;
import io.aloha.chaos.simulator.world.Latencies;
import io.aloha.chaos.simulator.world.SeededRandom;
import io.aloha.chaos.simulator.world.SimulatedCluster;
import io.aloha.chaos.simulator.world.SimulatedClusterSpec;
import io.aloha.chaos.simulator.world.SimulatedDisk;
import io.aloha.chaos.simulator.world.SimulatedMachine;
import io.aloha.chaos.simulator.world.SimulatedNetwork.Obstacle;
import io.aloha.chaos.simulator.world.SimulatedProcess;
import io.aloha.chaos.simulator.world.SimulationTrace;
import io.aloha.chaos.simulator.world.World;
import io.aloha.chaos.simulator.world.WorldObserver;
import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Role;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.commands.functor.KeySlots;
import io.aloha.commands.transaction.Database;
import io.aloha.engine.message.Message;
import io.aloha.store.ByteWindow;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The steps that scenario tests are written in. A cluster starts at full strength, with {@code
 * em-0} and each {@code be-P-0} as primaries. Where frames are matched, a name stands for all that
 * begin so.
 */
final class Scenario implements WorldObserver {
  static final long TIMEOUT_MILLIS = 400;
  static final ClusterSettings RARE_CHECKPOINTS =
      new ClusterSettings(TIMEOUT_MILLIS, 1, 300_000, 1 << 20);
  static final ClusterSettings EAGER_CHECKPOINTS = new ClusterSettings(TIMEOUT_MILLIS, 1, 100, 1);

  /** A list on the first partition, and one on the second if there are two. */
  static final String LEFT = listOn(0);

  static final String RIGHT = listOn(1);

  final SimulatedCluster cluster;
  private final List<String> trace = new ArrayList<>();
  private final World world;
  private final Testbed testbed;
  private final SimulatedClients clients;
  private final List<FrameInFlight> delivered = new ArrayList<>();
  private final List<Membership> memberships = new ArrayList<>();

  Scenario(int partitions, int replicas, int frontEnds, int managers) {
    this(new SimulatedClusterSpec(partitions, replicas, frontEnds, managers, RARE_CHECKPOINTS));
  }

  Scenario(SimulatedClusterSpec shape) {
    this(shape, 1L << 30, 1);
  }

  Scenario(SimulatedClusterSpec shape, long memoryLimitBytes, long seed) {
    this(shape, memoryLimitBytes, seed, unfounded -> {});
  }

  /** Lets the caller install releases and ask for a level before the cluster is founded. */
  Scenario(SimulatedClusterSpec shape, Consumer<SimulatedCluster> beforeFounding) {
    this(shape, 1L << 30, 1, beforeFounding);
  }

  private Scenario(
      SimulatedClusterSpec shape,
      long memoryLimitBytes,
      long seed,
      Consumer<SimulatedCluster> beforeFounding) {
    world =
        new World(
            new SeededRandom(seed),
            Latencies.STEADY,
            new SimulationTrace(SimulationTrace.Detail.EVENTS, trace::add));
    cluster =
        new SimulatedCluster(
            world, shape.withCounts(shape.replicas(), shape.frontEnds(), 1), memoryLimitBytes);
    testbed = new Testbed(cluster);
    clients = testbed.clients();
    world.watch(this);
    world.watch(new NoNodeThrows(world));
    beforeFounding.accept(cluster);
    awaitFullStrength();
    cluster.reshape(shape);
    awaitFullStrength();
    delivered.clear();
    memberships.clear();
  }

  @Override
  public void delivered(FrameInFlight inFlight) {
    delivered.add(inFlight);
  }

  @Override
  public void swapped(Membership next) {
    memberships.add(next);
  }

  RecordedCall send(String frontEnd, WorkloadCommand... commands) {
    return clients.send(clients.connect(machine(frontEnd)), List.of(commands));
  }

  /** Sends a transaction and waits for it to end, however it does. */
  RecordedCall attempt(String frontEnd, WorkloadCommand... commands) {
    return awaitEnd(send(frontEnd, commands));
  }

  List<String> commit(String frontEnd, WorkloadCommand... commands) {
    return awaitCommit(send(frontEnd, commands));
  }

  String read(String frontEnd, String key) {
    return commit(frontEnd, WorkloadCommand.get(key)).get(0);
  }

  /** Sends Redis commands to {@code fe-0}, and gives the first reply. */
  String say(String command) {
    SimulatedProcess process = machine("fe-0").process();
    TextClient client = new TextClient(world, process, TextClient.sessionsOf(process));
    client.send(command, () -> {});
    await("the reply to " + command, client::isAnswered);
    return client.take().get(0).toString();
  }

  Database.Verdict forceRecovery(int partition, boolean confirmed) {
    return ask((database, done) -> database.forceRecovery(partition, confirmed, done));
  }

  Database.Verdict keep(String node, boolean confirmed) {
    return ask((database, done) -> database.keepReplica(node, confirmed, done));
  }

  private Database.Verdict ask(BiConsumer<Database, Consumer<Database.Verdict>> request) {
    List<Database.Verdict> verdicts = new ArrayList<>();
    SimulatedProcess process = machine("fe-0").process();
    process.input(() -> request.accept((Database) process.node(), verdicts::add));
    await("a verdict", () -> !verdicts.isEmpty());
    return verdicts.get(0);
  }

  void kill(String... names) {
    Stream.of(names).map(this::machine).forEach(cluster::kill);
  }

  /** Loses everything that was not synced. */
  void cutPower(String... names) {
    for (String name : names) {
      disk(name).loseUnsynced();
      cluster.cutPower(machine(name));
    }
  }

  void wipe(String name) {
    kill(name);
    machine(name).replaceDisk(new SimulatedDisk());
  }

  void damage(String name) {
    assertThat(disk(name).damage(world.random())).isTrue();
  }

  void start(String... names) {
    Stream.of(names).map(this::machine).forEach(cluster::start);
  }

  void setReplicas(int replicas) {
    SimulatedClusterSpec shape = cluster.shape();
    cluster.reshape(shape.withCounts(replicas, shape.frontEnds(), shape.managers()));
  }

  /** Holds back such frames, and all behind them on their connections. */
  Obstacle hold(String from, String to, Class<? extends Message> type) {
    return holdWhile(() -> true, from, to, type);
  }

  Obstacle holdWhile(
      BooleanSupplier condition, String from, String to, Class<? extends Message> type) {
    return cluster
        .network()
        .hold(frame -> matches(frame, from, to, type) && condition.getAsBoolean());
  }

  /** Lifts a hold so that what it held is lost, with the connections that it was on. */
  void discard(Obstacle hold) {
    cluster.network().loseHeldFrames();
    hold.lift();
  }

  /** Cuts these nodes off from all others, but not from each other. */
  Obstacle isolate(String... names) {
    List<String> side = List.of(names);
    return cluster
        .network()
        .cut((from, to) -> side.contains(from.name()) != side.contains(to.name()));
  }

  void pass(long millis) {
    world.scheduler().runFor(millis * EventScheduler.MILLI);
  }

  void await(String what, BooleanSupplier condition) {
    boolean happened = world.scheduler().runUntil(condition, 30 * EventScheduler.SECOND);
    assertThat(happened).as(() -> "waiting for " + what + " after\n" + trace()).isTrue();
  }

  /** Stops just after the next such message has been handled. */
  <T extends Message> T awaitDelivery(String from, String to, Class<T> type) {
    int before = delivered.size();
    await(
        type.getSimpleName() + " from " + from + " to " + to,
        () ->
            delivered.subList(before, delivered.size()).stream()
                .anyMatch(frame -> matches(frame, from, to, type)));
    List<T> all = deliveries(from, to, type);
    return all.get(all.size() - 1);
  }

  RecordedCall awaitEnd(RecordedCall call) {
    await("the end of " + call, () -> !call.waiting());
    return call;
  }

  List<String> awaitCommit(RecordedCall call) {
    assertThat(awaitEnd(call).committed()).as(() -> call + " after\n" + trace()).isTrue();
    return call.replies();
  }

  /** Stops at the swap, before any node knows of it. */
  void awaitNextVersion() {
    long before = membership().version();
    await("a version after " + before, () -> membership().version() > before);
  }

  void awaitRole(String name, Role role) {
    await(name + " as " + role, () -> is(name, role));
  }

  void awaitRemoval(String name) {
    await("the removal of " + name, () -> membership().member(name).isEmpty());
  }

  /** Starts whatever is stopped. */
  void awaitFullStrength() {
    assertThat(testbed.reachFullStrength()).as(this::trace).isTrue();
  }

  /** Ends all faults, and holds the run to the invariants of the random ones. */
  void finish() {
    cluster.network().liftAll();
    testbed.finish(List.of(WorkloadCommand.get(LEFT), WorkloadCommand.get(RIGHT)));
    new StrictlySerializable(world, clients).check();
    assertThat(violations()).as(this::trace).isEmpty();
  }

  List<InvariantViolation> violations() {
    return world.violations();
  }

  long nowMillis() {
    return world.nowMicros() / EventScheduler.MILLI;
  }

  SimulatedMachine machine(String name) {
    return cluster.machine(name);
  }

  SimulatedDisk disk(String name) {
    return machine(name).disk();
  }

  Membership membership() {
    return cluster.store().newest().orElseThrow();
  }

  /** Every version since the scenario began. */
  List<Membership> memberships() {
    return memberships;
  }

  boolean is(String name, Role role) {
    return membership().member(name).map(Member::role).equals(Optional.of(role));
  }

  /** The roles that a node has had since the scenario began, without repeats. */
  List<Role> rolesOf(String name) {
    return memberships.stream()
        .flatMap(version -> version.member(name).stream())
        .map(Member::role)
        .distinct()
        .toList();
  }

  List<String> inSync(int partition) {
    return membership().inSync(partition).stream().map(Member::name).toList();
  }

  <T extends Message> List<T> deliveries(String from, String to, Class<T> type) {
    return delivered.stream()
        .filter(frame -> matches(frame, from, to, type))
        .map(frame -> type.cast(frame.message()))
        .toList();
  }

  /** Faults, memberships and what the nodes logged. */
  String trace() {
    return String.join("\n", trace);
  }

  private static boolean matches(
      FrameInFlight frame, String from, String to, Class<? extends Message> type) {
    return frame.from().name().startsWith(from)
        && frame.to().name().startsWith(to)
        && frame.carries(type);
  }

  private static String listOn(int partition) {
    return IntStream.iterate(0, i -> i + 1)
        .mapToObj(i -> ListAndTransferWorkload.LIST_PREFIX + i)
        .filter(key -> SlotMap.even(2).partitionOf(KeySlots.of(ByteWindow.of(key))) == partition)
        .findFirst()
        .orElseThrow();
  }
}
