package io.aloha.chaos.process;

import static io.aloha.chaos.tool.target.ChaosFault.Promise.DELAY;
import static io.aloha.chaos.tool.target.ChaosFault.Promise.OUTAGE;
import static io.aloha.chaos.tool.target.ChaosFault.Promise.SHORT_PAUSE;

import io.aloha.chaos.tool.target.ChaosFault;
import io.aloha.chaos.tool.target.ChaosFault.Promise;
import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Role;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Lists every fault of a cluster of processes. Each joins an action with a way to choose its
 * victim.
 */
final class ProcessFaultCatalog {
  private static final Duration SOME_LOG = Duration.ofSeconds(1);

  private interface Script {
    void inflict(ProcessCluster cluster, FaultContext context) throws IOException;
  }

  private interface VictimChooser {
    FaultVictim take(ProcessCluster cluster, FaultContext context) throws IOException;
  }

  private final Supplier<ProcessCluster> running;
  private final Optional<String> noLoopDevices;
  private final List<ChaosFault> faults = new ArrayList<>();

  private ProcessFaultCatalog(Supplier<ProcessCluster> running, Optional<String> noLoopDevices) {
    this.running = running;
    this.noLoopDevices = noLoopDevices;
  }

  static List<ChaosFault> faults(Supplier<ProcessCluster> running, Optional<String> noLoopDevices) {
    ProcessFaultCatalog catalog = new ProcessFaultCatalog(running, noLoopDevices);
    for (VictimRole victim : VictimRole.values()) {
      catalog.addFailovers(victim);
    }
    catalog.addOthers();
    for (BackEndFault kind : BackEndFault.values()) {
      catalog.addDuringOtherWork(kind);
    }
    return List.copyOf(catalog.faults);
  }

  private void addFailovers(VictimRole victim) {
    String whom = victim.description;
    add(
        "kill-" + victim.label,
        "kill -9 of " + whom,
        SHORT_PAUSE,
        (cluster, context) -> new KillFaults(cluster, context).kill(victim.in(cluster, context)));
    add(
        "freeze-" + victim.label,
        "SIGSTOP of " + whom,
        SHORT_PAUSE,
        (cluster, context) ->
            new IsolationFaults(cluster, context).freeze(victim.in(cluster, context)));
    add(
        "cut-" + victim.label,
        "All links of " + whom + " cut",
        SHORT_PAUSE,
        (cluster, context) ->
            new IsolationFaults(cluster, context).cut(victim.in(cluster, context), true, true));
    add(
        "mute-" + victim.label,
        "All links from " + whom + " cut",
        DELAY,
        (cluster, context) ->
            new IsolationFaults(cluster, context).cut(victim.in(cluster, context), true, false));
    add(
        "deafen-" + victim.label,
        "All links to " + whom + " cut",
        DELAY,
        (cluster, context) ->
            new IsolationFaults(cluster, context).cut(victim.in(cluster, context), false, true));
  }

  private void addOthers() {
    add(
        "kill-backup",
        "kill -9 of a backup, either a back end or an epoch manager",
        SHORT_PAUSE,
        (cluster, context) -> new KillFaults(cluster, context).kill(backup(cluster, context)));
    add(
        "cut-link",
        "One direction cut between two nodes of different kinds",
        DELAY,
        (cluster, context) -> new IsolationFaults(cluster, context).cutOneLink());
    add(
        "split",
        "A front end and every primary back end cut off from the rest",
        DELAY,
        (cluster, context) ->
            new IsolationFaults(cluster, context).split(VictimRole.FRONT_END.in(cluster, context)));
    add(
        "reshard",
        "A partition added, or that one removed again",
        DELAY,
        ProcessFaultCatalog::reshard);
    add(
        "lose-membership",
        "Every node killed, and the membership document deleted",
        OUTAGE,
        (cluster, context) -> new KillFaults(cluster, context).loseMembership());
    for (BackEndFault kind : BackEndFault.values()) {
      // The failover faults already cover the other kinds, for each role.
      if (kind.destroys() || kind.stopsService()) {
        add(
            kind,
            "",
            "",
            kind.stopsService(),
            (cluster, context) -> new FaultVictim(context.pick(cluster.all(Component.BACKEND))));
      }
    }
  }

  private void addDuringOtherWork(BackEndFault kind) {
    // A catch-up's source is its partition's only copy in sync.
    add(
        kind,
        "-in-catch-up",
        ", while a snapshot is copied",
        !kind.destroys(),
        (cluster, context) -> new PhaseInterrupter(cluster, context).catchUp(kind.destroys()));
    add(
        kind,
        "-in-checkpoint",
        ", while a checkpoint is written",
        kind.stopsService(),
        (cluster, context) -> new PhaseInterrupter(cluster, context).checkpoint());
    add(
        kind,
        "-in-reshard",
        ", while slots move",
        kind.stopsService(),
        (cluster, context) -> new PhaseInterrupter(cluster, context).reshard(kind.destroys()));
  }

  private void add(
      BackEndFault kind, String suffix, String when, boolean outage, VictimChooser chooser) {
    ChaosFault fault =
        fault(
            kind.label + suffix,
            kind.description + when,
            outage ? OUTAGE : DELAY,
            (cluster, context) -> {
              if (kind.destroys() || kind == BackEndFault.POWER_CUT) {
                checkpointAndLog(cluster, context);
              }
              kind.inflict(cluster, context, chooser.take(cluster, context));
            });
    faults.add(kind.needsLoopDevices() ? fault.unless(noLoopDevices) : fault);
  }

  private void add(String name, String description, Promise promise, Script script) {
    faults.add(fault(name, description, promise, script));
  }

  private ChaosFault fault(String name, String description, Promise promise, Script script) {
    return new ChaosFault(
        name, description, promise, context -> script.inflict(running.get(), context));
  }

  /** Sees to it that every volume has data in both a checkpoint and a log. */
  private static void checkpointAndLog(ProcessCluster cluster, FaultContext context)
      throws IOException {
    cluster.requestCheckpoint();
    cluster.awaitWhole();
    context.awaitCommits();
    context.hold(SOME_LOG);
    context.awaitCommits();
  }

  private static FaultVictim backup(ProcessCluster cluster, FaultContext context) {
    return new FaultVictim(
        cluster.node(
            context.pick(
                cluster.membership().members().stream()
                    .filter(member -> member.role() == Role.BACKUP)
                    .toList())));
  }

  private static void reshard(ProcessCluster cluster, FaultContext context) throws IOException {
    int before = cluster.membership().partitions();
    context.strike("a reshard from " + before + " partitions", List.of());
    cluster.reshard();
    cluster.awaitWhole();
    int after = cluster.membership().slots().partitions();
    if (after != before) {
      context.tookEffect(after + " partitions share the slots");
    }
  }
}
