package io.aloha.chaos.process;

import io.aloha.chaos.tool.target.Scene;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Deaths: of one node, of several, of all, and of all together with what they had not synced. */
final class Deaths {
  private static final int MOST_OTHERS = 3;

  private final Cluster cluster;
  private final Scene scene;

  Deaths(Cluster cluster, Scene scene) {
    this.cluster = cluster;
    this.scene = scene;
  }

  void kill(Opening opening) throws IOException {
    kill(List.of(opening.victim()), opening);
  }

  void killSeveral(Opening opening) throws IOException {
    List<Node> others = new ArrayList<>(cluster.nodes());
    others.remove(opening.victim());
    List<Node> victims = new ArrayList<>(List.of(opening.victim()));
    for (int left = 1 + scene.random().nextInt(MOST_OTHERS); left > 0; left--) {
      victims.add(others.remove(scene.random().nextInt(others.size())));
    }
    kill(victims, opening);
  }

  void killAll(Opening opening) throws IOException {
    kill(cluster.nodes(), opening);
  }

  void cutPower() throws IOException {
    scene.strike("a power cut of every node and volume", names(cluster.nodes()));
    Membership before = cluster.membership();
    Node.kill(cluster.nodes());
    long lostBytes = cluster.site().cutPower();
    restart(cluster.nodes(), before);
    if (lostBytes == 0) {
      throw new IllegalStateException(
          "the power cut lost nothing, so something synced the volumes");
    }
    scene.tookEffect((lostBytes >> 10) + " KiB had not reached the devices, and were thrown away");
  }

  void loseMembership() throws IOException {
    scene.strike("kill -9 of every node, and the membership deleted", names(cluster.nodes()));
    Node.kill(cluster.nodes());
    Membership before = cluster.membership();
    cluster.deleteMembership();
    restart(cluster.nodes(), before);
  }

  /**
   * Kills a back end, and returns once its partition has gone on without it. On a loaded machine
   * its peer may just have been dropped, and harming the only copy would prove nothing.
   */
  void killWhileSpare(Node victim) throws IOException {
    while (true) {
      Node.kill(List.of(victim));
      scene.await(
          "the loss of " + victim + " to be noticed",
          () -> !counts(victim) || isOnlyCopy(cluster.membership(), victim));
      if (!counts(victim)) {
        return;
      }
      restart(List.of(victim), cluster.membership());
      cluster.awaitWhole();
    }
  }

  static boolean isOnlyCopy(Membership membership, Node node) {
    int partition = node.place().partition();
    return partition != Member.NO_PARTITION
        && membership.inSync(partition).stream()
            .map(Member::name)
            .toList()
            .equals(List.of(node.name()));
  }

  static List<String> names(List<Node> nodes) {
    return nodes.stream().map(Node::name).toList();
  }

  private boolean counts(Node node) {
    return cluster
        .membership()
        .member(node.name())
        .filter(member -> member.role().inSync())
        .isPresent();
  }

  private void kill(List<Node> victims, Opening opening) throws IOException {
    boolean all = victims.size() == cluster.nodes().size();
    scene.strike(
        "kill -9 of " + (all ? "every node" : String.join(", ", names(victims))), names(victims));
    Membership before = cluster.membership();
    Node.kill(victims);
    opening.release();
    restart(victims, before);
  }

  private void restart(List<Node> dead, Membership before) throws IOException {
    for (Node node : dead) {
      node.start();
    }
    List<Long> runs =
        dead.stream()
            .flatMap(node -> before.member(node.name()).stream())
            .map(Member::incarnation)
            .toList();
    scene.await(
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
    scene.tookEffect(Isolations.quote(after));
    // A front end that hears no epoch manager for long gives up its place by itself.
    if (dead.stream().noneMatch(node -> node.is(Component.EPOCH_MANAGER))) {
      checkFrontEndsStayed(dead, before, after);
    }
  }

  private void checkFrontEndsStayed(List<Node> dead, Membership before, Membership after) {
    for (Node frontEnd : cluster.all(Component.FRONTEND)) {
      if (!dead.contains(frontEnd)
          && !before.member(frontEnd.name()).equals(after.member(frontEnd.name()))) {
        scene.disturbed("the restart displaced " + frontEnd + ", in " + Isolations.quote(after));
      }
    }
  }
}
