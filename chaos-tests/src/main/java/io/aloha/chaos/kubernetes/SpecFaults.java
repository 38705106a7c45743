package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.ClusterUnderTest.require;

import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Role;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.Watch;
import java.util.List;
import java.util.function.Consumer;

/** Edits of the spec under load: mistaken ones, hasty ones and those that change the shape. */
final class SpecFaults {
  private static final String OTHER_IMAGE = "localhost/aloha-node:chaos";

  private SpecFaults() {}

  static void askTheImpossible(ClusterUnderTest cluster, FaultContext context) {
    Membership before = cluster.database.membership();
    PodRestartRecorder restarts =
        restartsDuring(
            cluster,
            watched -> {
              context.strike("the back ends ask for 100Ti of memory", List.of());
              cluster.withSpec(
                  "{backends: {resources: {limits: {memory: 100Ti}}}}",
                  "{backends: {resources: {limits: {memory: null}}}}",
                  () -> checkHalt(cluster, context, before));
              cluster.awaitWhole();
            });
    List<Role> roles = roles(before, restarts);
    if (!roles.equals(List.of(Role.BACKUP))) {
      context.violated("one backup should have restarted, but these did: " + restarts.order());
    }
  }

  /** The second change comes when the first has taken a pod down. */
  static void changeTemplateTwice(ClusterUnderTest cluster, FaultContext context) {
    Membership before = cluster.database.membership();
    String last = "-Dchaos.change=" + cluster.nextSerial();
    String image = otherImage(cluster);
    String seen =
        ErrorCheckingClients.watch(
            cluster,
            context,
            () -> {
              try (MembershipRecorder versions = new MembershipRecorder(cluster.database)) {
                PodRestartRecorder restarts =
                    restartsDuring(
                        cluster,
                        watched -> {
                          context.strike(
                              "two changes of the pod template", cluster.frontEndPorts.names());
                          cluster.database.edit(
                              "{jvmOptions: [%s, %s.first]}"
                                  .formatted(ClusterUnderTest.JVM_OPTIONS, last));
                          ApiPolling.until(
                              "the rollout to begin", () -> !watched.order().isEmpty());
                          cluster.database.edit(
                              "{jvmOptions: [%s, %s.second], image: %s}"
                                  .formatted(ClusterUnderTest.JVM_OPTIONS, last, image));
                          before.members().forEach(cluster::awaitReturn);
                          cluster.awaitWhole();
                        });
                restarts
                    .overlaps()
                    .forEach(pods -> context.violated("these were down together: " + pods));
                checkOrder(cluster, context, before, versions, restarts);
              }
            });
    for (Pod pod : cluster.database.pods()) {
      String runs = pod.getSpec().getContainers().get(0).getImage();
      if (!cluster.pods.log(PodActions.name(pod)).contains(last + ".second")
          || runs.equals(OTHER_IMAGE) != image.equals(OTHER_IMAGE)) {
        context.violated(PodActions.name(pod) + " does not run the newest template");
      }
    }
    context.tookEffect("all " + before.members().size() + " pods restarted; " + seen);
  }

  /** Where that is allowed, the operator restarts while slots are moving back. */
  static void reshard(ClusterUnderTest cluster, FaultContext context) {
    int more = ClusterUnderTest.PARTITIONS + 1;
    String seen =
        ErrorCheckingClients.watch(
            cluster,
            context,
            () -> {
              context.strike(
                  "partitions go from " + ClusterUnderTest.PARTITIONS + " to " + more + " and back",
                  List.of());
              cluster.database.edit("{backends: {partitions: " + more + "}}");
              awaitShape(cluster, context, more, ClusterUnderTest.REPLICAS);
              cluster.database.edit(
                  "{backends: {partitions: " + ClusterUnderTest.PARTITIONS + "}}");
              if (cluster.access.isExclusive()) {
                cluster.database.awaitMembership(
                    "slots to move", now -> !now.layout().isBalancedOver(more));
                cluster.operator.restart();
              }
              awaitShape(cluster, context, ClusterUnderTest.PARTITIONS, ClusterUnderTest.REPLICAS);
            });
    context.tookEffect(
        "the slots were spread over " + more + " partitions and gathered again; " + seen);
  }

