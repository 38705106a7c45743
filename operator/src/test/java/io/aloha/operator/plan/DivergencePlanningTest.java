package io.aloha.operator.plan;

import static io.aloha.cluster.membership.Divergence.State.DISPUTED;
import static io.aloha.cluster.membership.Divergence.State.OUTVOTED;
import static io.aloha.cluster.membership.Divergence.State.REPAIRED;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.Levels;
import io.aloha.crds.AlohaClusterStatus;
import io.aloha.crds.PodAnnotations;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class DivergencePlanningTest {
  private static final String POD = "bank-be-0-1";

  private ClusterFixture fixture = ClusterFixture.settled();

  @Test
  void conditionIsAbsentAtALevelThatComparesNothing() {
    assertThat(fixture.condition("ReplicasAgree")).startsWith("True Matching");
    fixture.level = Levels.FIRST;
    assertThat(fixture.condition("ReplicasAgree")).isEqualTo("absent");
  }

  @Test
  void disputeNamesThePartitionBothSidesAndTheCommandHoweverLongItLasts() {
    fixture.diverge(POD, DISPUTED);
    fixture.write();
    fixture.now = fixture.now.plusSeconds(3_600);

    assertThat(fixture.condition("ReplicasAgree"))
        .startsWith("False Disputed")
        .contains(
            "partition 0", POD, "bank-be-0-0", "kubectl aloha keep bank POD --namespace shop");
    assertThat(fixture.condition("Ready")).startsWith("False ReplicasDisputed");
    assertThat(fixture.condition("Progressing")).startsWith("False");
    assertThat(fixture.condition("Available")).startsWith("True");
  }

  @Test
  void repairEndsInAReadyClusterThatStillShowsWhatHappened() {
    fixture.diverge(POD, OUTVOTED);
    assertThat(fixture.condition("ReplicasAgree")).startsWith("False Repairing");
    assertThat(fixture.condition("Progressing")).startsWith("True");

    fixture.diverge(POD, REPAIRED);
    assertThat(fixture.condition("ReplicasAgree")).startsWith("True Repaired").contains(POD);
    assertThat(fixture.condition("Ready")).startsWith("True");
  }

  @Test
  void eachStepIsOneWarningEvenIfOnlyTheRepairWasSeen() {
    assertThat(nextEvent()).isEmpty();
    fixture.diverge(POD, REPAIRED);
    assertThat(nextEvent().orElseThrow().message()).contains(POD, "has been replaced");
    assertThat(nextEvent()).isEmpty();

    fixture.diverge(POD, DISPUTED);
    ClusterEvent event = nextEvent().orElseThrow();
    assertThat(event.warning()).isTrue();
    assertThat(event.message()).contains("kubectl aloha keep");
    assertThat(nextEvent()).isEmpty();
  }

  @Test
  void rolloutWaitsForTheChoiceAndRestartsTheDisputedReplicaOnlyOnRequest() {
    fixture = ClusterFixture.outdated();
    fixture.diverge(POD, DISPUTED);
    fixture.write();
    fixture.now = fixture.now.plusSeconds(3_600);
    assertThat(fixture.restarts()).isEmpty();
    assertThat(fixture.yielding()).isEmpty();
    assertThat(fixture.condition("Ready")).startsWith("False ReplicasDisputed");

    fixture.request(POD, PodAnnotations.RESTART);
    assertThat(fixture.restarts()).containsExactly(POD);

    fixture.diverge(POD, REPAIRED);
    fixture.write();
    assertThat(fixture.restarts()).hasSize(1);
  }

  @Test
  void scalingDownKeepsTheDisputedReplicasPlacePodAndVolume() {
    fixture.addClaim(POD);
    fixture.diverge(POD, DISPUTED);
    fixture.members.remove(POD);
    fixture.spec.backends.replicas = 1;
    fixture.write();
    fixture.write();

    assertThat(fixture.topology().wants(POD)).isTrue();
    assertThat(fixture.topology().wants("bank-be-1-1")).isFalse();
    assertThat(fixture.statefulSet("bank-be-0").getSpec().getReplicas()).isEqualTo(2);

    fixture.members.remove("bank-be-1-1");
    fixture.pods.remove("bank-be-1-1");
    fixture.pods.remove(POD);
    fixture.write();
    assertThat(fixture.remove()).isEmpty();

    fixture.divergences = List.of();
    fixture.write();
    fixture.write();
    assertThat(fixture.remove()).containsExactly("PersistentVolumeClaim data-" + POD);
  }

  private Optional<ClusterEvent> nextEvent() {
    AlohaClusterStatus before = fixture.cluster.getStatus();
    return ClusterEvent.ofDivergence(before, fixture.report());
  }
}
