package io.aloha.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.crds.NodeSet;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Role;
import io.aloha.operator.observe.Hosts;
import io.aloha.operator.observe.ObservedPod;
import io.aloha.operator.observe.ObservedPod.Phase;
import io.fabric8.kubernetes.api.model.Node;
import io.fabric8.kubernetes.api.model.PersistentVolume;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RebuildsTest {
  private static final String POD = "bank-be-0-1";
  private static final String CLAIM = "PersistentVolumeClaim data-" + POD;

  private final Scene scene = Scene.settled();
  private final List<Node> nodes = new ArrayList<>(List.of(host(0), host(1), host(2)));

  @BeforeEach
  void bindTheVolumeToItsHost() {
    scene.addClaim(POD);
    PersistentVolume volume =
        new KubernetesSerialization()
            .unmarshal(
                """
                metadata: {name: bank-be-0-1}
                spec: {nodeAffinity: {required: {nodeSelectorTerms: [{matchExpressions: [{key: host, operator: In, values: [host-1]}]}]}}}
                """,
                PersistentVolume.class);
    scene.hosts = new Hosts(nodes, List.of(volume));
    scene.members.remove(POD);
  }

  @Test
  void replicaOfALostNodeIsRebuiltAfterTheSetTime() {
    loseHost();
    scene.now = scene.now.plusSeconds(599);
    assertThat(scene.restarts()).isEmpty();
    scene.now = scene.now.plusSeconds(1);
    assertThat(scene.steps(Step.Restart.class))
        .singleElement()
        .extracting(Step.Restart::manner)
        .isEqualTo(Step.Manner.FORCE);
    assertThat(scene.remove()).containsExactly(CLAIM);
  }

  @Test
  void volumeThatAnotherNodeCanReachIsKept() {
    loseHost();
    nodes.get(2).getMetadata().setLabels(Map.of("host", "host-1"));
    waitLong();
    assertThat(scene.restarts()).containsExactly(POD);
    assertThat(scene.remove()).isEmpty();
  }

  @Test
  void replicaIsNotGivenUpWhileItIsInSyncOrNoOtherIs() {
    loseHost();
    waitLong();
    scene.members.put(POD, new Member(POD, Component.BACKEND, 0, Role.BACKUP, "x:1", 1, 1));
    assertThat(scene.restarts()).isEmpty();
    scene.members.remove(POD);
    scene.set("bank-be-0-0", Scene.NEW, Phase.RUNNING);
    assertThat(scene.restarts()).isEmpty();
    assertThat(scene.remove()).isEmpty();
  }

  @Test
  void podThatIsUnschedulableForAnotherReasonKeepsItsVolume() {
    evict();
    waitLong();
    assertThat(scene.remove()).isEmpty();
  }

  @Test
  void drainedReplicaWaitsForItsNodeUnlessThatHoldsUpItsPeersEviction() {
    cordon(1);
    evict();
    assertThat(scene.remove()).isEmpty();
    cordon(0);
    assertThat(scene.remove()).containsExactly(CLAIM);
  }

  @Test
  void volumeIsKeptWhileNoNodeCouldTakeTheReplica() {
    List.of(0, 1, 2).forEach(this::cordon);
    evict();
    waitLong();
    assertThat(scene.remove()).isEmpty();
  }

  @Test
  void claimWhoseVolumeIsGoneIsReplaced() {
    scene.claims.get(0).getStatus().setPhase("Lost");
    evict();
    waitLong();
    assertThat(scene.remove()).containsExactly(CLAIM);
  }

  @Test
  void budgetDoesNotCountAReadyPodThatHasLeftTheInSyncSet() {
    NodeSet partition = scene.seen().sets().get(2);
    assertThat(Budgets.minAvailable(scene.seen(), partition)).isEqualTo(2);
    evict();
    assertThat(Budgets.minAvailable(scene.seen(), partition)).isEqualTo(1);
  }

  private void loseHost() {
    nodes.get(1).getStatus().getConditions().get(0).setStatus("Unknown");
    scene.set(POD, Scene.NEW, Phase.RUNNING);
  }

  private void evict() {
    scene.pods.put(
        POD,
        new ObservedPod(
            POD,
            "u",
            Scene.NEW,
            null,
            null,
            Phase.STARTING,
            scene.now,
            "Unschedulable",
            null,
            Set.of(),
            scene.keyring.stamp,
            false));
  }

  private void cordon(int host) {
    nodes.get(host).getSpec().setUnschedulable(true);
  }

  private void waitLong() {
    scene.now = scene.now.plusSeconds(3_600);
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
