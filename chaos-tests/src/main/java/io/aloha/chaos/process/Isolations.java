package io.aloha.chaos.process;

import io.aloha.chaos.tool.target.Scene;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.membership.Role;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Nodes that live on but are not heard, and that come back believing what is no longer true. */
final class Isolations {
  /**
   * Long enough for the others to move on, and for reads to be sent to a front end that has not.
   */
  private static final Duration ABSENCE = Duration.ofSeconds(1);

  private static final Duration TWO_TIMEOUTS =
      Duration.ofMillis(2 * Cluster.SETTINGS.failureTimeoutMillis());

  private final Cluster cluster;
  private final Scene scene;
  private final Links links;

  Isolations(Cluster cluster, Scene scene) {
    this.cluster = cluster;
    this.scene = scene;
    links = cluster.site().links();
  }

  void freeze(Opening opening) throws IOException {
    Node victim = opening.victim();
    scene.strike("SIGSTOP of " + victim, List.of(victim.name()));
    Membership before = cluster.membership();
    victim.signal("STOP");
    if (!victim.equals(opening.pinned())) {
      opening.release();
    }
    scene.await(victim + " to stand still", victim::isFrozen);
    Membership without = endure(List.of(victim), before);
    victim.signal("CONT");
    watchReturn(opening, without);
  }

  /** Stops what the victim sends, what it is sent, or both. */
  void cut(Opening opening, boolean sending, boolean receiving) throws IOException {
    List<Node> victims = List.of(opening.victim());
    String links = sending && receiving ? "to and from " : sending ? "from " : "to ";
    cut("all links " + links + opening.victim() + " cut", victims, opening, sending, receiving);
  }

  /** A front end with every partition's primary: a part that could serve reads, if it dared. */
  void split(Opening opening) throws IOException {
    Membership membership = cluster.membership();
    List<Node> side = new ArrayList<>(List.of(opening.victim()));
    IntStream.range(0, membership.partitions())
        .forEach(partition -> side.add(cluster.node(membership.primary(partition))));
    cut(
        String.join(", ", Deaths.names(side)) + " cut off from the rest",
        side,
        opening,
        true,
        true);
  }

  /** One direction between two nodes that need each other, while all others hear both. */
  void cutOneLink() {
    Membership before = cluster.membership();
    List<Node> pair =
        new ArrayList<>(
            List.of(
                scene.pick(cluster.all(Component.FRONTEND)),
                scene.pick(cluster.all(Component.BACKEND)),
                cluster.node(before.manager())));
    Node from = pair.remove(scene.random().nextInt(pair.size()));
    Node to = scene.pick(pair);
    scene.strike("the link from " + from + " to " + to + " cut", List.of(from.name(), to.name()));
    links.cut(List.of(from), List.of(to));
    scene.await(
        from + " or " + to + " to be dropped",
        () ->
            isDropped(from, before, cluster.membership())
                || isDropped(to, before, cluster.membership()));
    scene.tookEffect(quote(cluster.membership()));
    scene.awaitCommits();
    heal();
  }

  static String quote(Membership membership) {
    return "membership " + membership.version() + ": " + membership.cause();
  }

  private void cut(
      String what, List<Node> victims, Opening opening, boolean sending, boolean receiving)
      throws IOException {
    List<Node> others = new ArrayList<>(cluster.nodes());
    others.removeAll(victims);
    scene.strike(what, Deaths.names(victims));
    Membership before = cluster.membership();
    links.cut(sending ? victims : List.of(), others);
    links.cut(others, receiving ? victims : List.of());
    opening.release();
    Membership without = endure(victims, before);
    heal();
    watchReturn(opening, without);
  }

  private void heal() {
    if (links.heal() == 0) {
      throw new IllegalStateException("nothing was sent over the links that were cut");
    }
  }

  /**
   * Waits until the cluster has gone on without the victims, if it can. Gives its membership then.
   */
  private Membership endure(List<Node> victims, Membership before) {
    scene.await(
        victims + " to be dropped",
        () -> {
          cluster.checkAlive();
          Membership now = cluster.membership();
          return victims.stream()
              .allMatch(victim -> isDropped(victim, before, now) || Deaths.isOnlyCopy(now, victim));
        });
    Membership without = cluster.membership();
    Optional<Node> needed =
        victims.stream().filter(victim -> Deaths.isOnlyCopy(without, victim)).findFirst();
    if (needed.isPresent()) {
      scene.hold(TWO_TIMEOUTS);
      scene.tookEffect(
          "the cluster had to wait for " + needed.get() + ", its partition's only copy in sync");
    } else {
      scene.tookEffect(quote(without));
      scene.awaitCommits();
      scene.hold(ABSENCE);
    }
    return cluster.membership();
  }

  /**
   * Nobody may lose a place or a role because the victims are back. In the middle of other work,
   * only the front ends' roles are sure to last.
   */
  private void watchReturn(Opening opening, Membership without) throws IOException {
    List<Member> bystanders =
        without.members().stream()
            .filter(member -> member.role().inSync())
            .filter(member -> opening.pinned() == null || member.component() == Component.FRONTEND)
            .toList();
    Set<String> disturbances = new TreeSet<>();
    cluster.awaitWhole(
        now -> {
          if (!now.members().containsAll(bystanders)) {
            disturbances.add(quote(now));
          }
        });
    disturbances.stream()
        .findFirst()
        .ifPresent(first -> scene.disturbed("the return displaced a member, in " + first));
  }

  private static boolean isDropped(Node node, Membership before, Membership now) {
    Optional<Member> was = before.member(node.name());
    Optional<Member> is = now.member(node.name());
    return is.isEmpty() || (was.isPresent() && isDemoted(was.get(), is.get()));
  }

  private static boolean isDemoted(Member was, Member is) {
    return is.identity() != was.identity()
        || (was.role() == Role.PRIMARY && is.role() != Role.PRIMARY)
        || (was.role().inSync() && !is.role().inSync());
  }
}
