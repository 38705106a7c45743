package io.aloha.chaos.kubernetes;

import io.aloha.chaos.tool.target.FrontEnd;
import io.aloha.chaos.tool.target.Scene;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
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
final class Stage {
  /** The first keeps a crash short. The others make the many starts cheaper. */
  static final String JVM_OPTIONS =
      "-XX:-CreateCoredumpOnCrash, -XX:TieredStopAtLevel=1, -XX:+UnlockDiagnosticVMOptions,"
          + " -XX:-BytecodeVerificationRemote";

  static final int PARTITIONS = 2;
  static final int REPLICAS = 2;

  final Site site;
  final KubernetesClient client;
  final Database database;
  final Pods pods;
  final Undo undo = new Undo();
  final Operator operator;
  final Doors doors;
  final Markers markers = new Markers();
  final Duration failureTimeout;
  private int serial;
  private int lastPartition = -1;

  Stage(Site site, KubernetesClient client, Duration failureTimeout) {
    this.site = site;
    this.client = client;
    this.failureTimeout = failureTimeout;
    database = new Database(client, "bank");
    pods = new Pods(client);
    operator = new Operator(client, undo);
    doors = new Doors(site, database);
  }

  /** A number that this run has not used. */
  int nextSerial() {
    return ++serial;
  }

  void awaitWhole() {
    database.awaitWhole();
    Wait.until(
        "the front ends to have addresses",
        () -> {
          doors.follow(database.pods());
          return doors.frontEnds().size() == doors.names().size();
        });
    doors
        .names()
        .forEach(
            name ->
                Markers.ask(
                    name + " to serve",
                    () -> doors.frontEnd(name),
                    jedis -> jedis.exists(Markers.key())));
  }

  /** A front end that is in the membership. */
  FrontEnd serving() {
    return doors.frontEnd(
        Wait.found(
            "a front end in the membership",
            () ->
                database
                    .findMembership()
                    .flatMap(
                        now ->
                            doors.names().stream()
                                .filter(name -> now.member(name).isPresent())
                                .findFirst())));
  }

  /** What was written before is there, and new writes are taken. */
  void checkService(Scene scene) {
    markers.check(this::serving, scene);
    markers.write(this::serving);
  }

  /** Partitions take turns, since a node that fails often is kept out for ever longer. */
  Member primary(Component component, Scene scene) {
    Membership membership = database.membership();
    return switch (component) {
      case EPOCH_MANAGER -> membership.manager();
      case FRONTEND -> membership.member(scene.pick(doors.names())).orElseThrow();
      case BACKEND -> {
        lastPartition =
            lastPartition < 0
                ? scene.random().nextInt(PARTITIONS)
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
    try (Versions versions = new Versions(database)) {
      pods.kill(victim.name());
      Membership without = versions.firstWithout(victim);
      require(
          !Versions.isPlanned(without, victim),
          victim.name() + " was not killed, but handed over in " + Versions.describe(without));
      return without;
    }
  }

  /** Waits until a later run of the node is in sync. */
  Member awaitReturn(Member old) {
    return Wait.found(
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
              .withLabel(Database.LABEL, database.name())
              .resources()
              .forEach(pods::touch);
        },
        () -> {
          Wait.until(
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
        () -> open.forEach(node -> Pods.patch(client, node, "spec: {unschedulable: true}")),
        () -> open.forEach(node -> Pods.patch(client, node, "spec: {unschedulable: null}")),
        body);
  }

  /** Runs two verbs of {@code chaos-tests/kube/kube} around the body. */
  void withKube(List<String> harm, List<String> remedy, Runnable body) {
    undo.during(
        () -> site.kube().run(harm.toArray(String[]::new)),
        () -> site.kube().run(remedy.toArray(String[]::new)),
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
