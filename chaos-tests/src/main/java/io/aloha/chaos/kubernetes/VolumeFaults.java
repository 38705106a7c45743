package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.Stage.require;

import io.aloha.chaos.tool.target.Scene;
import io.aloha.crds.Units;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.fabric8.kubernetes.api.model.Quantity;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisDataException;

/** Volumes that are deleted, emptied, out of date or full. */
final class VolumeFaults {
  private static final int DISK_MEBIBYTES = 256;

  /** Under the eighth of a disk that a back end keeps in reserve. */
  private static final int FREE_MEBIBYTES = 24;

  private static final Duration NEVER_NOTICED = Duration.ofMinutes(10);

  private VolumeFaults() {}

  static void delete(Stage stage, Scene scene) {
    Member victim = stage.primary(Component.BACKEND, scene);
    scene.strike("deletion of " + victim.name() + " and its volume", List.of());
    stage.pods.deleteWithVolume(victim.name());
    Member rebuilt = stage.awaitReturn(victim);
    require(rebuilt.identity() != victim.identity(), victim.name() + " kept its volume");
    serveAlone(stage, scene, rebuilt);
    scene.tookEffect(victim.name() + " was rebuilt on a new volume, and then served alone");
  }

  static void returnStale(Stage stage, Scene scene) {
    Member victim = stage.primary(Component.BACKEND, scene);
    stage.withoutNewPods(
        () -> {
          scene.strike(victim.name() + " is killed and kept away", List.of());
          stage.kill(victim);
          stage.checkService(scene);
          scene.awaitCommits();
          require(stage.pods.find(victim.name()).isEmpty(), victim.name() + " did not stay away");
        });
    Member back = stage.awaitReturn(victim);
    require(back.identity() == victim.identity(), victim.name() + " returned without its old data");
    serveAlone(stage, scene, back);
    scene.tookEffect(
        victim.name() + " missed writes, returned with its old volume, and then served alone");
  }

  /** A closed socket would give the restart away, so it happens out of the others' hearing. */
  static void restartEmpty(Stage stage, Scene scene) {
    Member victim = withoutEarlierCrashes(stage, stage.primary(Component.BACKEND, scene));
    try (Versions versions = new Versions(stage.database)) {
      stage.withSpec(
          timeout(NEVER_NOTICED),
          timeout(stage.failureTimeout),
          () -> {
            stage.database.awaitMembership(
                "the long failure timeout",
                now -> now.settings().failureTimeoutMillis() == NEVER_NOTICED.toMillis());
            scene.awaitCommits();
            scene.strike(victim.name() + " restarts unnoticed with an empty volume", List.of());
            stage.withIsland(List.of(victim), () -> wipeAndRestart(stage, victim));
            Membership without = versions.firstWithout(victim);
            require(
                without.cause().contains(victim.name() + " restarted"),
                "the failure was noticed before the restart, in " + Versions.describe(without));
            scene.tookEffect(Versions.describe(without));
          });
      Member back =
          versions
              .first(
                  victim.name() + " to return",
                  now -> !Versions.has(now, victim) && now.member(victim.name()).isPresent())
              .member(victim.name())
              .orElseThrow();
      require(back.identity() != victim.identity(), victim.name() + " kept its data");
      if (back.role().inSync()) {
        scene.violated(victim.name() + " returned empty as a " + back.role().label());
      }
    }
    stage.awaitReturn(victim);
  }

  /** The local volumes have no size, so this gives one a real disk, and then acts as its driver. */
  static void fill(Stage stage, Scene scene) {
    Member primary = stage.primary(Component.BACKEND, scene);
    Member victim = Stage.peers(stage.database.membership(), primary).get(0);
    String claim = "data-" + victim.name();
    List<String> disk = List.of("disk", stage.pods.node(victim.name()), folder(stage, claim));
    stage.withKube(
        with(disk, "mount", DISK_MEBIBYTES),
        Stream.concat(disk.stream(), Stream.of("unmount")).toList(),
        () -> {
          stage.pods.delete(victim.name());
          stage.awaitReturn(victim);
          scene.strike("the volume of " + victim.name() + " fills up", List.of());
          stage.site.kube().run(with(disk, "fill", FREE_MEBIBYTES).toArray(String[]::new));
          String refusal = Wait.found("writes to be refused", () -> refusal(stage));
          scene.tookEffect(refusal);
          if (!refusal.startsWith("OOM") || !refusal.contains("disk")) {
            scene.violated("a full volume was reported as: " + refusal);
          }
          stage.markers.check(stage::serving, scene);
          raiseSize(stage, claim);
          stage.site.kube().run(with(disk, "resize", 2 * DISK_MEBIBYTES).toArray(String[]::new));
          stage.checkService(scene);
        });
    Member onDisk = stage.database.membership().member(victim.name()).orElse(victim);
    stage.pods.delete(victim.name());
    stage.awaitReturn(onDisk);
  }

