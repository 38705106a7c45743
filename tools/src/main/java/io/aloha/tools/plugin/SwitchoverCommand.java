package io.aloha.tools.plugin;

import io.aloha.cluster.HaltException;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.AlohaClusterStatus;
import io.aloha.crds.AlohaClusterStatus.GroupStatus;
import io.aloha.crds.PodAnnotations;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Asks a primary to hand over, and waits until it has. */
@Command(name = "switchover", description = "Makes a backup the primary. No pod restarts.")
final class SwitchoverCommand implements Runnable {
  @Mixin private final TargetCluster target = new TargetCluster();

  @ArgGroup(multiplicity = "1")
  private Group group = new Group();

  /** Which group's primary. */
  static final class Group {
    @Option(names = "--partition", paramLabel = "N", description = "Of this partition.")
    int partition;

    @Option(names = "--epoch-manager", description = "Of the epoch managers.")
    boolean managers;
  }

  @Override
  public void run() {
    String name = target.name + (group.managers ? "-em" : "-be-" + group.partition);
    GroupStatus before =
        find(target.steerable(), name)
            .orElseThrow(
                () -> new HaltException(target.name + " has no partition " + group.partition));
    String primary = before.primary();
    if (primary == null || before.inSync() < 2) {
      throw new HaltException(
          name + " has no backup that is in sync; wait for one, or raise its replicas");
    }
    target.kubectl().annotate(List.of(primary), PodAnnotations.SWITCHOVER);
    System.out.println("Asked " + primary + " to hand over");
    AlohaCluster after =
        target.watch(cluster -> !primaryOf(cluster, name).equals(Optional.of(primary)));
    System.out.println(
        primaryOf(after, name)
            .map(successor -> successor + " is the primary")
            .orElseThrow(
                () ->
                    new HaltException(
                        name + " has no primary any more; see 'kubectl aloha status'")));
  }

  private static Optional<String> primaryOf(AlohaCluster cluster, String name) {
    return find(cluster.getStatus(), name).map(GroupStatus::primary);
  }

  private static Optional<GroupStatus> find(AlohaClusterStatus status, String name) {
    return status.groups().stream().filter(found -> found.name().equals(name)).findFirst();
  }
}
