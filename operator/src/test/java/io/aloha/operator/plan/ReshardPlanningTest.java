package io.aloha.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.RequestProgress;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.membership.Topology;
import io.aloha.crds.NodeSet;
import io.aloha.operator.observe.ObservedPod.Phase;
import io.aloha.operator.plan.step.ClusterPlan;
import io.aloha.operator.plan.step.ClusterReadiness;
import org.junit.jupiter.api.Test;

class ReshardPlanningTest {
  private final ClusterFixture fixture = ClusterFixture.settled();

  @Test
  void newPartitionGetsItsPodsAndIsAwaitedUntilItHasItsSlots() {
    fixture.spec.backends.partitions = 3;
    assertThat(fixture.write())
        .containsExactly(
            "ConfigMap bank-topology", "StatefulSet bank-be-2", "PodDisruptionBudget bank-be-2");
    assertThat(fixture.condition("Available")).startsWith("True");
    grow();
    fixture.slots = SlotMap.even(2);
    assertThat(fixture.plan().readiness().reason()).isEqualTo("Resharding");
    assertThat(fixture.report().reshard().slotsToMove()).isBetween(5461, 5462);
  }

  @Test
  void drainingPartitionLosesItsPodsAfterItsMembersAndItsClaimsAfterItsPods() {
    grow();
    fixture.addClaim("bank-be-2-0");
    fixture.spec.backends.partitions = 2;
    assertThat(fixture.write()).containsExactly("ConfigMap bank-topology");
    assertThat(fixture.topology().partitions()).isEqualTo(2);
    assertThat(fixture.topology().wants("bank-be-2-1")).isTrue();
    assertThat(fixture.plan().steps()).isEmpty();

    fixture.slots = SlotMap.even(2);
    fixture.members.values().removeIf(member -> member.partition() == 2);
    assertThat(fixture.remove()).isEmpty();
    fixture.write();
    assertThat(fixture.remove())
        .containsExactly("StatefulSet bank-be-2", "PodDisruptionBudget bank-be-2");
    assertThat(fixture.remove()).isEmpty();
    fixture.pods.keySet().removeIf(pod -> pod.startsWith("bank-be-2"));
    assertThat(fixture.remove()).containsExactly("PersistentVolumeClaim data-bank-be-2-0");
    assertThat(fixture.plan()).isEqualTo(ClusterPlan.idle(ClusterReadiness.READY));
  }

  @Test
  void noClaimIsDeletedOnTheWordOfAMembershipThatThePodsDoNotConfirm() {
    fixture.addClaim("bank-be-2-0");
    fixture.set("bank-be-0-0", ClusterFixture.NEW, Phase.RUNNING);
    assertThat(fixture.remove()).isEmpty();
    fixture.members.clear();
    fixture.write();
    assertThat(fixture.remove()).isEmpty();
  }

  @Test
  void refusedShrinkIsAConditionAndHoldsUpNoRollout() {
    grow();
    fixture.spec.backends.partitions = 2;
    fixture.write();
    fixture.set("bank-be-0-1", ClusterFixture.OLD, Phase.READY);
    assertThat(fixture.restarts()).isEmpty();
    fixture.agenda = new RequestProgress(0, 0, 0, "it would not fit");
    assertThat(fixture.restarts()).containsExactly("bank-be-0-1");
    fixture.set("bank-be-0-1", ClusterFixture.NEW, Phase.READY);
    assertThat(fixture.plan().readiness())
        .isEqualTo(ClusterReadiness.blocked("ReshardRefused", "it would not fit"));
    assertThat(fixture.condition("ReshardRefused")).isEqualTo("True NoRoom: it would not fit");
  }

  @Test
  void everyKeptVolumeGetsAPodUntilThereIsAMembership() {
    ClusterFixture next = new ClusterFixture();
    next.spec.backends.partitions = 1;
    next.addClaim("bank-be-0-2");
    next.addClaim("bank-be-1-0");
    next.write();
    assertThat(next.topology().partitions()).isEqualTo(1);
    assertThat(next.topology().nodes())
        .extracting(Topology.Place::name)
        .contains("bank-be-0-2", "bank-be-1-0");
    assertThat(next.statefulSet("bank-be-0").getSpec().getReplicas()).isEqualTo(3);
  }

  @Test
  void clusterThatNeverFormedCanShedAPartitionWhoseVolumesAreBlank() {
    ClusterFixture next = new ClusterFixture();
    next.write();
    next.addClaim("bank-be-1-0").getMetadata().setCreationTimestamp(next.now.toString());
    next.spec.backends.partitions = 1;
    next.write();
    assertThat(next.topology().wants("bank-be-1-0")).isFalse();
  }

  @Test
  void unwantedReplicaStaysListedWhileItIsTheOnlyOneInSync() {
    fixture.spec.backends.replicas = 1;
    fixture.handOver("bank-be-0-0");
    fixture.members.remove("bank-be-0-0");
    fixture.write();
    assertThat(fixture.topology().wants("bank-be-0-1")).isTrue();
    assertThat(fixture.topology().wants("bank-be-1-1")).isFalse();
  }

  private void grow() {
    fixture.spec.backends.partitions = 3;
    fixture.start(NodeSet.all("bank", fixture.spec).get(4));
    fixture.slots = SlotMap.even(3);
    fixture.write();
  }
}
