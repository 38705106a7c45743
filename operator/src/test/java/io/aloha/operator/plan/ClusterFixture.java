package io.aloha.operator.plan;

import io.aloha.cluster.document.DocumentCodec;
import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Divergence;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.RequestProgress;
import io.aloha.cluster.membership.Role;
import io.aloha.cluster.membership.SlotLayout;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.membership.Topology;
import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.AlohaClusterSpec;
import io.aloha.crds.AlohaClusterStatus;
import io.aloha.crds.NodeSet;
import io.aloha.operator.desired.BackupTask;
import io.aloha.operator.observe.BackupTaskReport;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.observe.ObservedClaim;
import io.aloha.operator.observe.ObservedHosts;
import io.aloha.operator.observe.ObservedLevels;
import io.aloha.operator.observe.ObservedPod;
import io.aloha.operator.observe.ObservedPod.Phase;
import io.aloha.operator.observe.ObservedSecrets;
import io.aloha.operator.observe.ObservedTask;
import io.aloha.operator.plan.nodes.TopologyPlanner;
import io.aloha.operator.plan.step.ClusterPlan;
import io.aloha.operator.plan.step.PlanStep;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaimBuilder;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.apps.StatefulSetStatusBuilder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The makings of an observation, which a test edits. In each set, node 0 is the primary, and node n
 * runs on host-n.
 */
final class ClusterFixture {
  static final String NEW = "new";
  static final String OLD = "old";

  final AlohaCluster cluster = AlohaCluster.named("bank");
  final AlohaClusterSpec spec = cluster.getSpec();
  final List<HasMetadata> objects = new ArrayList<>();
  final Map<String, ObservedPod> pods = new LinkedHashMap<>();
  final Map<String, Member> members = new LinkedHashMap<>();
  final List<PersistentVolumeClaim> claims = new ArrayList<>();
  final Map<BackupTask, ObservedTask> tasks = new LinkedHashMap<>();
  final List<AlohaBackup> backups = new ArrayList<>();
  Instant now = Instant.EPOCH;
  SlotMap slots = SlotMap.even(2);
  RequestProgress agenda = RequestProgress.NONE;
  ObservedHosts hosts;
  boolean hasPodMonitors;
  int level = Levels.NEWEST;
  ObservedLevels levels = ObservedLevels.NO_ANSWER;
  List<Divergence> divergences = List.of();
  final SecretsFixture secrets = new SecretsFixture(this);

  /** A cluster that has just been applied. */
  ClusterFixture() {
    cluster.getMetadata().setNamespace("shop");
    cluster.getMetadata().setUid("uid");
    cluster.getMetadata().setGeneration(1L);
    cluster.getMetadata().setCreationTimestamp(now.toString());
  }

  static ClusterFixture settled() {
    ClusterFixture fixture = new ClusterFixture();
    NodeSet.all("bank", fixture.spec).forEach(fixture::start);
    fixture.write();
    return fixture;
  }

  /** Every pod is of the old revision. */
  static ClusterFixture outdated() {
    ClusterFixture fixture = settled();
    List.copyOf(fixture.pods.keySet()).forEach(node -> fixture.set(node, OLD, Phase.READY));
    return fixture;
  }

  /** Makes a set's nodes ready members. */
  void start(NodeSet set) {
    for (String node : set.nodes()) {
      Role role =
          set.component() == Component.FRONTEND || node.equals(set.node(0))
              ? Role.PRIMARY
              : Role.BACKUP;
      String ip = "127.0.0." + (pods.size() + 1);
      pods.put(
          node,
          new ObservedPod(
              node,
              node,
              NEW,
              role.label(),
              ip,
              Phase.READY,
              now,
              null,
              "host-" + TopologyPlanner.index(node),
              Set.of(),
              secrets.stamp,
              false));
      members.put(
          node, new Member(node, set.component(), set.partition(), role, ip + ":7400", 1, 1));
    }
  }

  void set(String node, String revision, Phase phase) {
    set(node, revision, phase, null);
  }

  void set(String node, String revision, Phase phase, String trouble) {
    pods.compute(
        node,
        (name, pod) ->
            new ObservedPod(
                name,
                name,
                revision,
                pod.role(),
                pod.ip(),
                phase,
                now,
                trouble,
                pod.host(),
                Set.of(),
                secrets.stamp,
                false));
  }

  void request(String node, String request) {
    pods.compute(
        node,
        (name, pod) ->
            new ObservedPod(
                name,
                name,
                pod.revision(),
                pod.role(),
                pod.ip(),
                pod.phase(),
                pod.since(),
                null,
                pod.host(),
                Set.of(request),
                secrets.stamp,
                false));
  }

  /** Swaps the roles of a set's two nodes. */
  void handOver(String primary) {
    String other =
        primary.substring(0, primary.length() - 1) + (1 - TopologyPlanner.index(primary));
    members.compute(primary, (name, member) -> member.withRole(Role.BACKUP));
    members.compute(other, (name, member) -> member.withRole(Role.PRIMARY));
  }

