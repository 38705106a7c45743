package io.aloha.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.RequestProgress;
import io.aloha.crds.AlohaClusterStatus;
import io.aloha.crds.PodAnnotations;
import io.aloha.operator.observe.ObservedPod.Phase;
import io.aloha.operator.plan.step.PlanStep;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ManualControlPlanningTest {
  private final ClusterFixture fixture = ClusterFixture.settled();

  @Test
  void pausedClusterGetsNoWrite() {
    fixture.spec.paused = true;
    assertThat(fixture.condition("Ready")).startsWith("True Paused");
    fixture.spec.image = "node:2";
    assertThat(fixture.plan().steps()).isEmpty();
    assertThat(fixture.condition("Ready")).startsWith("False Paused");
  }

  @Test
  void hibernationTakesACheckpointThenStopsTheManagersThenTheRest() {
    hibernate();
    fixture.now = fixture.now.plusSeconds(5);
    assertThat(fixture.write()).isEmpty();
    fixture.agenda = new RequestProgress(0, 0, fixture.topology().checkpoint(), "");
    assertThat(fixture.write()).containsExactly("StatefulSet bank-em");
    assertThat(fixture.write()).isEmpty();
    fixture.pods.keySet().removeIf(pod -> pod.startsWith("bank-em"));
    assertThat(fixture.write())
        .contains("StatefulSet bank-fe", "StatefulSet bank-be-0", "StatefulSet bank-be-1");
    fixture.pods.clear();
    fixture.write();
    assertThat(fixture.plan().steps()).isEmpty();
    assertThat(fixture.plan().readiness().reason()).isEqualTo("Hibernated");
    assertThat(replicas()).containsOnly(0);

    fixture.spec.hibernate = false;
    fixture.write();
    assertThat(replicas()).containsOnly(2);
    assertThat(fixture.topology().checkpoint()).isZero();
  }

  @Test
  void clusterThatCannotCheckpointHibernatesInTheEnd() {
    hibernate();
    fixture.now = fixture.now.plusSeconds(600);
    assertThat(fixture.write()).containsExactly("StatefulSet bank-em");
  }

  @Test
  void switchoverYieldsUntilAnotherLeadsAndRestartsNothing() {
    fixture.request("bank-be-1-0", PodAnnotations.SWITCHOVER);
    fixture.write();
    assertThat(fixture.yielding()).containsExactly("bank-be-1-0");
    assertThat(fixture.plan().steps()).isEmpty();
    assertThat(fixture.plan().readiness().ready()).isFalse();
    fixture.handOver("bank-be-1-0");
    fixture.write();
    assertThat(fixture.yielding()).isEmpty();
    assertThat(fixture.steps(PlanStep.EndSwitchover.class)).hasSize(1);
    assertThat(fixture.restarts()).isEmpty();
  }

  @Test
  void requestedRestartIsARolloutOfThatPod() {
    fixture.request("bank-fe-1", PodAnnotations.RESTART);
    assertThat(fixture.plan().steps())
        .containsExactly(
            new PlanStep.Restart(
                fixture.pods.get("bank-fe-1"), PlanStep.Manner.EVICT, "a restart was requested"));
    assertThat(fixture.report().rollout()).isEqualTo(new AlohaClusterStatus.RolloutStatus(7, 8));
  }

  @Test
  void largerSizeGrowsTheClaimsOfABrokenClusterAndRecreatesItsSets() {
    PersistentVolumeClaim claim = fixture.addClaim("bank-be-0-0");
    fixture.set("bank-be-0-0", ClusterFixture.NEW, Phase.STARTING, "no space left");
    fixture.spec.backends.storage.size = "2Gi";
    assertThat(fixture.steps(PlanStep.GrowClaim.class))
        .containsExactly(new PlanStep.GrowClaim(claim, "2Gi"));
    assertThat(fixture.steps(PlanStep.RecreateStatefulSet.class))
        .hasSize(2)
        .allSatisfy(step -> fixture.objects.remove(step.set()));
    assertThat(fixture.write()).containsExactly("StatefulSet bank-be-0", "StatefulSet bank-be-1");
    assertThat(fixture.steps(PlanStep.RecreateStatefulSet.class)).isEmpty();
  }

  @Test
  void statusTellsDegradedFromUnavailable() {
    assertThat(fixture.condition("Degraded")).startsWith("False");
    fixture.members.remove("bank-be-1-1");
    assertThat(fixture.condition("Degraded"))
        .isEqualTo("True MembersMissing: in sync: bank-be-1 has 1 of 2");
    assertThat(fixture.condition("Available")).startsWith("True");
    assertThat(fixture.report().groups())
        .contains(new AlohaClusterStatus.GroupStatus("bank-be-1", "bank-be-1-0", 1, 2));
    fixture.set("bank-be-1-0", ClusterFixture.NEW, Phase.STARTING);
    assertThat(fixture.condition("Available")).startsWith("False GroupDown: bank-be-1");
  }

  @ParameterizedTest
  @CsvSource({
    "bank-be-0-0 hands over to bank-be-0-1, Switchover, false",
    "the settings changed; bank-be-0-0 shuts down, Switchover, false",
    "bank-be-0-1 was chosen; bank-be-0-0 starts over, Switchover, false",
    "bank-be-0-0 is silent; bank-fe-0 shuts down, Failover, true"
  })
  void newPrimaryIsAnEventThatNamesItsCause(String cause, String reason, boolean warning) {
    var before = fixture.report().members();
    fixture.handOver("bank-be-0-0");
    assertThat(ClusterEvent.between(5, before, fixture.membership(6, cause)))
        .containsExactly(
            new ClusterEvent(
                warning,
                reason,
                "bank-be-0-1 took over from bank-be-0-0 in membership version 6: " + cause));
  }

  @Test
  void newPrimaryWhoseCauseWasMissedIsNotCalledAFailover() {
    var before = fixture.report().members();
    fixture.handOver("bank-be-0-0");
    assertThat(ClusterEvent.between(5, before, fixture.membership(9, "bank-fe-0 joins")))
        .extracting(ClusterEvent::reason)
        .containsExactly("PrimaryChanged");
  }

  @Test
  void lostBackupIsAWarningAndItsReturnIsNone() {
    var before = fixture.report().members();
    Member lost = fixture.members.remove("bank-be-0-1");
    assertThat(ClusterEvent.between(5, before, fixture.membership(6, "bank-be-0-1 restarted")))
        .extracting(ClusterEvent::reason)
        .containsExactly("NodeFailed");
    before = fixture.report().members();
    fixture.members.put(lost.name(), lost);
    assertThat(ClusterEvent.between(6, before, fixture.membership(7, "bank-be-0-1 is in sync")))
        .isEmpty();
  }

  private void hibernate() {
    fixture.now = fixture.now.plusSeconds(1_000);
    fixture.spec.hibernate = true;
    assertThat(fixture.write()).containsExactly("ConfigMap bank-topology");
  }

  private List<Integer> replicas() {
    return fixture.seen().objects(StatefulSet.class).stream()
        .map(set -> set.getSpec().getReplicas())
        .toList();
  }
}
