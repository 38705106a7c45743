package io.aloha.chaos.process;

import static io.aloha.chaos.tool.target.Fault.Promise.DELAY;
import static io.aloha.chaos.tool.target.Fault.Promise.OUTAGE;
import static io.aloha.chaos.tool.target.Fault.Promise.SHORT_PAUSE;

import io.aloha.chaos.tool.target.Fault;
import io.aloha.chaos.tool.target.Fault.Promise;
import io.aloha.chaos.tool.target.Scene;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Role;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Names every fault of a cluster of processes, and puts it together from a harm and an aim. */
final class Catalog {
  private static final Duration SOME_LOG = Duration.ofSeconds(1);

  private interface Script {
    void inflict(Cluster cluster, Scene scene) throws IOException;
  }

  private interface Aim {
    Opening take(Cluster cluster, Scene scene) throws IOException;
  }

  private final Supplier<Cluster> running;
  private final Optional<String> noLoopDevices;
  private final List<Fault> faults = new ArrayList<>();

  private Catalog(Supplier<Cluster> running, Optional<String> noLoopDevices) {
    this.running = running;
    this.noLoopDevices = noLoopDevices;
  }

  static List<Fault> faults(Supplier<Cluster> running, Optional<String> noLoopDevices) {
    Catalog catalog = new Catalog(running, noLoopDevices);
    for (Victim victim : Victim.values()) {
      catalog.addFailovers(victim);
    }
    catalog.addOthers();
    for (Harm harm : Harm.values()) {
      catalog.addMoments(harm);
    }
    return List.copyOf(catalog.faults);
  }

  private void addFailovers(Victim victim) {
    String whom = victim.description;
    add(
        "kill-" + victim.label,
        "kill -9 of " + whom,
        SHORT_PAUSE,
        (cluster, scene) -> new Deaths(cluster, scene).kill(victim.in(cluster, scene)));
    add(
        "freeze-" + victim.label,
        "SIGSTOP of " + whom,
        SHORT_PAUSE,
        (cluster, scene) -> new Isolations(cluster, scene).freeze(victim.in(cluster, scene)));
    add(
        "cut-" + victim.label,
        "All links of " + whom + " cut",
        SHORT_PAUSE,
        (cluster, scene) ->
            new Isolations(cluster, scene).cut(victim.in(cluster, scene), true, true));
    add(
        "mute-" + victim.label,
        "All links from " + whom + " cut",
        DELAY,
        (cluster, scene) ->
            new Isolations(cluster, scene).cut(victim.in(cluster, scene), true, false));
    add(
        "deafen-" + victim.label,
        "All links to " + whom + " cut",
        DELAY,
        (cluster, scene) ->
            new Isolations(cluster, scene).cut(victim.in(cluster, scene), false, true));
  }

  private void addOthers() {
    add(
        "kill-backup",
        "kill -9 of a backup, either a back end or an epoch manager",
        SHORT_PAUSE,
        (cluster, scene) -> new Deaths(cluster, scene).kill(backup(cluster, scene)));
    add(
        "cut-link",
        "One direction cut between two nodes of different kinds",
        DELAY,
        (cluster, scene) -> new Isolations(cluster, scene).cutOneLink());
    add(
        "split",
        "A front end and every primary back end cut off from the rest",
        DELAY,
        (cluster, scene) ->
            new Isolations(cluster, scene).split(Victim.FRONT_END.in(cluster, scene)));
    add("reshard", "A partition added, or that one removed again", DELAY, Catalog::reshard);
    add(
        "lose-membership",
        "Every node killed, and the membership document deleted",
        OUTAGE,
        (cluster, scene) -> new Deaths(cluster, scene).loseMembership());
    for (Harm harm : Harm.values()) {
      // The failovers have the other harms already, for each role.
      if (harm.destroys() || harm.stopsService()) {
        add(
            harm,
            "",
            "",
            harm.stopsService(),
            (cluster, scene) -> new Opening(scene.pick(cluster.all(Component.BACKEND))));
      }
    }
  }

  private void addMoments(Harm harm) {
    // A catch-up's source is its partition's only copy in sync.
    add(
        harm,
        "-in-catch-up",
        ", while a snapshot is copied",
        !harm.destroys(),
        (cluster, scene) -> new Moments(cluster, scene).catchUp(harm.destroys()));
    add(
        harm,
        "-in-checkpoint",
        ", while a checkpoint is written",
        harm.stopsService(),
        (cluster, scene) -> new Moments(cluster, scene).checkpoint());
    add(
        harm,
        "-in-reshard",
        ", while slots move",
        harm.stopsService(),
        (cluster, scene) -> new Moments(cluster, scene).reshard(harm.destroys()));
  }

  private void add(Harm harm, String suffix, String when, boolean outage, Aim aim) {
    Fault fault =
        fault(
            harm.label + suffix,
            harm.description + when,
            outage ? OUTAGE : DELAY,
            (cluster, scene) -> {
              if (harm.destroys() || harm == Harm.POWER_CUT) {
                checkpointAndLog(cluster, scene);
              }
              harm.inflict(cluster, scene, aim.take(cluster, scene));
            });
    faults.add(harm.needsLoopDevices() ? fault.unless(noLoopDevices) : fault);
  }

  private void add(String name, String description, Promise promise, Script script) {
    faults.add(fault(name, description, promise, script));
  }

  private Fault fault(String name, String description, Promise promise, Script script) {
    return new Fault(name, description, promise, scene -> script.inflict(running.get(), scene));
  }

  /** Sees to it that every volume has data in both a checkpoint and a log. */
  private static void checkpointAndLog(Cluster cluster, Scene scene) throws IOException {
    cluster.requestCheckpoint();
    cluster.awaitWhole();
    scene.awaitCommits();
    scene.hold(SOME_LOG);
    scene.awaitCommits();
  }

  private static Opening backup(Cluster cluster, Scene scene) {
    return new Opening(
        cluster.node(
            scene.pick(
                cluster.membership().members().stream()
                    .filter(member -> member.role() == Role.BACKUP)
                    .toList())));
  }

  private static void reshard(Cluster cluster, Scene scene) throws IOException {
    int before = cluster.membership().partitions();
    scene.strike("a reshard from " + before + " partitions", List.of());
    cluster.reshard();
    cluster.awaitWhole();
    int after = cluster.membership().slots().partitions();
    if (after != before) {
      scene.tookEffect(after + " partitions share the slots");
    }
  }
}
