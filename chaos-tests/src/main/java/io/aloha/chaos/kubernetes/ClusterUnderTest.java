package io.aloha.chaos.kubernetes;

import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.chaos.tool.target.TargetFrontEnd;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.fabric8.kubernetes.api.model.Node;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.ResourceQuota;
import io.fabric8.kubernetes.api.model.ResourceQuotaBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.Resource;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The running cluster, and the steps that many faults share. */
final class ClusterUnderTest {
  /** The first keeps a crash short. The others make the many starts cheaper. */
  static final String JVM_OPTIONS =
      "-XX:-CreateCoredumpOnCrash, -XX:TieredStopAtLevel=1, -XX:+UnlockDiagnosticVMOptions,"
          + " -XX:-BytecodeVerificationRemote";

  static final int PARTITIONS = 2;
  static final int REPLICAS = 2;

  final KubernetesAccess access;
  final KubernetesClient client;
  final ClusterResource database;
  final PodActions pods;
  final UndoList undo = new UndoList();
  final OperatorDeployment operator;
  final FrontEndPorts frontEndPorts;
  final MarkerKeys markers = new MarkerKeys();
  final Duration failureTimeout;
  private int serial;
  private int lastPartition = -1;

  ClusterUnderTest(KubernetesAccess access, KubernetesClient client, Duration failureTimeout) {
    this.access = access;
    this.client = client;
    this.failureTimeout = failureTimeout;
    database = new ClusterResource(client, "bank");
    pods = new PodActions(client);
    operator = new OperatorDeployment(client, undo);
    frontEndPorts = new FrontEndPorts(access, database);
  }

  /** A number that this run has not used. */
  int nextSerial() {
    return ++serial;
  }

  void awaitWhole() {
    database.awaitWhole();
    ApiPolling.until(
        "the front ends to have addresses",
        () -> {
          frontEndPorts.follow(database.pods());
          return frontEndPorts.frontEnds().size() == frontEndPorts.names().size();
        });
    frontEndPorts
        .names()
        .forEach(
            name ->
                MarkerKeys.ask(
                    name + " to serve",
                    () -> frontEndPorts.frontEnd(name),
                    jedis -> jedis.exists(MarkerKeys.key())));
  }

  /** A front end that is in the membership. */
  TargetFrontEnd serving() {
    return frontEndPorts.frontEnd(
        ApiPolling.found(
            "a front end in the membership",
            () ->
                database
                    .findMembership()
                    .flatMap(
                        now ->
                            frontEndPorts.names().stream()
                                .filter(name -> now.member(name).isPresent())
                                .findFirst())));
  }

  /** What was written before is there, and new writes are taken. */
  void checkService(FaultContext context) {
    markers.check(this::serving, context);
    markers.write(this::serving);
  }

  /** Partitions take turns, since a node that fails often is kept out for ever longer. */
  Member primary(Component component, FaultContext context) {
    Membership membership = database.membership();
    return switch (component) {
      case EPOCH_MANAGER -> membership.manager();
      case FRONTEND -> membership.member(context.pick(frontEndPorts.names())).orElseThrow();
      case BACKEND -> {
        lastPartition =
            lastPartition < 0
                ? context.random().nextInt(PARTITIONS)
                : (lastPartition + 1) % PARTITIONS;
        yield membership.primary(lastPartition);
      }
    };
  }

  /** The other members of its group. */
  static List<Member> peers(Membership membership, Member member) {
    return membership.all(member.component()).stream()
        .filter(
            other -> other.partition() == member.partition() && !other.name().equals(member.name()))
        .toList();
  }

  static List<String> names(Collection<Member> members) {
    return members.stream().map(Member::name).toList();
  }

  /** Kills a node and deletes its pod by force. Gives the version that goes on without it. */
  Membership kill(Member victim) {
    try (MembershipRecorder versions = new MembershipRecorder(database)) {
      pods.kill(victim.name());
      Membership without = versions.firstWithout(victim);
      require(
          !MembershipRecorder.isPlanned(without, victim),
          victim.name()
              + " was not killed, but handed over in "
              + MembershipRecorder.describe(without));
      return without;
    }
  }

  /** Waits until a later run of the node is in sync. */
  Member awaitReturn(Member old) {
    return ApiPolling.found(
        old.name() + " to return and be in sync",
        () ->
            database
                .findMembership()
                .flatMap(now -> now.member(old.name()))
                .filter(now -> now.incarnation() != old.incarnation() && now.role().inSync()));
  }

  /** No pod can be created meanwhile, so a deleted one stays away. Only this namespace feels it. */
  void withoutNewPods(Runnable body) {
    ResourceQuota none =
        new ResourceQuotaBuilder()
            .withNewMetadata()
            .withName("no-new-pods")
            .endMetadata()
            .withNewSpec()
            .addToHard("pods", new Quantity("0"))
            .endSpec()
            .build();
    undo.during(
        () -> client.resource(none).create(),
        () -> {
          client.resource(none).delete();
          client
              .apps()
              .statefulSets()
              .withLabel(ClusterResource.LABEL, database.name())
              .resources()
              .forEach(pods::touch);
        },
        () -> {
          ApiPolling.until(
              "the quota to apply",
              () ->
                  Optional.ofNullable(client.resource(none).require().getStatus())
                      .filter(status -> !status.getHard().isEmpty())
                      .isPresent());
          body.run();
        });
  }

  /** Changes the spec for a while. */
  void withSpec(String patch, String revert, Runnable body) {
    undo.during(() -> database.edit(patch), () -> database.edit(revert), body);
  }

  /** A node that was cordoned before stays so. */
  void withCordoned(Collection<String> nodes, Runnable body) {
    List<Resource<Node>> open =
        nodes.stream()
            .map(node -> client.nodes().withName(node))
            .filter(node -> !Boolean.TRUE.equals(node.require().getSpec().getUnschedulable()))
            .toList();
    undo.during(
        () -> open.forEach(node -> PodActions.patch(client, node, "spec: {unschedulable: true}")),
        () -> open.forEach(node -> PodActions.patch(client, node, "spec: {unschedulable: null}")),
        body);
  }

  /** Runs two verbs of {@code chaos-tests/kube/kube} around the body. */
  void withKube(List<String> harm, List<String> remedy, Runnable body) {
    undo.during(
        () -> access.kube().run(harm.toArray(String[]::new)),
        () -> access.kube().run(remedy.toArray(String[]::new)),
        body);
  }

  /** Those members reach only each other, and clients still reach them. */
  void withIsland(Collection<Member> members, Runnable body) {
    withKube(
        Stream.concat(Stream.of("island"), names(members).stream().map(pods::ip)).toList(),
        List.of("mend"),
        body);
  }

  /** For what must hold if the fault is to mean anything, or to go on. */
  static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException(otherwise);
    }
  }
}
