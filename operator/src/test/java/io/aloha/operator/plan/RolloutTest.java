package io.aloha.operator.plan;

import static io.aloha.operator.plan.Scene.NEW;
import static io.aloha.operator.plan.Scene.OLD;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.crds.NodeSet;
import io.aloha.engine.membership.Role;
import io.aloha.operator.observe.ObservedPod.Phase;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RolloutTest {
  private final Scene scene = Scene.outdated();

  @Test
  void podsFromBeforeTlsAreReplacedWithoutWaitingForFullStrength() {
    Scene upgraded = Scene.outdated();
    upgraded.pods.replaceAll((name, pod) -> Keyring.with(pod, pod.stamp(), true));
    assertThat(upgraded.restarts()).containsExactly("bank-em-0");
    upgraded.set("bank-em-0", NEW, Phase.STARTING);
    assertThat(upgraded.restarts()).isEmpty();
    upgraded.set("bank-em-0", NEW, Phase.RUNNING);
    assertThat(upgraded.restarts()).containsExactly("bank-em-1");
  }

  @Test
  void backupsRestartThenPrimariesHandOverAndEachWaitsForTheLast() {
    List<String> order = new ArrayList<>();
    while (!scene.plan().verdict().ready()) {
      scene.write();
      for (String primary : scene.yielding()) {
        assertThat(scene.restarts()).isEmpty();
        order.add(primary + " hands over");
        scene.handOver(primary);
        scene.write();
      }
      assertThat(scene.restarts()).hasSize(1);
      String pod = scene.restarts().get(0);
      order.add(pod);
      scene.set(pod, OLD, Phase.TERMINATING);
      assertThat(scene.restarts()).isEmpty();
      for (Phase phase : List.of(Phase.STARTING, Phase.RUNNING)) {
        scene.set(pod, NEW, phase);
        assertThat(scene.restarts()).isEmpty();
      }
      scene.set(pod, NEW, Phase.READY);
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
    Scene single = new Scene();
    single.spec.backends.replicas = 1;
    NodeSet.all("bank", single.spec).forEach(single::start);
    single.set("bank-be-0-0", OLD, Phase.READY);
    single.write();
    assertThat(single.steps(Step.Restart.class))
        .extracting(Step.Restart::manner)
        .containsExactly(Step.Manner.DELETE);
  }

  @Test
  void nothingRestartsWhileAReplicaIsStillJoining() {
    scene.members.compute("bank-be-1-1", (name, member) -> member.withRole(Role.JOINING));
    scene.write();
    assertThat(scene.restarts()).isEmpty();
  }

  @Test
  void nothingRestartsBeforeKubernetesHasTheNewestTemplate() {
    scene.spec.image = "node:3";
    assertThat(scene.restarts()).isEmpty();
    scene.write();
    scene.statefulSet("bank-fe").getMetadata().setGeneration(2L);
    assertThat(scene.restarts()).isEmpty();
  }

  @Test
  void podThatCannotStartHaltsTheRolloutUntilTheSpecIsReverted() {
    scene.set("bank-be-0-1", NEW, Phase.STARTING, "Unschedulable: Insufficient memory");
    assertThat(scene.plan())
        .isEqualTo(
            new Plan(
                List.of(),
                Verdict.blocked(
                    "RolloutHalted",
                    "pod bank-be-0-1 does not come up: Unschedulable: Insufficient memory")));
    Scene reverted = Scene.settled();
    reverted.set("bank-be-0-1", OLD, Phase.STARTING, "Unschedulable: Insufficient memory");
    assertThat(reverted.restarts()).containsExactly("bank-be-0-1");
  }

  @Test
  void podThatStaysUnreadyForNoNamedReasonIsReportedInTheEnd() {
    scene.set("bank-be-0-1", NEW, Phase.RUNNING);
    assertThat(scene.plan().verdict().progressing()).isTrue();
    scene.now = scene.now.plus(Duration.ofMinutes(10));
    assertThat(scene.plan().verdict().reason()).isEqualTo("RolloutHalted");
  }

  @Test
  void templateThatDoesNotStartIsNotGivenToASecondPod() {
    scene.set("bank-be-0-1", NEW, Phase.STARTING);
    scene.set("bank-be-0-0", OLD, Phase.STARTING);
    assertThat(scene.restarts()).isEmpty();
  }

  @Test
  void secondChangeRestartsThePodThatIsDownAndNotItsPrimary() {
    scene.set("bank-be-1-1", "between", Phase.STARTING);
    assertThat(scene.restarts()).containsExactly("bank-be-1-1");
  }

  @Test
  void runningPodIsBrokenOnlyAfterAMinuteUnready() {
    scene.set("bank-be-0-0", OLD, Phase.RUNNING);
    assertThat(scene.restarts()).isEmpty();
    scene.now = scene.now.plusSeconds(60);
    assertThat(scene.restarts()).containsExactly("bank-be-0-0");
  }

  @Test
  void clusterThatNeverStartedIsMendedOnePodAtATime() {
    scene.members.clear();
    List<String> all = List.copyOf(scene.pods.keySet());
    all.forEach(pod -> scene.set(pod, OLD, Phase.STARTING, "ErrImagePull"));
    for (String pod : all) {
      assertThat(scene.restarts()).containsExactly(pod);
      scene.set(pod, OLD, Phase.TERMINATING);
      assertThat(scene.restarts()).isEmpty();
      scene.set(pod, NEW, Phase.RUNNING);
    }
  }
}
