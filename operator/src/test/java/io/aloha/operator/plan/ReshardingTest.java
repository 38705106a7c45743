package io.aloha.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.crds.NodeSet;
import io.aloha.engine.membership.Agenda;
import io.aloha.engine.membership.SlotMap;
import io.aloha.engine.membership.Topology;
import io.aloha.operator.observe.ObservedPod.Phase;
import org.junit.jupiter.api.Test;

class ReshardingTest {
  private final Scene scene = Scene.settled();

  @Test
  void newPartitionGetsItsPodsAndIsAwaitedUntilItHasItsSlots() {
    scene.spec.backends.partitions = 3;
    assertThat(scene.write())
        .containsExactly(
            "ConfigMap bank-topology", "StatefulSet bank-be-2", "PodDisruptionBudget bank-be-2");
    assertThat(scene.condition("Available")).startsWith("True");
    grow();
    scene.slots = SlotMap.even(2);
    assertThat(scene.plan().verdict().reason()).isEqualTo("Resharding");
    assertThat(scene.report().reshard().slotsToMove()).isBetween(5461, 5462);
  }

  @Test
  void drainingPartitionLosesItsPodsAfterItsMembersAndItsClaimsAfterItsPods() {
    grow();
    scene.addClaim("bank-be-2-0");
    scene.spec.backends.partitions = 2;
    assertThat(scene.write()).containsExactly("ConfigMap bank-topology");
    assertThat(scene.topology().partitions()).isEqualTo(2);
    assertThat(scene.topology().wants("bank-be-2-1")).isTrue();
    assertThat(scene.plan().steps()).isEmpty();

    scene.slots = SlotMap.even(2);
    scene.members.values().removeIf(member -> member.partition() == 2);
    assertThat(scene.remove()).isEmpty();
    scene.write();
    assertThat(scene.remove())
        .containsExactly("StatefulSet bank-be-2", "PodDisruptionBudget bank-be-2");
    assertThat(scene.remove()).isEmpty();
    scene.pods.keySet().removeIf(pod -> pod.startsWith("bank-be-2"));
    assertThat(scene.remove()).containsExactly("PersistentVolumeClaim data-bank-be-2-0");
    assertThat(scene.plan()).isEqualTo(Plan.idle(Verdict.READY));
  }

  @Test
  void noClaimIsDeletedOnTheWordOfAMembershipThatThePodsDoNotConfirm() {
    scene.addClaim("bank-be-2-0");
    scene.set("bank-be-0-0", Scene.NEW, Phase.RUNNING);
    assertThat(scene.remove()).isEmpty();
    scene.members.clear();
    scene.write();
    assertThat(scene.remove()).isEmpty();
  }

  @Test
  void refusedShrinkIsAConditionAndHoldsUpNoRollout() {
    grow();
    scene.spec.backends.partitions = 2;
    scene.write();
    scene.set("bank-be-0-1", Scene.OLD, Phase.READY);
    assertThat(scene.restarts()).isEmpty();
    scene.agenda = new Agenda(0, 0, 0, "it would not fit");
    assertThat(scene.restarts()).containsExactly("bank-be-0-1");
    scene.set("bank-be-0-1", Scene.NEW, Phase.READY);
    assertThat(scene.plan().verdict())
        .isEqualTo(Verdict.blocked("ReshardRefused", "it would not fit"));
    assertThat(scene.condition("ReshardRefused")).isEqualTo("True NoRoom: it would not fit");
  }

  @Test
  void everyKeptVolumeGetsAPodUntilThereIsAMembership() {
    Scene next = new Scene();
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
    Scene next = new Scene();
    next.write();
    next.addClaim("bank-be-1-0").getMetadata().setCreationTimestamp(next.now.toString());
    next.spec.backends.partitions = 1;
    next.write();
    assertThat(next.topology().wants("bank-be-1-0")).isFalse();
  }

  @Test
  void unwantedReplicaStaysListedWhileItIsTheOnlyOneInSync() {
    scene.spec.backends.replicas = 1;
    scene.handOver("bank-be-0-0");
    scene.members.remove("bank-be-0-0");
    scene.write();
    assertThat(scene.topology().wants("bank-be-0-1")).isTrue();
    assertThat(scene.topology().wants("bank-be-1-1")).isFalse();
  }

  private void grow() {
    scene.spec.backends.partitions = 3;
    scene.start(NodeSet.all("bank", scene.spec).get(4));
    scene.slots = SlotMap.even(3);
    scene.write();
  }
}