  /**
   * Finds that a replica of partition 0 differs. Until it is repaired, it is an unready learner.
   */
  void diverge(String node, Divergence.State state) {
    boolean repaired = state == Divergence.State.REPAIRED;
    divergences = List.of(new Divergence(node, 0, 1, 77, 0, state));
    members.computeIfPresent(
        node, (name, member) -> member.withRole(repaired ? Role.BACKUP : Role.LEARNER));
    set(node, pods.get(node).revision(), repaired ? Phase.READY : Phase.RUNNING);
  }

  /** A bound claim that is older than the cluster. Its volume has the node's name. */
  PersistentVolumeClaim addClaim(String node, OwnerReference... owners) {
    PersistentVolumeClaim claim =
        new PersistentVolumeClaimBuilder()
            .withNewMetadata()
            .withName("data-" + node)
            .withCreationTimestamp(Instant.EPOCH.minusSeconds(1).toString())
            .withOwnerReferences(owners)
            .endMetadata()
            .withNewSpec()
            .withVolumeName(node)
            .withNewResources()
            .addToRequests("storage", new Quantity("1024Mi"))
            .endResources()
            .endSpec()
            .withNewStatus()
            .withPhase("Bound")
            .endStatus()
            .build();
    claims.add(claim);
    return claim;
  }

  /** Gives a written Job or Deployment that state, and the lines that its tool printed. */
  void run(BackupTask task, ObservedTask.State state, String log) {
    tasks.compute(
        task,
        (same, found) -> new ObservedTask(found.object(), state, BackupTaskReport.in(log), null));
  }

  Membership membership(long version, String cause) {
    return new Membership(
        version,
        1,
        1,
        cause,
        ClusterSettings.DEFAULTS,
        SlotLayout.of(slots),
        agenda,
        List.copyOf(members.values()),
        level,
        divergences);
  }

  ClusterObservation seen() {
    return new ClusterObservation(
        cluster,
        now,
        objects,
        new ObservedSecrets(secrets.secrets),
        hasPodMonitors,
        List.copyOf(pods.values()),
        claims.stream().map(claim -> ObservedClaim.of("bank", claim).orElseThrow()).toList(),
        members.isEmpty() ? null : membership(5, "a cause"),
        "it is empty",
        levels,
        hosts,
        tasks,
        backups);
  }

  ClusterPlan plan() {
    return new ClusterPlanner("node:1", "operators").plan(seen());
  }

  /** Takes the status as written, and gives it. */
  AlohaClusterStatus report() {
    cluster.setStatus(ClusterStatusBuilder.of(seen(), plan().readiness()));
    return cluster.getStatus();
  }

  /** A condition as "status reason: message". */
  String condition(String type) {
    return report()
        .condition(type)
        .map(it -> it.getStatus() + " " + it.getReason() + ": " + it.getMessage())
        .orElse("absent");
  }

  <T extends PlanStep> List<T> steps(Class<T> kind) {
    return plan().steps().stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  List<String> restarts() {
    return steps(PlanStep.Restart.class).stream().map(restart -> restart.pod().name()).toList();
  }

  /** Takes the planned objects as written, and gives their kinds and names. */
  List<String> write() {
    secrets.settle();
    List<String> written = new ArrayList<>();
    for (PlanStep.Write write : steps(PlanStep.Write.class)) {
      HasMetadata object = write.object();
      object.getMetadata().setCreationTimestamp(now.toString());
      if (object instanceof StatefulSet set) {
        set.getMetadata().setGeneration(1L);
        set.setStatus(
            new StatefulSetStatusBuilder()
                .withObservedGeneration(1L)
                .withUpdateRevision(NEW)
                .build());
      }
      forget(object);
      if (object instanceof AlohaBackup backup) {
        backups.add(backup);
      } else {
        objects.add(object);
      }
      Stream.of(BackupTask.values())
          .filter(task -> task.nameFor("bank").equals(object.getMetadata().getName()))
          .forEach(
              task ->
                  tasks.put(
                      task, new ObservedTask(object, ObservedTask.State.WAITING, List.of(), null)));
      written.add(describe(object));
    }
    return written;
  }

  /** Takes the planned objects as deleted, and gives their kinds and names. */
  List<String> remove() {
    List<HasMetadata> removed =
        steps(PlanStep.Remove.class).stream().map(PlanStep.Remove::object).toList();
    removed.forEach(this::forget);
    return removed.stream().map(ClusterFixture::describe).toList();
  }

  StatefulSet statefulSet(String name) {
    return seen().object(StatefulSet.class, name).orElseThrow();
  }

  /** The one that was last written. */
  Topology topology() {
    return DocumentCodec.readTopology(
        seen()
            .object(ConfigMap.class, "bank-topology")
            .orElseThrow()
            .getData()
            .get(DocumentCodec.TOPOLOGY));
  }

  List<String> yielding() {
    return topology().nodes().stream()
        .filter(Topology.Place::yielding)
        .map(Topology.Place::name)
        .toList();
  }

  private void forget(HasMetadata object) {
    Stream.of(objects, claims, backups)
        .forEach(objects -> objects.removeIf(other -> describe(other).equals(describe(object))));
    tasks.values().removeIf(task -> describe(task.object()).equals(describe(object)));
  }

  private static String describe(HasMetadata object) {
    return object.getKind() + " " + object.getMetadata().getName();
  }
}
