package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.Stage.require;

import io.aloha.chaos.tool.target.Scene;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.membership.Role;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.Watch;
import java.util.List;
import java.util.function.Consumer;

/** Edits of the spec under load: mistaken ones, hasty ones and those that change the shape. */
final class SpecFaults {
  private static final String OTHER_IMAGE = "localhost/aloha-node:chaos";

  private SpecFaults() {}

  static void askTheImpossible(Stage stage, Scene scene) {
    Membership before = stage.database.membership();
    Restarts restarts =
        restartsDuring(
            stage,
            watched -> {
              scene.strike("the back ends ask for 100Ti of memory", List.of());
              stage.withSpec(
                  "{backends: {resources: {limits: {memory: 100Ti}}}}",
                  "{backends: {resources: {limits: {memory: null}}}}",
                  () -> checkHalt(stage, scene, before));
              stage.awaitWhole();
            });
    List<Role> roles = roles(before, restarts);
    if (!roles.equals(List.of(Role.BACKUP))) {
      scene.violated("one backup should have restarted, but these did: " + restarts.order());
    }
  }

  /** The second change comes when the first has taken a pod down. */
  static void changeTemplateTwice(Stage stage, Scene scene) {
    Membership before = stage.database.membership();
    String last = "-Dchaos.change=" + stage.nextSerial();
    String image = otherImage(stage);
    String seen =
        Witnesses.watch(
            stage,
            scene,
            () -> {
              try (Versions versions = new Versions(stage.database)) {
                Restarts restarts =
                    restartsDuring(
                        stage,
                        watched -> {
                          scene.strike("two changes of the pod template", stage.doors.names());
                          stage.database.edit(
                              "{jvmOptions: [%s, %s.first]}".formatted(Stage.JVM_OPTIONS, last));
                          Wait.until("the rollout to begin", () -> !watched.order().isEmpty());
                          stage.database.edit(
                              "{jvmOptions: [%s, %s.second], image: %s}"
                                  .formatted(Stage.JVM_OPTIONS, last, image));
                          before.members().forEach(stage::awaitReturn);
                          stage.awaitWhole();
                        });
                restarts
                    .overlaps()
                    .forEach(pods -> scene.violated("these were down together: " + pods));
                checkOrder(stage, scene, before, versions, restarts);
              }
            });
    for (Pod pod : stage.database.pods()) {
      String runs = pod.getSpec().getContainers().get(0).getImage();
      if (!stage.pods.log(Pods.name(pod)).contains(last + ".second")
          || runs.equals(OTHER_IMAGE) != image.equals(OTHER_IMAGE)) {
        scene.violated(Pods.name(pod) + " does not run the newest template");
      }
    }
    scene.tookEffect("all " + before.members().size() + " pods restarted; " + seen);
  }

  /** Where that is allowed, the operator restarts while slots are moving back. */
  static void reshard(Stage stage, Scene scene) {
    int more = Stage.PARTITIONS + 1;
    String seen =
        Witnesses.watch(
            stage,
            scene,
            () -> {
              scene.strike(
                  "partitions go from " + Stage.PARTITIONS + " to " + more + " and back",
                  List.of());
              stage.database.edit("{backends: {partitions: " + more + "}}");
              awaitShape(stage, scene, more, Stage.REPLICAS);
              stage.database.edit("{backends: {partitions: " + Stage.PARTITIONS + "}}");
              if (stage.site.isExclusive()) {
                stage.database.awaitMembership(
                    "slots to move", now -> !now.layout().isBalancedOver(more));
                stage.operator.restart();
              }
              awaitShape(stage, scene, Stage.PARTITIONS, Stage.REPLICAS);
            });
    scene.tookEffect(
        "the slots were spread over " + more + " partitions and gathered again; " + seen);
  }

