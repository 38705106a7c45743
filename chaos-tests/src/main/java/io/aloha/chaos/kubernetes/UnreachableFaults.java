package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.ClusterUnderTest.require;

import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.chaos.tool.target.TargetFrontEnd;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Role;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisException;

/** Pods and nodes that fall silent, and come back with all that they knew. */
final class UnreachableFaults {
  /** How long a cut-off front end gets to give an answer that it must not give. */
  private static final Duration TEMPTATION = Duration.ofSeconds(2);

  private UnreachableFaults() {}

  static void freeze(ClusterUnderTest cluster, FaultContext context, Component component) {
    Member victim = cluster.primary(component, context);
    Pod pod = cluster.pods.get(victim.name());
    String node = pod.getSpec().getNodeName();
    String id = PodActions.running(pod).orElseThrow().getContainerID().replace("containerd://", "");
    silence(
        cluster,
        context,
        "SIGSTOP of " + victim.name(),
        List.of(victim),
        body ->
            cluster.withKube(
                List.of("signal", node, id, "SIGSTOP"),
                List.of("signal", node, id, "SIGCONT"),
                body));
  }

  static void cut(ClusterUnderTest cluster, FaultContext context, Component component) {
    List<Member> victim = List.of(cluster.primary(component, context));
    silence(
        cluster,
        context,
        victim.get(0).name() + " is cut off",
        victim,
        body -> cluster.withIsland(victim, body));
  }

  /** The island has one of every role, and so all that it would need to go on serving. */
  static void cutPrimaries(ClusterUnderTest cluster, FaultContext context) {
    Member frontEnd = cluster.primary(Component.FRONTEND, context);
    List<Member> island =
        cluster.database.membership().members().stream()
            .filter(
                member ->
                    member.component() == Component.FRONTEND
                        ? member.name().equals(frontEnd.name())
                        : member.role() == Role.PRIMARY)
            .toList();
    silence(
        cluster,
        context,
        String.join(", ", ClusterUnderTest.names(island)) + " are cut off together",
        island,
        body ->
            cluster.withIsland(
                island,
                () -> {
                  TargetFrontEnd cutOffFrontEnd = cluster.frontEndPorts.frontEnd(frontEnd.name());
                  CompletableFuture<Optional<String>> early =
                      CompletableFuture.supplyAsync(
                          () ->
                              answer(cutOffFrontEnd, jedis -> jedis.set("probe:cut-off", "early")));
                  body.run();
                  MarkerKeys.ask(
                      "the cut-off front end to be reached", () -> cutOffFrontEnd, Jedis::ping);
                  CompletableFuture<Optional<String>> late =
                      CompletableFuture.supplyAsync(
                          () ->
                              answer(cutOffFrontEnd, jedis -> jedis.set("probe:cut-off", "late")));
                  answer(cutOffFrontEnd, jedis -> String.valueOf(jedis.get(MarkerKeys.key())))
                      .ifPresent(
                          value ->
                              context.violated("the cut-off side served a stale read: " + value));
                  if (early.join().isPresent() || late.join().isPresent()) {
                    context.violated("the cut-off side acknowledged a write");
                  }
                }));
  }

  static void freezeNode(ClusterUnderTest cluster, FaultContext context) {
    silenceNode(cluster, context, "freeze", "thaw", " freezes");
  }

  static void cutNode(ClusterUnderTest cluster, FaultContext context) {
    silenceNode(cluster, context, "cut", "heal", " loses its network");
  }

  /** Both sides reach the API server, so either may win, but not both. */
  static void partitionNodes(ClusterUnderTest cluster, FaultContext context) {
    MemberPlacement placement = MemberPlacement.spread(cluster);
    String node = placement.node(cluster.primary(Component.BACKEND, context));
    List<String> side = ClusterUnderTest.names(placement.on(node));
    context.strike(node + " is parted from the other nodes", cluster.frontEndPorts.names());
    cluster.withKube(
        List.of("split", node),
        List.of("mend"),
        () -> {
          Membership after =
              cluster.database.awaitMembership(
                  "one side to go on alone",
                  now ->
                      ClusterUnderTest.names(now.members()).stream()
                              .map(side::contains)
                              .distinct()
                              .count()
                          == 1);
          context.tookEffect(MembershipRecorder.describe(after));
          cluster.checkService(context);
        });
  }

  private static void silenceNode(
      ClusterUnderTest cluster, FaultContext context, String harm, String remedy, String deed) {
    MemberPlacement placement = MemberPlacement.spread(cluster);
    String node = placement.node(cluster.primary(Component.BACKEND, context));
    List<Member> victims = placement.on(node);
    silence(
        cluster,
        context,
        node + deed + ", with " + String.join(", ", ClusterUnderTest.names(victims)),
        victims,
        body -> cluster.withKube(List.of(harm, node), List.of(remedy, node), body));
  }

  /** The others must go on while the victims' pods stay, and keep their roles when these wake. */
  private static void silence(
      ClusterUnderTest cluster,
      FaultContext context,
      String what,
      List<Member> victims,
      Consumer<Runnable> during) {
    List<Member> primaries = new ArrayList<>();
    context.strike(what, ClusterUnderTest.names(victims));
    during.accept(
        () -> {
          Membership without =
              cluster.database.awaitMembership(
                  "a failover",
                  now -> victims.stream().noneMatch(victim -> MembershipRecorder.has(now, victim)));
          require(
              victims.stream()
                  .noneMatch(victim -> cluster.pods.get(victim.name()).isMarkedForDeletion()),
              "a silent pod was deleted, so the failover may have needed that");
          context.tookEffect(MembershipRecorder.describe(without));
          cluster.checkService(context);
          context.awaitCommits();
          without.members().stream()
              .filter(member -> member.role() == Role.PRIMARY)
              .forEach(primaries::add);
        });
    cluster.awaitWhole();
    for (String name : cluster.frontEndPorts.names()) {
      cluster.markers.check(() -> cluster.frontEndPorts.frontEnd(name), context);
    }
    primaries.removeAll(cluster.database.membership().members());
    if (!primaries.isEmpty()) {
      context.disturbed(
          "when the silence ended, " + ClusterUnderTest.names(primaries) + " lost their places");
    }
  }

  /** Nothing if there was an error, or no answer in time. */
  private static Optional<String> answer(TargetFrontEnd frontEnd, Function<Jedis, String> command) {
    try (Jedis jedis = frontEnd.connect(TEMPTATION)) {
      return Optional.of(command.apply(jedis));
    } catch (JedisException refused) {
      return Optional.empty();
    }
  }
}
