package io.aloha.chaos.process;

import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Role;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Nodes that live on but are not heard, and that come back believing what is no longer true. */
final class IsolationFaults {
  /**
   * Long enough for the others to move on, and for reads to be sent to a front end that has not.
   */
  private static final Duration ABSENCE = Duration.ofSeconds(1);

  private static final Duration TWO_TIMEOUTS =
      Duration.ofMillis(2 * ProcessCluster.SETTINGS.failureTimeoutMillis());

  private final ProcessCluster cluster;
  private final FaultContext context;
  private final LinkTable links;

  IsolationFaults(ProcessCluster cluster, FaultContext context) {
    this.cluster = cluster;
    this.context = context;
    links = cluster.machine().links();
  }

  void freeze(FaultVictim chosen) throws IOException {
    ChaosNode victim = chosen.victim();
    context.strike("SIGSTOP of " + victim, List.of(victim.name()));
    Membership before = cluster.membership();
    victim.signal("STOP");
    if (!victim.equals(chosen.pinned())) {
      chosen.release();
    }
    context.await(victim + " to stand still", victim::isFrozen);
    Membership without = endure(List.of(victim), before);
    victim.signal("CONT");
    watchReturn(chosen, without);
  }

  /** Stops what the victim sends, what it is sent, or both. */
  void cut(FaultVictim chosen, boolean sending, boolean receiving) throws IOException {
    List<ChaosNode> victims = List.of(chosen.victim());
    String links = sending && receiving ? "to and from " : sending ? "from " : "to ";
    cut("all links " + links + chosen.victim() + " cut", victims, chosen, sending, receiving);
  }

  /** A front end with every partition's primary: a part that could serve reads, if it dared. */
  void split(FaultVictim chosen) throws IOException {
    Membership membership = cluster.membership();
    List<ChaosNode> side = new ArrayList<>(List.of(chosen.victim()));
    IntStream.range(0, membership.partitions())
        .forEach(partition -> side.add(cluster.node(membership.primary(partition))));
    cut(
        String.join(", ", KillFaults.names(side)) + " cut off from the rest",
        side,
        chosen,
        true,
        true);
  }

  /** One direction between two nodes that need each other, while all others hear both. */
  void cutOneLink() {
    Membership before = cluster.membership();
    List<ChaosNode> pair =
        new ArrayList<>(
            List.of(
                context.pick(cluster.all(Component.FRONTEND)),
                context.pick(cluster.all(Component.BACKEND)),
                cluster.node(before.manager())));
    ChaosNode from = pair.remove(context.random().nextInt(pair.size()));
    ChaosNode to = context.pick(pair);
    context.strike("the link from " + from + " to " + to + " cut", List.of(from.name(), to.name()));
    links.cut(List.of(from), List.of(to));
    context.await(
        from + " or " + to + " to be dropped",
        () ->
            isDropped(from, before, cluster.membership())
                || isDropped(to, before, cluster.membership()));
    context.tookEffect(quote(cluster.membership()));
    context.awaitCommits();
    heal();
  }

  static String quote(Membership membership) {
    return "membership " + membership.version() + ": " + membership.cause();
  }

  private void cut(
      String what, List<ChaosNode> victims, FaultVictim chosen, boolean sending, boolean receiving)
      throws IOException {
    List<ChaosNode> others = new ArrayList<>(cluster.nodes());
    others.removeAll(victims);
    context.strike(what, KillFaults.names(victims));
    Membership before = cluster.membership();
    links.cut(sending ? victims : List.of(), others);
    links.cut(others, receiving ? victims : List.of());
    chosen.release();
    Membership without = endure(victims, before);
    heal();
    watchReturn(chosen, without);
  }

  private void heal() {
    if (links.heal() == 0) {
      throw new IllegalStateException("nothing was sent over the links that were cut");
    }
  }

  /**
   * Waits until the cluster has gone on without the victims, if it can. Gives its membership then.
   */
  private Membership endure(List<ChaosNode> victims, Membership before) {
    context.await(
        victims + " to be dropped",
        () -> {
          cluster.checkAlive();
          Membership now = cluster.membership();
          return victims.stream()
              .allMatch(
                  victim -> isDropped(victim, before, now) || KillFaults.isOnlyCopy(now, victim));
        });
    Membership without = cluster.membership();
    Optional<ChaosNode> needed =
        victims.stream().filter(victim -> KillFaults.isOnlyCopy(without, victim)).findFirst();
    if (needed.isPresent()) {
      context.hold(TWO_TIMEOUTS);
      context.tookEffect(
          "the cluster had to wait for " + needed.get() + ", its partition's only copy in sync");
    } else {
      context.tookEffect(quote(without));
      context.awaitCommits();
      context.hold(ABSENCE);
    }
    return cluster.membership();
  }

  /**
   * Nobody may lose a place or a role because the victims are back. In the middle of other work,
   * only the front ends' roles are sure to last.
   */
  private void watchReturn(FaultVictim chosen, Membership without) throws IOException {
    List<Member> bystanders =
        without.members().stream()
            .filter(member -> member.role().inSync())
            .filter(member -> chosen.pinned() == null || member.component() == Component.FRONTEND)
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
        .ifPresent(first -> context.disturbed("the return displaced a member, in " + first));
  }

  private static boolean isDropped(ChaosNode node, Membership before, Membership now) {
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
