package io.aloha.operator.plan;

import io.aloha.crds.AlohaCluster;
import io.aloha.crds.AlohaClusterSpec;
import io.aloha.crds.NodeSet;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.membership.Role;
import io.aloha.engine.membership.Settings;
import io.aloha.engine.membership.SlotMap;
import io.aloha.operator.desired.Labels;
import io.aloha.operator.observe.Observation;
import io.aloha.operator.observe.ObservedPod;
import io.aloha.operator.observe.ObservedPod.Phase;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaimBuilder;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.apps.StatefulSetStatusBuilder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The makings of an observation, which a test edits. In each set, node 0 is the primary. */
final class Scene {
  static final String NEW = "new";
  static final String OLD = "old";

  final AlohaCluster cluster = AlohaCluster.named("bank");
  final AlohaClusterSpec spec = cluster.getSpec();
  final List<HasMetadata> parts = new ArrayList<>();
  final Map<String, ObservedPod> pods = new LinkedHashMap<>();
  final Map<String, Member> members = new LinkedHashMap<>();
  final List<PersistentVolumeClaim> claims = new ArrayList<>();
  Instant now = Instant.EPOCH;
  boolean hasPassword;

  /** A cluster that has just been applied. */
  Scene() {
    cluster.getMetadata().setNamespace("shop");
    cluster.getMetadata().setUid("uid");
    cluster.getMetadata().setGeneration(1L);
  }

  static Scene settled() {
    Scene scene = new Scene();
    for (NodeSet set : NodeSet.all("bank", scene.spec)) {
      for (String node : set.nodes()) {
        Role role =
            set.component() == Component.FRONTEND || node.equals(set.node(0))
                ? Role.PRIMARY
                : Role.BACKUP;
        String ip = "127.0.0." + (scene.pods.size() + 1);
        scene.pods.put(
            node, new ObservedPod(node, node, NEW, role.label(), ip, Phase.READY, scene.now, null));
        scene.members.put(
            node, new Member(node, set.component(), set.partition(), role, ip + ":7400", 1, 1));
      }
    }
    scene.write();
    return scene;
  }

  /** Every pod is of the old revision. */
  static Scene outdated() {
    Scene scene = settled();
    List.copyOf(scene.pods.keySet()).forEach(node -> scene.set(node, OLD, Phase.READY));
    return scene;
  }

  void set(String node, String revision, Phase phase) {
    set(node, revision, phase, null);
  }

  void set(String node, String revision, Phase phase, String trouble) {
    pods.compute(
        node,
        (name, pod) ->
            new ObservedPod(name, name, revision, pod.role(), pod.ip(), phase, now, trouble));
  }

  void addClaim(int partition, OwnerReference... owners) {
    claims.add(
        new PersistentVolumeClaimBuilder()
            .withNewMetadata()
            .withName("data-bank-be-" + partition + "-0")
            .addToLabels(Labels.PARTITION, Integer.toString(partition))
            .withOwnerReferences(owners)
            .endMetadata()
            .build());
  }

  Observation seen() {
    Membership membership =
        members.isEmpty()
            ? null
            : new Membership(
                5,
                1,
                1,
                "a cause",
                Settings.DEFAULTS,
                SlotMap.even(2),
                List.copyOf(members.values()));
    return new Observation(
        cluster,
        now,
        parts,
        hasPassword,
        List.copyOf(pods.values()),
        claims,
        membership,
        "it is empty");
  }

  Plan plan() {
    return new Planner("node:1").plan(seen());
  }

  <T extends Step> List<T> steps(Class<T> kind) {
    return plan().steps().stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  List<String> restarts() {
    return steps(Step.Restart.class).stream().map(restart -> restart.pod().name()).toList();
  }

  /** Takes the planned objects as written, and gives their kinds and names. */
  List<String> write() {
    hasPassword = true;
    List<String> written = new ArrayList<>();
    for (Step.Write write : steps(Step.Write.class)) {
      HasMetadata object = write.object();
      if (object instanceof StatefulSet set) {
        set.getMetadata().setGeneration(1L);
        set.setStatus(
            new StatefulSetStatusBuilder()
                .withObservedGeneration(1L)
                .withUpdateRevision(NEW)
                .build());
      }
      seen().part(object.getClass(), object.getMetadata().getName()).ifPresent(parts::remove);
      parts.add(object);
      written.add(object.getKind() + " " + object.getMetadata().getName());
    }
    return written;
  }

  StatefulSet statefulSet(String name) {
    return seen().part(StatefulSet.class, name).orElseThrow();
  }
}
