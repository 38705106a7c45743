package io.aloha.chaos.simulator.world;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Topology;
import io.aloha.engine.backend.BackEnd;
import io.aloha.engine.frontend.FrontEnd;
import io.aloha.engine.host.Node;
import io.aloha.engine.host.NodeHost;
import io.aloha.engine.host.NodeStatus;
import io.aloha.engine.manager.EpochManager;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The machines of one run, named like {@code em-0}, {@code fe-1} and {@code be-0-1}. */
public final class SimulatedCluster implements WorldObserver {
  private final World world;
  private final SimulatedNetwork network;
  private final SimulatedDocumentStore store;
  private final long memoryLimitBytes;
  private final Map<String, SimulatedMachine> machines = new LinkedHashMap<>();
  private List<SimulatedMachine> wanted = List.of();
  private SimulatedClusterSpec shape;
  private final Set<SimulatedMachine> yielding = new HashSet<>();
  private int heldPartitions;
  private boolean restore;
  private boolean listsOnlyWanted;
  private long checkpoint;
  private int wantedLevel = Levels.UNSET;

  /** Lays out the machines without starting them. */
  public SimulatedCluster(World world, SimulatedClusterSpec shape, long memoryLimitBytes) {
    this.world = world;
    this.shape = shape;
    this.memoryLimitBytes = memoryLimitBytes;
    network = new SimulatedNetwork(world, machines);
    wanted = machinesFor(shape);
    store = new SimulatedDocumentStore(world, topology(wanted));
    world.watch(this);
  }

  public World world() {
    return world;
  }

  public SimulatedNetwork network() {
    return network;
  }

  public SimulatedDocumentStore store() {
    return store;
  }

  public SimulatedClusterSpec shape() {
    return shape;
  }

  public SimulatedMachine machine(String name) {
    return Objects.requireNonNull(machines.get(name), name);
  }

  /** Every machine there has been, those that the topology has dropped included. */
  public List<SimulatedMachine> machines() {
    return List.copyOf(machines.values());
  }

  public List<SimulatedMachine> wanted() {
    return wanted;
  }

  public List<SimulatedMachine> wanted(Component component) {
    return wanted.stream().filter(machine -> machine.component() == component).toList();
  }

  public List<SimulatedMachine> running(Component component) {
    return machines.values().stream()
        .filter(machine -> machine.component() == component && machine.running())
        .toList();
  }

  /** Edits the topology and starts the machines that it adds. */
  public void reshape(SimulatedClusterSpec next) {
    List<SimulatedMachine> before = wanted;
    shape = next;
    wanted = machinesFor(next);
    store.setTopology(topology());
    wanted.stream().filter(machine -> !before.contains(machine)).forEach(this::start);
  }

  /**
   * Like the operator, it soon lists the partitions that the membership has, and stops those that
   * it has lost.
   */
  @Override
  public void swapped(Membership next) {
    if (store.topology().nodes().size() != wanted.size() || listed().size() != wanted.size()) {
      world.after(0, () -> store.setTopology(topology()));
    }
    if (next.partitions() != heldPartitions) {
      heldPartitions = next.partitions();
      world.after(
          world.random().spread(1, 100 * EventScheduler.MILLI),
          () -> {
            reshape(shape);
            machines().stream()
                .filter(
                    machine -> machine.partition() >= Math.max(shape.partitions(), heldPartitions))
                .forEach(this::kill);
          });
    }
  }

  /** Asks a node to be no primary, or takes that back. */
  public void setYielding(SimulatedMachine machine, boolean yields) {
    if (yields) {
      yielding.add(machine);
    } else {
      yielding.remove(machine);
    }
    store.setTopology(topology());
  }

  /** From now on the topology drops even a partition's only good copy. */
  public void listOnlyWanted() {
    listsOnlyWanted = true;
  }

  public void requestLevel(int level) {
    wantedLevel = level;
    store.setTopology(topology());
  }

  public void requestCheckpoint() {
    checkpoint++;
    store.setTopology(topology());
  }

  /** Has a cluster that is not yet founded wait for a restore. */
  public void awaitRestore() {
    restore = true;
    store.setTopology(topology());
  }

  /** Ends the process as SIGTERM does: once it has handed over, or has waited long enough. */
  public void shutDown(SimulatedMachine machine) {
    SimulatedProcess process = machine.process();
    world.tell(machine.name(), () -> "is asked to stop");
    world.after(0, () -> process.input(process.node()::leave));
    stopWhenDone(
        process,
        world.nowMicros() + 2 * shape.settings().failureTimeoutMillis() * EventScheduler.MILLI);
  }

  private void stopWhenDone(SimulatedProcess process, long deadlineMicros) {
    world.after(
        2 * EventScheduler.MILLI,
        () -> {
          if (process.alive()
              && (process.node().mayStop() || world.nowMicros() >= deadlineMicros)) {
            kill(process.machine());
          } else if (process.alive()) {
            stopWhenDone(process, deadlineMicros);
          }
        });
  }

