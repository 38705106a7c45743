package io.aloha.operator.plan;

import static io.aloha.operator.plan.ClusterFixture.NEW;
import static io.aloha.operator.plan.ClusterFixture.OLD;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.Role;
import io.aloha.crds.NodeSet;
import io.aloha.operator.observe.ObservedPod.Phase;
import io.aloha.operator.plan.step.ClusterPlan;
import io.aloha.operator.plan.step.ClusterReadiness;
import io.aloha.operator.plan.step.PlanStep;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RolloutPlanningTest {
  private final ClusterFixture fixture = ClusterFixture.outdated();

  @Test
  void podsFromBeforeTlsAreReplacedWithoutWaitingForFullStrength() {
    ClusterFixture upgraded = ClusterFixture.outdated();
    upgraded.pods.replaceAll((name, pod) -> SecretsFixture.with(pod, pod.stamp(), true));
    assertThat(upgraded.restarts()).containsExactly("bank-em-0");
    upgraded.set("bank-em-0", NEW, Phase.STARTING);
    assertThat(upgraded.restarts()).isEmpty();
    upgraded.set("bank-em-0", NEW, Phase.RUNNING);
    assertThat(upgraded.restarts()).containsExactly("bank-em-1");
  }

  @Test
  void backupsRestartThenPrimariesHandOverAndEachWaitsForTheLast() {
    List<String> order = new ArrayList<>();
    while (!fixture.plan().readiness().ready()) {
      fixture.write();
      for (String primary : fixture.yielding()) {
        assertThat(fixture.restarts()).isEmpty();
        order.add(primary + " hands over");
        fixture.handOver(primary);
        fixture.write();
      }
      assertThat(fixture.restarts()).hasSize(1);
      String pod = fixture.restarts().get(0);
      order.add(pod);
      fixture.set(pod, OLD, Phase.TERMINATING);
      assertThat(fixture.restarts()).isEmpty();
      for (Phase phase : List.of(Phase.STARTING, Phase.RUNNING)) {
        fixture.set(pod, NEW, phase);
        assertThat(fixture.restarts()).isEmpty();
      }
      fixture.set(pod, NEW, Phase.READY);
    }
    assertThat(order)
        .containsExactly(
            "bank-em-1",
            "bank-be-0-1",
            "bank-be-1-1",
            "bank-fe-0",
            "bank-fe-1",
            "bank-em-0 hands over",
            "bank-em-0",
            "bank-be-0-0 hands over",
            "bank-be-0-0",
            "bank-be-1-0 hands over",
            "bank-be-1-0");
  }

  @Test
  void onlyReplicaRestartsWithoutAHandoverAndDespiteItsBudget() {
    ClusterFixture single = new ClusterFixture();
    single.spec.backends.replicas = 1;
    NodeSet.all("bank", single.spec).forEach(single::start);
    single.set("bank-be-0-0", OLD, Phase.READY);
    single.write();
    assertThat(single.steps(PlanStep.Restart.class))
        .extracting(PlanStep.Restart::manner)
        .containsExactly(PlanStep.Manner.DELETE);
  }

  @Test
  void nothingRestartsWhileAReplicaIsStillJoining() {
    fixture.members.compute("bank-be-1-1", (name, member) -> member.withRole(Role.JOINING));
    fixture.write();
    assertThat(fixture.restarts()).isEmpty();
  }

  @Test
  void nothingRestartsBeforeKubernetesHasTheNewestTemplate() {
    fixture.spec.image = "node:3";
    assertThat(fixture.restarts()).isEmpty();
    fixture.write();
    fixture.statefulSet("bank-fe").getMetadata().setGeneration(2L);
    assertThat(fixture.restarts()).isEmpty();
  }

  @Test
  void podThatCannotStartHaltsTheRolloutUntilTheSpecIsReverted() {
    fixture.set("bank-be-0-1", NEW, Phase.STARTING, "Unschedulable: Insufficient memory");
    assertThat(fixture.plan())
        .isEqualTo(
            new ClusterPlan(
                List.of(),
                ClusterReadiness.blocked(
                    "RolloutHalted",
                    "pod bank-be-0-1 does not come up: Unschedulable: Insufficient memory")));
    ClusterFixture reverted = ClusterFixture.settled();
    reverted.set("bank-be-0-1", OLD, Phase.STARTING, "Unschedulable: Insufficient memory");
    assertThat(reverted.restarts()).containsExactly("bank-be-0-1");
  }

  @Test
  void podThatStaysUnreadyForNoNamedReasonIsReportedInTheEnd() {
    fixture.set("bank-be-0-1", NEW, Phase.RUNNING);
    assertThat(fixture.plan().readiness().progressing()).isTrue();
    fixture.now = fixture.now.plus(Duration.ofMinutes(10));
    assertThat(fixture.plan().readiness().reason()).isEqualTo("RolloutHalted");
  }

  @Test
  void templateThatDoesNotStartIsNotGivenToASecondPod() {
    fixture.set("bank-be-0-1", NEW, Phase.STARTING);
    fixture.set("bank-be-0-0", OLD, Phase.STARTING);
    assertThat(fixture.restarts()).isEmpty();
  }

  @Test
  void secondChangeRestartsThePodThatIsDownAndNotItsPrimary() {
    fixture.set("bank-be-1-1", "between", Phase.STARTING);
    assertThat(fixture.restarts()).containsExactly("bank-be-1-1");
  }

  @Test
  void runningPodIsBrokenOnlyAfterAMinuteUnready() {
    fixture.set("bank-be-0-0", OLD, Phase.RUNNING);
    assertThat(fixture.restarts()).isEmpty();
    fixture.now = fixture.now.plusSeconds(60);
    assertThat(fixture.restarts()).containsExactly("bank-be-0-0");
  }

  @Test
  void clusterThatNeverStartedIsMendedOnePodAtATime() {
    fixture.members.clear();
    List<String> all = List.copyOf(fixture.pods.keySet());
    all.forEach(pod -> fixture.set(pod, OLD, Phase.STARTING, "ErrImagePull"));
    for (String pod : all) {
      assertThat(fixture.restarts()).containsExactly(pod);
      fixture.set(pod, OLD, Phase.TERMINATING);
      assertThat(fixture.restarts()).isEmpty();
      fixture.set(pod, NEW, Phase.RUNNING);
    }
  }
}