  static void scale(ClusterUnderTest cluster, FaultContext context) {
    String seen =
        ErrorCheckingClients.watch(
            cluster,
            context,
            () -> {
              context.strike("every group gains a replica and loses it again", List.of());
              for (int replicas :
                  List.of(ClusterUnderTest.REPLICAS + 1, ClusterUnderTest.REPLICAS)) {
                cluster.database.edit(
                    "{backends: {replicas: %1$d}, frontends: {replicas: %1$d}, epochManagers: {replicas: %1$d}}"
                        .formatted(replicas));
                awaitShape(cluster, context, ClusterUnderTest.PARTITIONS, replicas);
              }
            });
    context.tookEffect(
        "every group had " + (ClusterUnderTest.REPLICAS + 1) + " members in sync; " + seen);
  }

  private static void checkHalt(ClusterUnderTest cluster, FaultContext context, Membership before) {
    String why = cluster.database.awaitCondition("Ready", "RolloutHalted").getMessage();
    context.tookEffect("RolloutHalted: " + why);
    List<String> pending =
        cluster.database.pods().stream()
            .filter(pod -> pod.getStatus().getPhase().equals("Pending"))
            .map(PodActions::name)
            .toList();
    require(pending.size() == 1, "one pod should be Pending, but these are: " + pending);
    if (!why.contains(pending.get(0)) || !why.contains("Insufficient memory")) {
      context.violated("the halt names no pod or no cause: " + why);
    }
    cluster.checkService(context);
    cluster.database.awaitCondition("Degraded", "MembersMissing");
    String last =
        ClusterUnderTest.peers(before, before.member(pending.get(0)).orElseThrow()).get(0).name();
    if (cluster.pods.evict(last)) {
      context.violated("the disruption budget let " + last + ", the last replica, be evicted");
    }
  }

  /** A failover that nobody planned changes the roles, and with them the right order. */
  private static void checkOrder(
      ClusterUnderTest cluster,
      FaultContext context,
      Membership before,
      MembershipRecorder versions,
      PodRestartRecorder restarts) {
    for (Member member : before.members()) {
      Membership without = versions.firstWithout(member);
      if (!MembershipRecorder.isPlanned(without, member)) {
        context.disturbed("the rollout had a failure in " + MembershipRecorder.describe(without));
        return;
      }
    }
    List<Role> roles = roles(before, restarts);
    if (roles.lastIndexOf(Role.BACKUP) > roles.indexOf(Role.PRIMARY)) {
      context.violated("a primary restarted before a backup: " + restarts.order());
    }
    for (Member member : before.members()) {
      cluster.database.awaitEvent("Restart", member.name() + ", as its template changed");
      if (member.role() == Role.PRIMARY && member.component() != Component.FRONTEND) {
        cluster.database.awaitEvent("Switchover", member.name() + " hands over");
      }
    }
  }

  /** Only on the project's own Kubernetes can an image get a second name. */
  private static String otherImage(ClusterUnderTest cluster) {
    String image = cluster.database.pods().get(0).getSpec().getContainers().get(0).getImage();
    if (!cluster.access.isLocal() || image.equals(OTHER_IMAGE)) {
      return "null";
    }
    cluster.access.kube().run("tag", image, OTHER_IMAGE);
    return OTHER_IMAGE;
  }

  private static void awaitShape(
      ClusterUnderTest cluster, FaultContext context, int partitions, int replicas) {
    cluster.awaitWhole();
    Membership now = cluster.database.membership();
    require(
        now.layout().isBalancedOver(partitions)
            && now.members().size() == (partitions + 2) * replicas,
        "the cluster is Ready with another shape than its spec's: "
            + ClusterUnderTest.names(now.members()));
    ApiPolling.until(
        "a claim for each replica, and no other",
        () -> cluster.database.claims().size() == partitions * replicas);
    cluster.checkService(context);
  }

  private static List<Role> roles(Membership before, PodRestartRecorder restarts) {
    return restarts.order().stream()
        .distinct()
        .map(pod -> before.member(pod).orElseThrow().role())
        .toList();
  }

  static PodRestartRecorder restartsDuring(
      ClusterUnderTest cluster, Consumer<PodRestartRecorder> change) {
    PodRestartRecorder restarts = new PodRestartRecorder();
    Watch watch =
        cluster
            .client
            .pods()
            .withLabel(ClusterResource.LABEL, cluster.database.name())
            .watch(restarts);
    try (watch) {
      change.accept(restarts);
    }
    return restarts;
  }
}
