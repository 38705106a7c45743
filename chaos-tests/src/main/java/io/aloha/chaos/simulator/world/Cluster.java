package io.aloha.chaos.simulator.world;

import io.aloha.engine.backend.BackEnd;
import io.aloha.engine.frontend.FrontEnd;
import io.aloha.engine.host.Host;
import io.aloha.engine.host.Node;
import io.aloha.engine.host.Status;
import io.aloha.engine.manager.EpochManager;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.membership.Topology;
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
public final class Cluster implements Observer {
  private final World world;
  private final Wires wires;
  private final DocumentStore store;
  private final long memoryLimitBytes;
  private final Map<String, Machine> machines = new LinkedHashMap<>();
  private List<Machine> wanted = List.of();
  private Shape shape;
  private final Set<Machine> yielding = new HashSet<>();
  private int heldPartitions;
  private boolean restore;
  private boolean listsOnlyWanted;
  private long checkpoint;

  /** Lays out the machines without starting them. */
  public Cluster(World world, Shape shape, long memoryLimitBytes) {
    this.world = world;
    this.shape = shape;
    this.memoryLimitBytes = memoryLimitBytes;
    wires = new Wires(world, machines);
    wanted = machinesFor(shape);
    store = new DocumentStore(world, topology(wanted));
    world.watch(this);
  }

  public World world() {
    return world;
  }

  public Wires wires() {
    return wires;
  }

  public DocumentStore store() {
    return store;
  }

  public Shape shape() {
    return shape;
  }

  public Machine machine(String name) {
    return Objects.requireNonNull(machines.get(name), name);
  }

  /** Every machine there has been, those that the topology has dropped included. */
  public List<Machine> machines() {
    return List.copyOf(machines.values());
  }

  public List<Machine> wanted() {
    return wanted;
  }

  public List<Machine> wanted(Component component) {
    return wanted.stream().filter(machine -> machine.component() == component).toList();
  }

  public List<Machine> running(Component component) {
    return machines.values().stream()
        .filter(machine -> machine.component() == component && machine.running())
        .toList();
  }

  /** Edits the topology and starts the machines that it adds. */
  public void reshape(Shape next) {
    List<Machine> before = wanted;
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
          world.dice().spread(1, 100 * Scheduler.MILLI),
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
  public void setYielding(Machine machine, boolean yields) {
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
  public void shutDown(Machine machine) {
    NodeProcess process = machine.process();
    world.tell(machine.name(), () -> "is asked to stop");
    world.after(0, () -> process.input(process.node()::leave));
    stopWhenDone(
        process, world.nowMicros() + 2 * shape.settings().failureTimeoutMillis() * Scheduler.MILLI);
  }

  private void stopWhenDone(NodeProcess process, long deadlineMicros) {
    world.after(
        2 * Scheduler.MILLI,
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
  public void start(Machine machine) {
    if (machine.running()) {
      return;
    }
    world.tell(machine.name(), () -> "starts at " + machine.address());
    NodeProcess process = new NodeProcess(world, machine, this::stop);
    machine.run(process);
    process.start(roleOf(process));
    wires.wakeAll();
  }

  /**
   * Starts a stopped node at a new address, which the topology learns a little later. One that the
   * topology has dropped keeps its address, or nobody could find it.
   */
  public void startElsewhere(Machine machine) {
    if (!machine.running() && wanted.contains(machine)) {
      if (world.dice().chance(0.5)) {
        wires.silence(machine.address());
      }
      machine.move();
      world.after(
          world.dice().spread(1, 100 * Scheduler.MILLI), () -> store.setTopology(topology()));
    }
    start(machine);
  }

  /** Ends the process. What it wrote stays in the machine's page cache. */
  public void kill(Machine machine) {
    if (machine.running()) {
      world.tell(machine.name(), () -> "is killed");
      stop(machine.process());
    }
  }

  /** Silences the machine, and loses some or all of what its disk had not synced. */
  public void cutPower(Machine machine) {
    world.tell(machine.name(), () -> "loses power");
    machine.powerOff();
    machine.disk().losePower(world.dice());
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

  private static boolean serves(Machine machine, Membership membership) {
    if (!machine.running() || membership.member(machine.name()).isEmpty()) {
      return false;
    }
    Status status = machine.process().node().status();
    long incarnation = membership.member(machine.name()).orElseThrow().incarnation();
    return status.ready()
        && status.complete()
        && incarnation == machine.process().peer().incarnation()
        && status.membership() != null
        && status.membership().version() == membership.version();
  }

  private void stop(NodeProcess process) {
    process.die();
    wires.stopped(process);
  }

  private Node roleOf(NodeProcess process) {
    Machine machine = process.machine();
    Host host =
        new Host(process.peer(), wires.networkOf(process), process, world.dice().split(), process)
            .with(Crew.of(process.peer()));
    return switch (machine.component()) {
      case EPOCH_MANAGER -> new EpochManager(host, store.portOf(process));
      case FRONTEND -> new FrontEnd(host);
      case BACKEND ->
          new BackEnd(
              host,
              machine.partition(),
              new OpenDisk(world, process, machine.disk()),
              memoryLimitBytes);
    };
  }

  /**
   * The wanted machines and, as the operator has it, any other with a partition's only good copies.
   */
  private List<Machine> listed() {
    if (listsOnlyWanted) {
      return wanted;
    }
    List<Machine> inSync =
        store.newest().map(Membership::inSync).orElse(List.of()).stream()
            .map(member -> machine(member.name()))
            .toList();
    Set<Integer> safe =
        inSync.stream()
            .filter(wanted::contains)
            .map(Machine::partition)
            .collect(Collectors.toSet());
    return Stream.concat(
            wanted.stream(), inSync.stream().filter(machine -> !safe.contains(machine.partition())))
        .toList();
  }

  private Topology topology() {
    return topology(listed());
  }

  private Topology topology(List<Machine> listed) {
    return new Topology(
        shape.partitions(),
        shape.settings(),
        listed.stream().map(machine -> machine.place(yielding.contains(machine))).toList(),
        restore,
        checkpoint);
  }

  private List<Machine> machinesFor(Shape next) {
    List<Machine> all = new ArrayList<>();
    add(all, "em-", next.managers(), Component.EPOCH_MANAGER, Member.NO_PARTITION);
    add(all, "fe-", next.frontEnds(), Component.FRONTEND, Member.NO_PARTITION);
    for (int partition = 0; partition < Math.max(next.partitions(), heldPartitions); partition++) {
      add(all, "be-" + partition + "-", next.replicas(), Component.BACKEND, partition);
    }
    return List.copyOf(all);
  }

  private void add(
      List<Machine> all, String prefix, int count, Component component, int partition) {
    for (int i = 0; i < count; i++) {
      all.add(
          machines.computeIfAbsent(prefix + i, name -> new Machine(name, component, partition)));
    }
  }
}
