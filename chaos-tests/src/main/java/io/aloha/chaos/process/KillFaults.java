package io.aloha.chaos.process;

import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Deaths: of one node, of several, of all, and of all together with what they had not synced. */
final class KillFaults {
  private static final int MOST_OTHERS = 3;

  private final ProcessCluster cluster;
  private final FaultContext context;

  KillFaults(ProcessCluster cluster, FaultContext context) {
    this.cluster = cluster;
    this.context = context;
  }

  void kill(FaultVictim chosen) throws IOException {
    kill(List.of(chosen.victim()), chosen);
  }

  void killSeveral(FaultVictim chosen) throws IOException {
    List<ChaosNode> others = new ArrayList<>(cluster.nodes());
    others.remove(chosen.victim());
    List<ChaosNode> victims = new ArrayList<>(List.of(chosen.victim()));
    for (int left = 1 + context.random().nextInt(MOST_OTHERS); left > 0; left--) {
      victims.add(others.remove(context.random().nextInt(others.size())));
    }
    kill(victims, chosen);
  }

  void killAll(FaultVictim chosen) throws IOException {
    kill(cluster.nodes(), chosen);
  }

  void cutPower() throws IOException {
    context.strike("a power cut of every node and volume", names(cluster.nodes()));
    Membership before = cluster.membership();
    ChaosNode.kill(cluster.nodes());
    long lostBytes = cluster.machine().cutPower();
    restart(cluster.nodes(), before);
    if (lostBytes == 0) {
      throw new IllegalStateException(
          "the power cut lost nothing, so something synced the volumes");
    }
    context.tookEffect(
        (lostBytes >> 10) + " KiB had not reached the devices, and were thrown away");
  }

  void loseMembership() throws IOException {
    context.strike("kill -9 of every node, and the membership deleted", names(cluster.nodes()));
    ChaosNode.kill(cluster.nodes());
    Membership before = cluster.membership();
    cluster.deleteMembership();
    restart(cluster.nodes(), before);
  }

  /**
   * Kills a back end, and returns once its partition has gone on without it. On a loaded machine
   * its peer may just have been dropped, and harming the only copy would prove nothing.
   */
  void killWhileSpare(ChaosNode victim) throws IOException {
    while (true) {
      ChaosNode.kill(List.of(victim));
      context.await(
          "the loss of " + victim + " to be noticed",
          () -> !counts(victim) || isOnlyCopy(cluster.membership(), victim));
      if (!counts(victim)) {
        return;
      }
      restart(List.of(victim), cluster.membership());
      cluster.awaitWhole();
    }
  }

  static boolean isOnlyCopy(Membership membership, ChaosNode node) {
    int partition = node.place().partition();
    return partition != Member.NO_PARTITION
        && membership.inSync(partition).stream()
            .map(Member::name)
            .toList()
            .equals(List.of(node.name()));
  }

  static List<String> names(List<ChaosNode> nodes) {
    return nodes.stream().map(ChaosNode::name).toList();
  }

  private boolean counts(ChaosNode node) {
    return cluster
        .membership()
        .member(node.name())
        .filter(member -> member.role().inSync())
        .isPresent();
  }

  private void kill(List<ChaosNode> victims, FaultVictim chosen) throws IOException {
    boolean all = victims.size() == cluster.nodes().size();
    context.strike(
        "kill -9 of " + (all ? "every node" : String.join(", ", names(victims))), names(victims));
    Membership before = cluster.membership();
    ChaosNode.kill(victims);
    chosen.release();
    restart(victims, before);
  }

  private void restart(List<ChaosNode> dead, Membership before) throws IOException {
    for (ChaosNode node : dead) {
      node.start();
    }
    List<Long> runs =
        dead.stream()
            .flatMap(node -> before.member(node.name()).stream())
            .map(Member::incarnation)
            .toList();
    context.await(
        "a membership without the runs that were killed",
        () -> {
          cluster.checkAlive();
          return cluster
              .storedMembership()
              .filter(
                  now ->
                      now.members().stream()
                          .noneMatch(member -> runs.contains(member.incarnation())))
              .isPresent();
        });
    Membership after = cluster.membership();
    context.tookEffect(IsolationFaults.quote(after));
    // A front end that hears no epoch manager for long gives up its place by itself.
    if (dead.stream().noneMatch(node -> node.is(Component.EPOCH_MANAGER))) {
      checkFrontEndsStayed(dead, before, after);
    }
  }

  private void checkFrontEndsStayed(List<ChaosNode> dead, Membership before, Membership after) {
    for (ChaosNode frontEnd : cluster.all(Component.FRONTEND)) {
      if (!dead.contains(frontEnd)
          && !before.member(frontEnd.name()).equals(after.member(frontEnd.name()))) {
        context.disturbed(
            "the restart displaced " + frontEnd + ", in " + IsolationFaults.quote(after));
      }
    }
  }
}
