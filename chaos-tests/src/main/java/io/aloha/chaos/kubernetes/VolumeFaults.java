package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.ClusterUnderTest.require;

import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.crds.SpecUnits;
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

  static void delete(ClusterUnderTest cluster, FaultContext context) {
    Member victim = cluster.primary(Component.BACKEND, context);
    context.strike("deletion of " + victim.name() + " and its volume", List.of());
    cluster.pods.deleteWithVolume(victim.name());
    Member rebuilt = cluster.awaitReturn(victim);
    require(rebuilt.identity() != victim.identity(), victim.name() + " kept its volume");
    serveAlone(cluster, context, rebuilt);
    context.tookEffect(victim.name() + " was rebuilt on a new volume, and then served alone");
  }

  static void returnStale(ClusterUnderTest cluster, FaultContext context) {
    Member victim = cluster.primary(Component.BACKEND, context);
    cluster.withoutNewPods(
        () -> {
          context.strike(victim.name() + " is killed and kept away", List.of());
          cluster.kill(victim);
          cluster.checkService(context);
          context.awaitCommits();
          require(cluster.pods.find(victim.name()).isEmpty(), victim.name() + " did not stay away");
        });
    Member back = cluster.awaitReturn(victim);
    require(back.identity() == victim.identity(), victim.name() + " returned without its old data");
    serveAlone(cluster, context, back);
    context.tookEffect(
        victim.name() + " missed writes, returned with its old volume, and then served alone");
  }

  /** A closed socket would give the restart away, so it happens out of the others' hearing. */
  static void restartEmpty(ClusterUnderTest cluster, FaultContext context) {
    Member victim = withoutEarlierCrashes(cluster, cluster.primary(Component.BACKEND, context));
    try (MembershipRecorder versions = new MembershipRecorder(cluster.database)) {
      cluster.withSpec(
          timeout(NEVER_NOTICED),
          timeout(cluster.failureTimeout),
          () -> {
            cluster.database.awaitMembership(
                "the long failure timeout",
                now -> now.settings().failureTimeoutMillis() == NEVER_NOTICED.toMillis());
            context.awaitCommits();
            context.strike(victim.name() + " restarts unnoticed with an empty volume", List.of());
            cluster.withIsland(List.of(victim), () -> wipeAndRestart(cluster, victim));
            Membership without = versions.firstWithout(victim);
            require(
                without.cause().contains(victim.name() + " restarted"),
                "the failure was noticed before the restart, in "
                    + MembershipRecorder.describe(without));
            context.tookEffect(MembershipRecorder.describe(without));
          });
      Member back =
          versions
              .first(
                  victim.name() + " to return",
                  now ->
                      !MembershipRecorder.has(now, victim) && now.member(victim.name()).isPresent())
              .member(victim.name())
              .orElseThrow();
      require(back.identity() != victim.identity(), victim.name() + " kept its data");
      if (back.role().inSync()) {
        context.violated(victim.name() + " returned empty as a " + back.role().label());
      }
    }
    cluster.awaitReturn(victim);
  }

  /** The local volumes have no size, so this gives one a real disk, and then acts as its driver. */
  static void fill(ClusterUnderTest cluster, FaultContext context) {
    Member primary = cluster.primary(Component.BACKEND, context);
    Member victim = ClusterUnderTest.peers(cluster.database.membership(), primary).get(0);
    String claim = "data-" + victim.name();
    List<String> disk = List.of("disk", cluster.pods.node(victim.name()), folder(cluster, claim));
    cluster.withKube(
        with(disk, "mount", DISK_MEBIBYTES),
        Stream.concat(disk.stream(), Stream.of("unmount")).toList(),
        () -> {
          cluster.pods.delete(victim.name());
          cluster.awaitReturn(victim);
          context.strike("the volume of " + victim.name() + " fills up", List.of());
          cluster.access.kube().run(with(disk, "fill", FREE_MEBIBYTES).toArray(String[]::new));
          String refusal = ApiPolling.found("writes to be refused", () -> refusal(cluster));
          context.tookEffect(refusal);
          if (!refusal.startsWith("OOM") || !refusal.contains("disk")) {
            context.violated("a full volume was reported as: " + refusal);
          }
          cluster.markers.check(cluster::serving, context);
          raiseSize(cluster, claim);
          cluster
              .access
              .kube()
              .run(with(disk, "resize", 2 * DISK_MEBIBYTES).toArray(String[]::new));
          cluster.checkService(context);
        });
    Member onDisk = cluster.database.membership().member(victim.name()).orElse(victim);
    cluster.pods.delete(victim.name());
    cluster.awaitReturn(onDisk);
  }

  private static void raiseSize(ClusterUnderTest cluster, String claim) {
    Quantity size =
        new Quantity(
            ((SpecUnits.bytes(cluster.database.resource().getSpec().backends.storage.size) >> 20)
                    + DISK_MEBIBYTES)
                + "Mi");
    cluster.database.edit("{backends: {storage: {size: %s}}}".formatted(size));
    ApiPolling.until(
        claim + " to ask for " + size,
        () ->
            size.compareTo(
                    cluster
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

  private static Optional<String> refusal(ClusterUnderTest cluster) {
    try (Jedis jedis = cluster.serving().connect(Duration.ofSeconds(30))) {
      jedis.mset("probe:{a}", "1", "probe:{b}", "1", "probe:{c}", "1", "probe:{d}", "1");
      return Optional.empty();
    } catch (JedisDataException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  private static String folder(ClusterUnderTest cluster, String claim) {
    String volume =
        cluster.client.persistentVolumeClaims().withName(claim).require().getSpec().getVolumeName();
    return cluster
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
  private static void serveAlone(ClusterUnderTest cluster, FaultContext context, Member replica) {
    Member other =
        ApiPolling.found(
            "both replicas to be in sync",
            () ->
                ClusterUnderTest.peers(cluster.database.membership(), replica).stream()
                    .filter(peer -> peer.role().inSync())
                    .findFirst());
    cluster.withoutNewPods(
        () -> {
          cluster.kill(other);
          cluster.checkService(context);
        });
    cluster.awaitReturn(other);
  }

  /** Kubernetes waits ever longer to restart a container, so a pod that has crashed is replaced. */
  private static Member withoutEarlierCrashes(ClusterUnderTest cluster, Member primary) {
    Member chosen = primary;
    while (restarts(cluster, chosen) > 0) {
      cluster.pods.delete(chosen.name());
      cluster.awaitReturn(chosen);
      cluster.awaitWhole();
      chosen = cluster.database.membership().primary(primary.partition());
    }
    return chosen;
  }

  /** In the table of sockets, 1CE8 is the peer port and 0A means listening. */
  private static void wipeAndRestart(ClusterUnderTest cluster, Member victim) {
    cluster.pods.crash(victim.name(), "rm -rf /data/aloha");
    ApiPolling.until(
        victim.name() + " to listen again",
        () ->
            PodActions.running(cluster.pods.get(victim.name()))
                    .filter(
                        container ->
                            container.getRestartCount() > 0
                                && Boolean.TRUE.equals(container.getStarted()))
                    .isPresent()
                && cluster
                    .pods
                    .exec(
                        victim.name(),
                        "grep -qi ':1CE8 0*:0000 0A' /proc/net/tcp /proc/net/tcp6",
                        Duration.ofSeconds(10))
                    .isPresent());
  }

  private static int restarts(ClusterUnderTest cluster, Member member) {
    return cluster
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
