package io.aloha.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.engine.membership.Role;
import io.aloha.engine.membership.Topology;
import io.aloha.operator.desired.Parts;
import io.aloha.operator.observe.ObservedPod;
import io.aloha.operator.observe.ObservedPod.Phase;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class PlannerTest {
  private final Scene scene = Scene.settled();

  @Test
  void newClusterGetsWhatItsPodsNeedBeforeItsPods() {
    Scene empty = new Scene();
    assertThat(empty.steps(Step.Write.class))
        .noneMatch(write -> write.object() instanceof StatefulSet);
    assertThat(empty.keyring.pass()).containsExactly("bank-auth", "bank-admin", "bank-ca");
    assertThat(empty.keyring.pass()).containsExactly("bank-passwords", "bank-peer-tls");
    assertThat(empty.write())
        .containsExactly(
            "ServiceAccount bank-em",
            "Role bank-em",
            "RoleBinding bank-em",
            "ConfigMap bank-membership",
            "Service bank",
            "Service bank-peers",
            "ConfigMap bank-topology",
            "NetworkPolicy bank-nodes",
            "NetworkPolicy bank-tasks",
            "StatefulSet bank-em",
            "PodDisruptionBudget bank-em",
            "StatefulSet bank-fe",
            "PodDisruptionBudget bank-fe",
            "StatefulSet bank-be-0",
            "PodDisruptionBudget bank-be-0",
            "StatefulSet bank-be-1",
            "PodDisruptionBudget bank-be-1");
    assertThat(empty.seen().part(ConfigMap.class, "bank-membership").orElseThrow().getData())
        .isEmpty();
  }

  @Test
  void settledClusterIsReadyAndNeedsNoWrite() {
    assertThat(scene.plan()).isEqualTo(new Plan(List.of(), Verdict.READY));
    scene.cluster.setStatus(Statuses.of(scene.seen(), Verdict.READY));
    scene.now = scene.now.plusSeconds(60);
    assertThat(Statuses.of(scene.seen(), Verdict.READY)).isEqualTo(scene.cluster.getStatus());
  }

  @Test
  void rewrittenQuantitiesAndAddedDefaultsAreNoDrift() {
    Container container =
        scene.statefulSet("bank-be-0").getSpec().getTemplate().getSpec().getContainers().get(0);
    container.getResources().getLimits().put("memory", new Quantity("1024Mi"));
    container.setImagePullPolicy("IfNotPresent");
    assertThat(scene.write()).isEmpty();
  }

  @Test
  void editByHandIsUndone() {
    scene.statefulSet("bank-be-1").getSpec().setReplicas(0);
    assertThat(scene.write()).containsExactly("StatefulSet bank-be-1");
  }

  @Test
  void fieldThatLeavesTheSpecLeavesThePods() {
    scene.spec.pods.nodeSelector = Map.of("disk", "ssd");
    scene.write();
    scene.spec.pods.nodeSelector = Map.of();
    assertThat(scene.write()).hasSize(4);
  }

  @Test
  void changedSettingTouchesOnlyTheTopologyAndIsAwaited() {
    scene.spec.failureTimeout = "5s";
    assertThat(scene.write()).containsExactly("ConfigMap bank-topology");
    assertThat(scene.plan().verdict().reason()).isEqualTo("AwaitingMembership");
  }

  @Test
  void topologyGivesEachNodesNameAndItsIpWhenKnown() {
    scene.pods.remove("bank-em-1");
    scene.write();
    assertThat(scene.topology().nodes())
        .extracting(Topology.Place::addresses)
        .startsWith(
            List.of("bank-em-0.bank-peers.shop.svc:7400", "127.0.0.1:7400"),
            List.of("bank-em-1.bank-peers.shop.svc:7400"));
  }

  @Test
  void completeMembershipWithAnUnreadyPodIsNotReady() {
    scene.set("bank-fe-1", Scene.NEW, Phase.RUNNING);
    assertThat(scene.plan().verdict())
        .isEqualTo(Verdict.waiting("AwaitingPods", "not ready: bank-fe-1"));
  }

  @Test
  void memberOfAnEarlierPodCountsForNothing() {
    scene.pods.put(
        "bank-be-0-0",
        new ObservedPod(
            "bank-be-0-0",
            "u",
            Scene.NEW,
            null,
            "127.0.0.99",
            Phase.READY,
            scene.now,
            null,
            null,
            Set.of(),
            scene.keyring.stamp,
            false));
    scene.write();
    assertThat(scene.plan())
        .isEqualTo(
            new Plan(
                List.of(), Verdict.waiting("AwaitingMembership", "not yet in sync: bank-be-0-0")));
  }

  @Test
  void roleLabelsFollowAFailover() {
    scene.members.remove("bank-be-0-0");
    scene.members.compute("bank-be-0-1", (name, member) -> member.withRole(Role.PRIMARY));
    assertThat(scene.steps(Step.LabelRole.class))
        .containsExactly(
            new Step.LabelRole(scene.pods.get("bank-be-0-0"), null),
            new Step.LabelRole(scene.pods.get("bank-be-0-1"), "primary"));
  }

  @Test
  void podGoesOnlyAfterTheTopologyAndThenTheMembershipDropIt() {
    scene.spec.backends.replicas = 1;
    scene.members.remove("bank-be-0-1");
    scene.set("bank-be-0-1", Scene.NEW, Phase.RUNNING);
    assertThat(scene.write()).containsExactly("ConfigMap bank-topology");
    assertThat(scene.write()).containsExactly("StatefulSet bank-be-0");
    assertThat(scene.statefulSet("bank-be-0").getSpec().getReplicas()).isEqualTo(1);
    assertThat(scene.write()).isEmpty();
    assertThat(scene.plan().verdict().reason()).isEqualTo("ScalingDown");
    scene.members.remove("bank-be-1-1");
    scene.set("bank-be-1-1", Scene.NEW, Phase.RUNNING);
    assertThat(scene.write()).containsExactly("StatefulSet bank-be-1");
  }

  @Test
  void withoutAMembershipOnlyUnreadyPodsAreScaledAway() {
    scene.members.clear();
    scene.spec.backends.replicas = 1;
    scene.set("bank-be-1-1", Scene.NEW, Phase.STARTING);
    scene.write();
    assertThat(scene.write()).containsExactly("StatefulSet bank-be-1");
  }

  @Test
  void clusterOwnsItsClaimsOnlyWhileTheyAreToBeDeletedWithIt() {
    scene.addClaim("bank-be-0-0");
    assertThat(scene.plan().steps()).isEmpty();
    scene.spec.backends.storage.deleteWithCluster = true;
    List<OwnerReference> owners = scene.steps(Step.OwnClaim.class).get(0).owners();
    assertThat(owners).extracting(OwnerReference::getUid).containsExactly("uid");
    scene.claims.get(0).getMetadata().setOwnerReferences(owners);
    assertThat(scene.plan().steps()).isEmpty();
    scene.spec.backends.storage.deleteWithCluster = false;
    assertThat(scene.plan().steps())
        .containsExactly(new Step.OwnClaim(scene.claims.get(0), List.of()));
  }

  @Test
  void strangersObjectIsLeftAloneButAnOrphanIsAdopted() {
    ObjectMeta service = scene.seen().part(Service.class, "bank").orElseThrow().getMetadata();
    service.setOwnerReferences(List.of());
    assertThat(scene.steps(Step.Write.class)).hasSize(1);
    service.setLabels(Map.of());
    assertThat(scene.plan().steps()).isEmpty();
    assertThat(scene.plan().verdict().message())
        .startsWith("Service bank is not part of this cluster");
  }

  @Test
  void newClusterWaitsForTheClaimsThatItsNamesakeTakesWithIt() {
    Scene next = new Scene();
    next.addClaim("bank-be-0-0", Parts.owner(next.cluster).edit().withUid("former").build());
    assertThat(next.plan().steps()).isEmpty();
    assertThat(next.plan().verdict().reason()).isEqualTo("AwaitingDeletion");
  }
}
