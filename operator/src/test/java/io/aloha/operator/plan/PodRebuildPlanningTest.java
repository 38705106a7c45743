package io.aloha.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Divergence;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Role;
import io.aloha.crds.NodeSet;
import io.aloha.operator.observe.ObservedHosts;
import io.aloha.operator.observe.ObservedPod;
import io.aloha.operator.observe.ObservedPod.Phase;
import io.aloha.operator.plan.nodes.DisruptionBudgets;
import io.aloha.operator.plan.step.PlanStep;
import io.fabric8.kubernetes.api.model.Node;
import io.fabric8.kubernetes.api.model.PersistentVolume;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PodRebuildPlanningTest {
  private static final String POD = "bank-be-0-1";
  private static final String CLAIM = "PersistentVolumeClaim data-" + POD;

  private final ClusterFixture fixture = ClusterFixture.settled();
  private final List<Node> nodes = new ArrayList<>(List.of(host(0), host(1), host(2)));

  @BeforeEach
  void bindTheVolumeToItsHost() {
    fixture.addClaim(POD);
    PersistentVolume volume =
        new KubernetesSerialization()
            .unmarshal(
                """
                metadata: {name: bank-be-0-1}
                spec: {nodeAffinity: {required: {nodeSelectorTerms: [{matchExpressions: [{key: host, operator: In, values: [host-1]}]}]}}}
                """,
                PersistentVolume.class);
    fixture.hosts = new ObservedHosts(nodes, List.of(volume));
    fixture.members.remove(POD);
  }

  @Test
  void replicaOfALostNodeIsRebuiltAfterTheSetTime() {
    loseHost();
    fixture.now = fixture.now.plusSeconds(599);
    assertThat(fixture.restarts()).isEmpty();
    fixture.now = fixture.now.plusSeconds(1);
    assertThat(fixture.steps(PlanStep.Restart.class))
        .singleElement()
        .extracting(PlanStep.Restart::manner)
        .isEqualTo(PlanStep.Manner.FORCE);
    assertThat(fixture.remove()).containsExactly(CLAIM);
  }

  @Test
  void disputedReplicaOfALostNodeKeepsItsVolumeUntilItIsOutvoted() {
    loseHost();
    fixture.diverge(POD, Divergence.State.DISPUTED);
    waitLong();
    assertThat(fixture.restarts()).isEmpty();
    assertThat(fixture.remove()).isEmpty();

    fixture.diverge(POD, Divergence.State.OUTVOTED);
    waitLong();
    assertThat(fixture.remove()).containsExactly(CLAIM);
  }

  @Test
  void disputedReplicaKeepsItsVolumeThroughADrain() {
    fixture.diverge(POD, Divergence.State.DISPUTED);
    cordon(0);
    cordon(1);
    evict();
    waitLong();

    assertThat(fixture.remove()).isEmpty();
  }

  @Test
  void volumeThatAnotherNodeCanReachIsKept() {
    loseHost();
    nodes.get(2).getMetadata().setLabels(Map.of("host", "host-1"));
    waitLong();
    assertThat(fixture.restarts()).containsExactly(POD);
    assertThat(fixture.remove()).isEmpty();
  }

  @Test
  void replicaIsNotGivenUpWhileItIsInSyncOrNoOtherIs() {
    loseHost();
    waitLong();
    fixture.members.put(POD, new Member(POD, Component.BACKEND, 0, Role.BACKUP, "x:1", 1, 1));
    assertThat(fixture.restarts()).isEmpty();
    fixture.members.remove(POD);
    fixture.set("bank-be-0-0", ClusterFixture.NEW, Phase.RUNNING);
    assertThat(fixture.restarts()).isEmpty();
    assertThat(fixture.remove()).isEmpty();
  }

  @Test
  void podThatIsUnschedulableForAnotherReasonKeepsItsVolume() {
    evict();
    waitLong();
    assertThat(fixture.remove()).isEmpty();
  }

  @Test
  void drainedReplicaWaitsForItsNodeUnlessThatHoldsUpItsPeersEviction() {
    cordon(1);
    evict();
    assertThat(fixture.remove()).isEmpty();
    cordon(0);
    assertThat(fixture.remove()).containsExactly(CLAIM);
  }

  @Test
  void volumeIsKeptWhileNoNodeCouldTakeTheReplica() {
    List.of(0, 1, 2).forEach(this::cordon);
    evict();
    waitLong();
    assertThat(fixture.remove()).isEmpty();
  }

  @Test
  void claimWhoseVolumeIsGoneIsReplaced() {
    fixture.claims.get(0).getStatus().setPhase("Lost");
    evict();
    waitLong();
    assertThat(fixture.remove()).containsExactly(CLAIM);
  }

  @Test
  void budgetDoesNotCountAReadyPodThatHasLeftTheInSyncSet() {
    NodeSet partition = fixture.seen().sets().get(2);
    assertThat(DisruptionBudgets.minAvailable(fixture.seen(), partition)).isEqualTo(2);
    evict();
    assertThat(DisruptionBudgets.minAvailable(fixture.seen(), partition)).isEqualTo(1);
  }

  private void loseHost() {
    nodes.get(1).getStatus().getConditions().get(0).setStatus("Unknown");
    fixture.set(POD, ClusterFixture.NEW, Phase.RUNNING);
  }

  private void evict() {
    fixture.pods.put(
        POD,
        new ObservedPod(
            POD,
            "u",
            ClusterFixture.NEW,
            null,
            null,
            Phase.STARTING,
            fixture.now,
            "Unschedulable",
            null,
            Set.of(),
            fixture.secrets.stamp,
            false));
  }

  private void cordon(int host) {
    nodes.get(host).getSpec().setUnschedulable(true);
  }

  private void waitLong() {
    fixture.now = fixture.now.plusSeconds(3_600);
  }

  private static Node host(int number) {
    return new KubernetesSerialization()
        .unmarshal(
            """
            metadata: {name: host-%d, labels: {host: host-%d}}
            spec: {}
            status: {conditions: [{type: Ready, status: "True", lastTransitionTime: "1970-01-01T00:00:00Z"}]}
            """
                .formatted(number, number),
            Node.class);
  }
}