  /** Starts the machine's node, unless it is running. */
  public void start(SimulatedMachine machine) {
    if (machine.running()) {
      return;
    }
    if (machine.disk().level() > machine.installedLevel()) {
      world.tell(machine.name(), () -> "refuses a volume of level " + machine.disk().level());
      return;
    }
    world.tell(machine.name(), () -> "starts at " + machine.address());
    SimulatedProcess process = new SimulatedProcess(world, machine, this::stop);
    machine.run(process);
    process.start(roleOf(process));
    network.wakeAll();
  }

  /**
   * Starts a stopped node at a new address, which the topology learns a little later. One that the
   * topology has dropped keeps its address, or nobody could find it.
   */
  public void startElsewhere(SimulatedMachine machine) {
    if (!machine.running() && wanted.contains(machine)) {
      if (world.random().chance(0.5)) {
        network.silence(machine.address());
      }
      machine.move();
      world.after(
          world.random().spread(1, 100 * EventScheduler.MILLI),
          () -> store.setTopology(topology()));
    }
    start(machine);
  }

  /** Ends the process. What it wrote stays in the machine's page cache. */
  public void kill(SimulatedMachine machine) {
    if (machine.running()) {
      world.tell(machine.name(), () -> "is killed");
      stop(machine.process());
    }
  }

  /** Silences the machine, and loses some or all of what its disk had not synced. */
  public void cutPower(SimulatedMachine machine) {
    world.tell(machine.name(), () -> "loses power");
    machine.powerOff();
    machine.disk().losePower(world.random());
    if (machine.running()) {
      stop(machine.process());
    }
  }

  /** Whether every wanted node runs, is ready under the stored membership and reports no lack. */
  public boolean atFullStrength() {
    Membership membership = store.newest().orElse(null);
    return membership != null
        && store.hasMembership()
        && membership.matches(store.topology())
        && wanted.stream().allMatch(machine -> serves(machine, membership));
  }

  private static boolean serves(SimulatedMachine machine, Membership membership) {
    if (!machine.running() || membership.member(machine.name()).isEmpty()) {
      return false;
    }
    NodeStatus status = machine.process().node().status();
    long incarnation = membership.member(machine.name()).orElseThrow().incarnation();
    return status.ready()
        && status.complete()
        && incarnation == machine.process().peer().incarnation()
        && status.membership() != null
        && status.membership().version() == membership.version();
  }

  private void stop(SimulatedProcess process) {
    process.die();
    network.stopped(process);
  }

  private Node roleOf(SimulatedProcess process) {
    SimulatedMachine machine = process.machine();
    NodeHost host =
        new NodeHost(
                process.peer(),
                network.networkOf(process),
                process,
                world.random().split(),
                process)
            .with(ReversedLaneWorkers.of(process.peer()));
    return switch (machine.component()) {
      case EPOCH_MANAGER -> new EpochManager(host, store.portOf(process));
      case FRONTEND -> new FrontEnd(host);
      case BACKEND ->
          new BackEnd(
              host,
              machine.partition(),
              new SimulatedVolume(world, process, machine.disk()),
              memoryLimitBytes);
    };
  }

  /**
   * The wanted machines and, as the operator has it, any other with a partition's only good copies.
   */
  private List<SimulatedMachine> listed() {
    if (listsOnlyWanted) {
      return wanted;
    }
    List<SimulatedMachine> inSync =
        store.newest().map(Membership::inSync).orElse(List.of()).stream()
            .map(member -> machine(member.name()))
            .toList();
    Set<Integer> safe =
        inSync.stream()
            .filter(wanted::contains)
            .map(SimulatedMachine::partition)
            .collect(Collectors.toSet());
    return Stream.concat(
            wanted.stream(), inSync.stream().filter(machine -> !safe.contains(machine.partition())))
        .toList();
  }

  private Topology topology() {
    return topology(listed());
  }

  private Topology topology(List<SimulatedMachine> listed) {
    return new Topology(
        shape.partitions(),
        shape.settings(),
        listed.stream().map(machine -> machine.place(yielding.contains(machine))).toList(),
        restore,
        checkpoint,
        wantedLevel);
  }

  private List<SimulatedMachine> machinesFor(SimulatedClusterSpec next) {
    List<SimulatedMachine> all = new ArrayList<>();
    add(all, "em-", next.managers(), Component.EPOCH_MANAGER, Member.NO_PARTITION);
    add(all, "fe-", next.frontEnds(), Component.FRONTEND, Member.NO_PARTITION);
    for (int partition = 0; partition < Math.max(next.partitions(), heldPartitions); partition++) {
      add(all, "be-" + partition + "-", next.replicas(), Component.BACKEND, partition);
    }
    return List.copyOf(all);
  }

  private void add(
      List<SimulatedMachine> all, String prefix, int count, Component component, int partition) {
    for (int i = 0; i < count; i++) {
      all.add(
          machines.computeIfAbsent(
              prefix + i, name -> new SimulatedMachine(name, component, partition)));
    }
  }
}
