package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.Stage.require;

import io.aloha.chaos.tool.target.FrontEnd;
import io.aloha.chaos.tool.target.Scene;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.membership.Role;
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
final class SilenceFaults {
  /** How long a cut-off front end gets to give an answer that it must not give. */
  private static final Duration TEMPTATION = Duration.ofSeconds(2);

  private SilenceFaults() {}

  static void freeze(Stage stage, Scene scene, Component component) {
    Member victim = stage.primary(component, scene);
    Pod pod = stage.pods.get(victim.name());
    String node = pod.getSpec().getNodeName();
    String id = Pods.running(pod).orElseThrow().getContainerID().replace("containerd://", "");
    silence(
        stage,
        scene,
        "SIGSTOP of " + victim.name(),
        List.of(victim),
        body ->
            stage.withKube(
                List.of("signal", node, id, "SIGSTOP"),
                List.of("signal", node, id, "SIGCONT"),
                body));
  }

  static void cut(Stage stage, Scene scene, Component component) {
    List<Member> victim = List.of(stage.primary(component, scene));
    silence(
        stage,
        scene,
        victim.get(0).name() + " is cut off",
        victim,
        body -> stage.withIsland(victim, body));
  }

  /** The island has one of every role, and so all that it would need to go on serving. */
  static void cutPrimaries(Stage stage, Scene scene) {
    Member frontEnd = stage.primary(Component.FRONTEND, scene);
    List<Member> island =
        stage.database.membership().members().stream()
            .filter(
                member ->
                    member.component() == Component.FRONTEND
                        ? member.name().equals(frontEnd.name())
                        : member.role() == Role.PRIMARY)
            .toList();
    silence(
        stage,
        scene,
        String.join(", ", Stage.names(island)) + " are cut off together",
        island,
        body ->
            stage.withIsland(
                island,
                () -> {
                  FrontEnd door = stage.doors.frontEnd(frontEnd.name());
                  CompletableFuture<Optional<String>> early =
                      CompletableFuture.supplyAsync(
                          () -> answer(door, jedis -> jedis.set("probe:cut-off", "early")));
                  body.run();
                  Markers.ask("the cut-off front end to be reached", () -> door, Jedis::ping);
                  CompletableFuture<Optional<String>> late =
                      CompletableFuture.supplyAsync(
                          () -> answer(door, jedis -> jedis.set("probe:cut-off", "late")));
                  answer(door, jedis -> String.valueOf(jedis.get(Markers.key())))
                      .ifPresent(
                          value ->
                              scene.violated("the cut-off side served a stale read: " + value));
                  if (early.join().isPresent() || late.join().isPresent()) {
                    scene.violated("the cut-off side acknowledged a write");
                  }
                }));
  }

  static void freezeNode(Stage stage, Scene scene) {
    silenceNode(stage, scene, "freeze", "thaw", " freezes");
  }

  static void cutNode(Stage stage, Scene scene) {
    silenceNode(stage, scene, "cut", "heal", " loses its network");
  }

  /** Both sides reach the API server, so either may win, but not both. */
  static void partitionNodes(Stage stage, Scene scene) {
    Placement placement = Placement.spread(stage);
    String node = placement.node(stage.primary(Component.BACKEND, scene));
    List<String> side = Stage.names(placement.on(node));
    scene.strike(node + " is parted from the other nodes", stage.doors.names());
    stage.withKube(
        List.of("split", node),
        List.of("mend"),
        () -> {
          Membership after =
              stage.database.awaitMembership(
                  "one side to go on alone",
                  now ->
                      Stage.names(now.members()).stream().map(side::contains).distinct().count()
                          == 1);
          scene.tookEffect(Versions.describe(after));
          stage.checkService(scene);
        });
  }

  private static void silenceNode(
      Stage stage, Scene scene, String harm, String remedy, String deed) {
    Placement placement = Placement.spread(stage);
    String node = placement.node(stage.primary(Component.BACKEND, scene));
    List<Member> victims = placement.on(node);
    silence(
        stage,
        scene,
        node + deed + ", with " + String.join(", ", Stage.names(victims)),
        victims,
        body -> stage.withKube(List.of(harm, node), List.of(remedy, node), body));
  }

  /** The others must go on while the victims' pods stay, and keep their roles when these wake. */
  private static void silence(
      Stage stage, Scene scene, String what, List<Member> victims, Consumer<Runnable> during) {
    List<Member> primaries = new ArrayList<>();
    scene.strike(what, Stage.names(victims));
    during.accept(
        () -> {
          Membership without =
              stage.database.awaitMembership(
                  "a failover",
                  now -> victims.stream().noneMatch(victim -> Versions.has(now, victim)));
          require(
              victims.stream()
                  .noneMatch(victim -> stage.pods.get(victim.name()).isMarkedForDeletion()),
              "a silent pod was deleted, so the failover may have needed that");
          scene.tookEffect(Versions.describe(without));
          stage.checkService(scene);
          scene.awaitCommits();
          without.members().stream()
              .filter(member -> member.role() == Role.PRIMARY)
              .forEach(primaries::add);
        });
    stage.awaitWhole();
    for (String name : stage.doors.names()) {
      stage.markers.check(() -> stage.doors.frontEnd(name), scene);
    }
    primaries.removeAll(stage.database.membership().members());
    if (!primaries.isEmpty()) {
      scene.disturbed("when the silence ended, " + Stage.names(primaries) + " lost their places");
    }
  }

  /** Nothing if there was an error, or no answer in time. */
  private static Optional<String> answer(FrontEnd frontEnd, Function<Jedis, String> command) {
    try (Jedis jedis = frontEnd.connect(TEMPTATION)) {
      return Optional.of(command.apply(jedis));
    } catch (JedisException refused) {
      return Optional.empty();
    }
  }
}