  private static void raiseSize(Stage stage, String claim) {
    Quantity size =
        new Quantity(
            ((Units.bytes(stage.database.resource().getSpec().backends.storage.size) >> 20)
                    + DISK_MEBIBYTES)
                + "Mi");
    stage.database.edit("{backends: {storage: {size: %s}}}".formatted(size));
    Wait.until(
        claim + " to ask for " + size,
        () ->
            size.compareTo(
                    stage
                        .client
                        .persistentVolumeClaims()
                        .withName(claim)
                        .require()
                        .getSpec()
                        .getResources()
                        .getRequests()
                        .get("storage"))
                == 0);
  }

  private static Optional<String> refusal(Stage stage) {
    try (Jedis jedis = stage.serving().connect(Duration.ofSeconds(30))) {
      jedis.mset("probe:{a}", "1", "probe:{b}", "1", "probe:{c}", "1", "probe:{d}", "1");
      return Optional.empty();
    } catch (JedisDataException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  private static String folder(Stage stage, String claim) {
    String volume =
        stage.client.persistentVolumeClaims().withName(claim).require().getSpec().getVolumeName();
    return stage
        .client
        .persistentVolumes()
        .withName(volume)
        .require()
        .getSpec()
        .getHostPath()
        .getPath();
  }

  private static List<String> with(List<String> disk, String verb, int mebibytes) {
    return Stream.concat(disk.stream(), Stream.of(verb, Integer.toString(mebibytes))).toList();
  }

  /** Any in-sync replica may answer a read, so only this shows what one of them holds. */
  private static void serveAlone(Stage stage, Scene scene, Member replica) {
    Member other =
        Wait.found(
            "both replicas to be in sync",
            () ->
                Stage.peers(stage.database.membership(), replica).stream()
                    .filter(peer -> peer.role().inSync())
                    .findFirst());
    stage.withoutNewPods(
        () -> {
          stage.kill(other);
          stage.checkService(scene);
        });
    stage.awaitReturn(other);
  }

  /** Kubernetes waits ever longer to restart a container, so a pod that has crashed is replaced. */
  private static Member withoutEarlierCrashes(Stage stage, Member primary) {
    Member chosen = primary;
    while (restarts(stage, chosen) > 0) {
      stage.pods.delete(chosen.name());
      stage.awaitReturn(chosen);
      stage.awaitWhole();
      chosen = stage.database.membership().primary(primary.partition());
    }
    return chosen;
  }

  /** In the table of sockets, 1CE8 is the peer port and 0A means listening. */
  private static void wipeAndRestart(Stage stage, Member victim) {
    stage.pods.crash(victim.name(), "rm -rf /data/aloha");
    Wait.until(
        victim.name() + " to listen again",
        () ->
            Pods.running(stage.pods.get(victim.name()))
                    .filter(
                        container ->
                            container.getRestartCount() > 0
                                && Boolean.TRUE.equals(container.getStarted()))
                    .isPresent()
                && stage
                    .pods
                    .exec(
                        victim.name(),
                        "grep -qi ':1CE8 0*:0000 0A' /proc/net/tcp /proc/net/tcp6",
                        Duration.ofSeconds(10))
                    .isPresent());
  }

  private static int restarts(Stage stage, Member member) {
    return stage
        .pods
        .get(member.name())
        .getStatus()
        .getContainerStatuses()
        .get(0)
        .getRestartCount();
  }

  private static String timeout(Duration time) {
    return "{failureTimeout: " + time.toMillis() + "ms}";
  }
}
