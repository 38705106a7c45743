package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.ClusterUnderTest.require;

import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Kubernetes nodes that are drained or lost, and addresses that change hands. */
final class KubernetesNodeFaults {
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

  private KubernetesNodeFaults() {}

  /** It evicts only this run's pods. */
  static void drainAfterFailover(ClusterUnderTest cluster, FaultContext context) {
    Member old = cluster.primary(Component.BACKEND, context);
    String seen =
        ErrorCheckingClients.watch(
            cluster,
            context,
            () -> {
              context.strike("forced deletion of " + old.name(), List.of());
              Member primary = cluster.kill(old).primary(old.partition());
              cluster.database.awaitEvent("Failover", "took over from " + old.name());
              drain(cluster, context, cluster.pods.node(primary.name()));
              if (cluster.access.isLocal()) {
                // Its volume is bound to the node, so it can return only by a rebuild.
                cluster.database.awaitEvent("Rebuild", primary.name());
              }
            });
    context.tookEffect("after the failover, every pod left the new primary's node; " + seen);
  }

  static void loseNode(ClusterUnderTest cluster, FaultContext context) {
    MemberPlacement placement = MemberPlacement.spread(cluster);
    List<String> operators =
        cluster.operator.pods().stream().map(pod -> pod.getSpec().getNodeName()).toList();
    List<Member> replicas =
        placement.membership().inSync().stream()
            .filter(member -> !placement.node(member).equals(operators.get(0)))
            .toList();
    Member replica = context.pick(replicas);
    String node = placement.node(replica);
    cluster.withSpec(
        REBUILD_SOON,
        REBUILD_AS_USUAL,
        () -> {
          context.strike(
              node + " loses power, and stays off", ClusterUnderTest.names(placement.on(node)));
          cluster.withKube(
              List.of("stop", node),
              List.of("up"),
              () -> {
                Member rebuilt = cluster.awaitReturn(replica);
                require(
                    rebuilt.identity() != replica.identity(), replica.name() + " kept its volume");
                cluster.database.awaitEvent(
                    "Rebuild", replica.name() + ", as its node " + node + " has not answered");
                cluster.awaitWhole();
                require(podsOn(cluster, node).isEmpty(), "pods are left on " + node);
                context.tookEffect(
                    String.join(", ", ClusterUnderTest.names(placement.on(node)))
                        + " were rebuilt on other nodes");
                cluster.checkService(context);
              });
        });
  }

  /**
   * The operator is paused, so that the topology keeps the old address, and the nodes are cordoned,
   * so that the member stays away and is still being called there.
   */
  static void reuseAddress(ClusterUnderTest cluster, FaultContext context) {
    Membership before = cluster.database.membership();
    Member former = ClusterUnderTest.peers(before, before.manager()).get(0);
    List<String> nodes =
        cluster.client.nodes().list().getItems().stream().map(PodActions::name).toList();
    cluster.withSpec(
        "{paused: true}",
        "{paused: false}",
        () -> {
          cluster.database.awaitCondition("Ready", "Paused");
          cluster.withCordoned(
              nodes, () -> meetStranger(cluster, context, former, before.manager()));
        });
    cluster.awaitReturn(former);
  }

  private static void meetStranger(
      ClusterUnderTest cluster, FaultContext context, Member former, Member caller) {
    String node = cluster.pods.node(former.name());
    String ip = cluster.pods.ip(former.name());
    String callerIp = cluster.pods.ip(caller.name());
    ClusterResource other = new ClusterResource(cluster.client, "stranger-" + cluster.nextSerial());
    String stranger = other.name() + "-em-0";
    context.strike(stranger + " gets the address of " + former.name(), List.of());
    cluster.pods.delete(former.name());
    cluster.access.kube().run("reuse", node, ip);
    int logged = cluster.pods.log(caller.name()).length();
    other.create(STRANGER.formatted(ClusterUnderTest.JVM_OPTIONS, node));
    String given =
        ApiPolling.found(
            stranger + " to get an address",
            () -> cluster.pods.find(stranger).map(pod -> pod.getStatus().getPodIP()));
    require(given.equals(ip), stranger + " got " + given + " and not " + ip);
    String theirs =
        ApiPolling.found(
            stranger + " to refuse " + caller.name(),
            () -> warning(cluster.pods.log(stranger), callerIp));
    String ours =
        ApiPolling.found(
            caller.name() + " to refuse " + stranger,
            () -> warning(cluster.pods.log(caller.name()).substring(logged), ip));
    context.tookEffect(caller.name() + " logged: " + ours + "; " + stranger + " logged: " + theirs);
    if (cluster.database.membership().members().stream()
        .anyMatch(member -> member.address().startsWith(ip + ":"))) {
      context.violated("the membership has a node at the stranger's address " + ip);
    }
    if (other.findMembership().isPresent()) {
      context.violated(other.name() + " has a membership, though none of its back ends runs");
    }
    cluster.checkService(context);
    other.remove();
  }

  private static Optional<String> warning(String log, String ip) {
    Pattern address = Pattern.compile("\\b" + Pattern.quote(ip) + "\\b");
    return log.lines()
        .filter(line -> line.contains("WARN") && address.matcher(line).find())
        .findFirst();
  }

  private static void drain(ClusterUnderTest cluster, FaultContext context, String node) {
    cluster.withCordoned(
        List.of(node),
        () ->
            cluster.withSpec(
                REBUILD_SOON,
                REBUILD_AS_USUAL,
                () -> {
                  context.strike(
                      "drain of " + node,
                      podsOn(cluster, node).stream().map(PodActions::name).toList());
                  ApiPolling.until(
                      "the drain of " + node + " to finish",
                      () -> {
                        List<Pod> left = podsOn(cluster, node);
                        left.stream()
                            .filter(pod -> !pod.isMarkedForDeletion())
                            .forEach(pod -> cluster.pods.evict(PodActions.name(pod)));
                        return left.isEmpty();
                      });
                  cluster.awaitWhole();
                  require(podsOn(cluster, node).isEmpty(), "pods returned to " + node);
                }));
  }

  private static List<Pod> podsOn(ClusterUnderTest cluster, String node) {
    return cluster.database.pods().stream()
        .filter(pod -> node.equals(pod.getSpec().getNodeName()))
        .toList();
  }
}
