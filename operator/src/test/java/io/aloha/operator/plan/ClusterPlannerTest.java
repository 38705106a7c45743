package io.aloha.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.Role;
import io.aloha.cluster.membership.Topology;
import io.aloha.operator.desired.ClusterObjects;
import io.aloha.operator.observe.ObservedPod;
import io.aloha.operator.observe.ObservedPod.Phase;
import io.aloha.operator.plan.step.ClusterPlan;
import io.aloha.operator.plan.step.ClusterReadiness;
import io.aloha.operator.plan.step.PlanStep;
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

class ClusterPlannerTest {
  private final ClusterFixture fixture = ClusterFixture.settled();

  @Test
  void newClusterGetsWhatItsPodsNeedBeforeItsPods() {
    ClusterFixture empty = new ClusterFixture();
    assertThat(empty.steps(PlanStep.Write.class))
        .noneMatch(write -> write.object() instanceof StatefulSet);
    assertThat(empty.secrets.pass()).containsExactly("bank-auth", "bank-admin", "bank-ca");
    assertThat(empty.secrets.pass()).containsExactly("bank-passwords", "bank-peer-tls");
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
    assertThat(empty.seen().object(ConfigMap.class, "bank-membership").orElseThrow().getData())
        .isEmpty();
  }

  @Test
  void settledClusterIsReadyAndNeedsNoWrite() {
    assertThat(fixture.plan()).isEqualTo(new ClusterPlan(List.of(), ClusterReadiness.READY));
    fixture.cluster.setStatus(ClusterStatusBuilder.of(fixture.seen(), ClusterReadiness.READY));
    fixture.now = fixture.now.plusSeconds(60);
    assertThat(ClusterStatusBuilder.of(fixture.seen(), ClusterReadiness.READY))
        .isEqualTo(fixture.cluster.getStatus());
  }

  @Test
  void rewrittenQuantitiesAndAddedDefaultsAreNoDrift() {
    Container container =
        fixture.statefulSet("bank-be-0").getSpec().getTemplate().getSpec().getContainers().get(0);
    container.getResources().getLimits().put("memory", new Quantity("1024Mi"));
    container.setImagePullPolicy("IfNotPresent");
    assertThat(fixture.write()).isEmpty();
  }

  @Test
  void editByHandIsUndone() {
    fixture.statefulSet("bank-be-1").getSpec().setReplicas(0);
    assertThat(fixture.write()).containsExactly("StatefulSet bank-be-1");
  }

  @Test
  void fieldThatLeavesTheSpecLeavesThePods() {
    fixture.spec.pods.nodeSelector = Map.of("disk", "ssd");
    fixture.write();
    fixture.spec.pods.nodeSelector = Map.of();
    assertThat(fixture.write()).hasSize(4);
  }

  @Test
  void changedSettingTouchesOnlyTheTopologyAndIsAwaited() {
    fixture.spec.failureTimeout = "5s";
    assertThat(fixture.write()).containsExactly("ConfigMap bank-topology");
    assertThat(fixture.plan().readiness().reason()).isEqualTo("AwaitingMembership");
  }

  @Test
  void topologyGivesEachNodesNameAndItsIpWhenKnown() {
    fixture.pods.remove("bank-em-1");
    fixture.write();
    assertThat(fixture.topology().nodes())
        .extracting(Topology.Place::addresses)
        .startsWith(
            List.of("bank-em-0.bank-peers.shop.svc:7400", "127.0.0.1:7400"),
            List.of("bank-em-1.bank-peers.shop.svc:7400"));
  }

  @Test
  void completeMembershipWithAnUnreadyPodIsNotReady() {
    fixture.set("bank-fe-1", ClusterFixture.NEW, Phase.RUNNING);
    assertThat(fixture.plan().readiness())
        .isEqualTo(ClusterReadiness.waiting("AwaitingPods", "not ready: bank-fe-1"));
  }