  static void scale(Stage stage, Scene scene) {
    String seen =
        Witnesses.watch(
            stage,
            scene,
            () -> {
              scene.strike("every group gains a replica and loses it again", List.of());
              for (int replicas : List.of(Stage.REPLICAS + 1, Stage.REPLICAS)) {
                stage.database.edit(
                    "{backends: {replicas: %1$d}, frontends: {replicas: %1$d}, epochManagers: {replicas: %1$d}}"
                        .formatted(replicas));
                awaitShape(stage, scene, Stage.PARTITIONS, replicas);
              }
            });
    scene.tookEffect("every group had " + (Stage.REPLICAS + 1) + " members in sync; " + seen);
  }

  private static void checkHalt(Stage stage, Scene scene, Membership before) {
    String why = stage.database.awaitCondition("Ready", "RolloutHalted").getMessage();
    scene.tookEffect("RolloutHalted: " + why);
    List<String> pending =
        stage.database.pods().stream()
            .filter(pod -> pod.getStatus().getPhase().equals("Pending"))
            .map(Pods::name)
            .toList();
    require(pending.size() == 1, "one pod should be Pending, but these are: " + pending);
    if (!why.contains(pending.get(0)) || !why.contains("Insufficient memory")) {
      scene.violated("the halt names no pod or no cause: " + why);
    }
    stage.checkService(scene);
    stage.database.awaitCondition("Degraded", "MembersMissing");
    String last = Stage.peers(before, before.member(pending.get(0)).orElseThrow()).get(0).name();
    if (stage.pods.evict(last)) {
      scene.violated("the disruption budget let " + last + ", the last replica, be evicted");
    }
  }

  /** A failover that nobody planned changes the roles, and with them the right order. */
  private static void checkOrder(
      Stage stage, Scene scene, Membership before, Versions versions, Restarts restarts) {
    for (Member member : before.members()) {
      Membership without = versions.firstWithout(member);
      if (!Versions.isPlanned(without, member)) {
        scene.disturbed("the rollout had a failure in " + Versions.describe(without));
        return;
      }
    }
    List<Role> roles = roles(before, restarts);
    if (roles.lastIndexOf(Role.BACKUP) > roles.indexOf(Role.PRIMARY)) {
      scene.violated("a primary restarted before a backup: " + restarts.order());
    }
    for (Member member : before.members()) {
      stage.database.awaitEvent("Restart", member.name() + ", as its template changed");
      if (member.role() == Role.PRIMARY && member.component() != Component.FRONTEND) {
        stage.database.awaitEvent("Switchover", member.name() + " hands over");
      }
    }
  }

  /** Only on the project's own Kubernetes can an image get a second name. */
  private static String otherImage(Stage stage) {
    String image = stage.database.pods().get(0).getSpec().getContainers().get(0).getImage();
    if (!stage.site.isLocal() || image.equals(OTHER_IMAGE)) {
      return "null";
    }
    stage.site.kube().run("tag", image, OTHER_IMAGE);
    return OTHER_IMAGE;
  }

  private static void awaitShape(Stage stage, Scene scene, int partitions, int replicas) {
    stage.awaitWhole();
    Membership now = stage.database.membership();
    require(
        now.layout().isBalancedOver(partitions)
            && now.members().size() == (partitions + 2) * replicas,
        "the cluster is Ready with another shape than its spec's: " + Stage.names(now.members()));
    Wait.until(
        "a claim for each replica, and no other",
        () -> stage.database.claims().size() == partitions * replicas);
    stage.checkService(scene);
  }

  private static List<Role> roles(Membership before, Restarts restarts) {
    return restarts.order().stream()
        .distinct()
        .map(pod -> before.member(pod).orElseThrow().role())
        .toList();
  }

  private static Restarts restartsDuring(Stage stage, Consumer<Restarts> change) {
    Restarts restarts = new Restarts();
    Watch watch =
        stage.client.pods().withLabel(Database.LABEL, stage.database.name()).watch(restarts);
    try (watch) {
      change.accept(restarts);
    }
    return restarts;
  }
}
