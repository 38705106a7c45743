package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.Stage.require;

import io.aloha.chaos.tool.target.Scene;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Kubernetes nodes that are drained or lost, and addresses that change hands. */
final class NodeFaults {
  private static final String REBUILD_SOON = "{backends: {rebuildAfter: 10s}}";
  private static final String REBUILD_AS_USUAL = "{backends: {rebuildAfter: null}}";

  /** Only its epoch manager fits anywhere, so no other pod can take the address. */
  private static final String STRANGER =
      """
      {jvmOptions: [%s], epochManagers: {replicas: 1},
       frontends: {replicas: 1, resources: {limits: {memory: 100Ti}}},
       backends: {partitions: 1, replicas: 1, resources: {limits: {memory: 100Ti}}},
       pods: {nodeSelector: {kubernetes.io/hostname: %s},
              tolerations: [{key: node.kubernetes.io/unschedulable, operator: Exists}]}}""";

  private NodeFaults() {}

  /** It evicts only this run's pods. */
  static void drainAfterFailover(Stage stage, Scene scene) {
    Member old = stage.primary(Component.BACKEND, scene);
    String seen =
        Witnesses.watch(
            stage,
            scene,
            () -> {
              scene.strike("forced deletion of " + old.name(), List.of());
              Member primary = stage.kill(old).primary(old.partition());
              stage.database.awaitEvent("Failover", "took over from " + old.name());
              drain(stage, scene, stage.pods.node(primary.name()));
              if (stage.site.isLocal()) {
                // Its volume is bound to the node, so it can return only by a rebuild.
                stage.database.awaitEvent("Rebuild", primary.name());
              }
            });
    scene.tookEffect("after the failover, every pod left the new primary's node; " + seen);
  }

  static void loseNode(Stage stage, Scene scene) {
    Placement placement = Placement.spread(stage);
    List<String> operators =
        stage.operator.pods().stream().map(pod -> pod.getSpec().getNodeName()).toList();
    List<Member> replicas =
        placement.membership().inSync().stream()
            .filter(member -> !placement.node(member).equals(operators.get(0)))
            .toList();
    Member replica = scene.pick(replicas);
    String node = placement.node(replica);
    stage.withSpec(
        REBUILD_SOON,
        REBUILD_AS_USUAL,
        () -> {
          scene.strike(node + " loses power, and stays off", Stage.names(placement.on(node)));
          stage.withKube(
              List.of("stop", node),
              List.of("up"),
              () -> {
                Member rebuilt = stage.awaitReturn(replica);
                require(
                    rebuilt.identity() != replica.identity(), replica.name() + " kept its volume");
                stage.database.awaitEvent(
                    "Rebuild", replica.name() + ", as its node " + node + " has not answered");
                stage.awaitWhole();
                require(podsOn(stage, node).isEmpty(), "pods are left on " + node);
                scene.tookEffect(
                    String.join(", ", Stage.names(placement.on(node)))
                        + " were rebuilt on other nodes");
                stage.checkService(scene);
              });
        });
  }

  /**
   * The operator is paused, so that the topology keeps the old address, and the nodes are cordoned,
   * so that the member stays away and is still being called there.
   */
  static void reuseAddress(Stage stage, Scene scene) {
    Membership before = stage.database.membership();
    Member former = Stage.peers(before, before.manager()).get(0);
    List<String> nodes = stage.client.nodes().list().getItems().stream().map(Pods::name).toList();
    stage.withSpec(
        "{paused: true}",
        "{paused: false}",
        () -> {
          stage.database.awaitCondition("Ready", "Paused");
          stage.withCordoned(nodes, () -> meetStranger(stage, scene, former, before.manager()));
        });
    stage.awaitReturn(former);
  }

  private static void meetStranger(Stage stage, Scene scene, Member former, Member caller) {
    String node = stage.pods.node(former.name());
    String ip = stage.pods.ip(former.name());
    String callerIp = stage.pods.ip(caller.name());
    Database other = new Database(stage.client, "stranger-" + stage.nextSerial());
    String stranger = other.name() + "-em-0";
    scene.strike(stranger + " gets the address of " + former.name(), List.of());
    stage.pods.delete(former.name());
    stage.site.kube().run("reuse", node, ip);
    int logged = stage.pods.log(caller.name()).length();
    other.create(STRANGER.formatted(Stage.JVM_OPTIONS, node));
    String given =
        Wait.found(
            stranger + " to get an address",
            () -> stage.pods.find(stranger).map(pod -> pod.getStatus().getPodIP()));
    require(given.equals(ip), stranger + " got " + given + " and not " + ip);
    String theirs =
        Wait.found(
            stranger + " to refuse " + caller.name(),
            () -> warning(stage.pods.log(stranger), callerIp));
    String ours =
        Wait.found(
            caller.name() + " to refuse " + stranger,
            () -> warning(stage.pods.log(caller.name()).substring(logged), ip));
    scene.tookEffect(caller.name() + " logged: " + ours + "; " + stranger + " logged: " + theirs);
    if (stage.database.membership().members().stream()
        .anyMatch(member -> member.address().startsWith(ip + ":"))) {
      scene.violated("the membership has a node at the stranger's address " + ip);
    }
    if (other.findMembership().isPresent()) {
      scene.violated(other.name() + " has a membership, though none of its back ends runs");
    }
    stage.checkService(scene);
    other.remove();
  }

  private static Optional<String> warning(String log, String ip) {
    Pattern address = Pattern.compile("\\b" + Pattern.quote(ip) + "\\b");
    return log.lines()
        .filter(line -> line.contains("WARN") && address.matcher(line).find())
        .findFirst();
  }

  private static void drain(Stage stage, Scene scene, String node) {
    stage.withCordoned(
        List.of(node),
        () ->
            stage.withSpec(
                REBUILD_SOON,
                REBUILD_AS_USUAL,
                () -> {
                  scene.strike(
                      "drain of " + node, podsOn(stage, node).stream().map(Pods::name).toList());
                  Wait.until(
                      "the drain of " + node + " to finish",
                      () -> {
                        List<Pod> left = podsOn(stage, node);
                        left.stream()
                            .filter(pod -> !pod.isMarkedForDeletion())
                            .forEach(pod -> stage.pods.evict(Pods.name(pod)));
                        return left.isEmpty();
                      });
                  stage.awaitWhole();
                  require(podsOn(stage, node).isEmpty(), "pods returned to " + node);
                }));
  }

  private static List<Pod> podsOn(Stage stage, String node) {
    return stage.database.pods().stream()
        .filter(pod -> node.equals(pod.getSpec().getNodeName()))
        .toList();
  }
}