  @Test
  void memberOfAnEarlierPodCountsForNothing() {
    fixture.pods.put(
        "bank-be-0-0",
        new ObservedPod(
            "bank-be-0-0",
            "u",
            ClusterFixture.NEW,
            null,
            "127.0.0.99",
            Phase.READY,
            fixture.now,
            null,
            null,
            Set.of(),
            fixture.secrets.stamp,
            false));
    fixture.write();
    assertThat(fixture.plan())
        .isEqualTo(
            new ClusterPlan(
                List.of(),
                ClusterReadiness.waiting("AwaitingMembership", "not yet in sync: bank-be-0-0")));
  }

  @Test
  void roleLabelsFollowAFailover() {
    fixture.members.remove("bank-be-0-0");
    fixture.members.compute("bank-be-0-1", (name, member) -> member.withRole(Role.PRIMARY));
    assertThat(fixture.steps(PlanStep.LabelRole.class))
        .containsExactly(
            new PlanStep.LabelRole(fixture.pods.get("bank-be-0-0"), null),
            new PlanStep.LabelRole(fixture.pods.get("bank-be-0-1"), "primary"));
  }

  @Test
  void podGoesOnlyAfterTheTopologyAndThenTheMembershipDropIt() {
    fixture.spec.backends.replicas = 1;
    fixture.members.remove("bank-be-0-1");
    fixture.set("bank-be-0-1", ClusterFixture.NEW, Phase.RUNNING);
    assertThat(fixture.write()).containsExactly("ConfigMap bank-topology");
    assertThat(fixture.write()).containsExactly("StatefulSet bank-be-0");
    assertThat(fixture.statefulSet("bank-be-0").getSpec().getReplicas()).isEqualTo(1);
    assertThat(fixture.write()).isEmpty();
    assertThat(fixture.plan().readiness().reason()).isEqualTo("ScalingDown");
    fixture.members.remove("bank-be-1-1");
    fixture.set("bank-be-1-1", ClusterFixture.NEW, Phase.RUNNING);
    assertThat(fixture.write()).containsExactly("StatefulSet bank-be-1");
  }

  @Test
  void withoutAMembershipOnlyUnreadyPodsAreScaledAway() {
    fixture.members.clear();
    fixture.spec.backends.replicas = 1;
    fixture.set("bank-be-1-1", ClusterFixture.NEW, Phase.STARTING);
    fixture.write();
    assertThat(fixture.write()).containsExactly("StatefulSet bank-be-1");
  }

  @Test
  void clusterOwnsItsClaimsOnlyWhileTheyAreToBeDeletedWithIt() {
    fixture.addClaim("bank-be-0-0");
    assertThat(fixture.plan().steps()).isEmpty();
    fixture.spec.backends.storage.deleteWithCluster = true;
    List<OwnerReference> owners = fixture.steps(PlanStep.OwnClaim.class).get(0).owners();
    assertThat(owners).extracting(OwnerReference::getUid).containsExactly("uid");
    fixture.claims.get(0).getMetadata().setOwnerReferences(owners);
    assertThat(fixture.plan().steps()).isEmpty();
    fixture.spec.backends.storage.deleteWithCluster = false;
    assertThat(fixture.plan().steps())
        .containsExactly(new PlanStep.OwnClaim(fixture.claims.get(0), List.of()));
  }

  @Test
  void strangersObjectIsLeftAloneButAnOrphanIsAdopted() {
    ObjectMeta service = fixture.seen().object(Service.class, "bank").orElseThrow().getMetadata();
    service.setOwnerReferences(List.of());
    assertThat(fixture.steps(PlanStep.Write.class)).hasSize(1);
    service.setLabels(Map.of());
    assertThat(fixture.plan().steps()).isEmpty();
    assertThat(fixture.plan().readiness().message())
        .startsWith("Service bank is not part of this cluster");
  }

  @Test
  void newClusterWaitsForTheClaimsThatItsNamesakeTakesWithIt() {
    ClusterFixture next = new ClusterFixture();
    next.addClaim(
        "bank-be-0-0", ClusterObjects.owner(next.cluster).edit().withUid("former").build());
    assertThat(next.plan().steps()).isEmpty();
    assertThat(next.plan().readiness().reason()).isEqualTo("AwaitingDeletion");
  }
}
