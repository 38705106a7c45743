package io.aloha.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.crds.AlohaClusterStatus;
import io.aloha.crds.PodRequests;
import io.aloha.engine.membership.Agenda;
import io.aloha.engine.membership.Member;
import io.aloha.operator.observe.ObservedPod.Phase;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControlTest {
  private final Scene scene = Scene.settled();

  @Test
  void pausedClusterGetsNoWrite() {
    scene.spec.paused = true;
    assertThat(scene.condition("Ready")).startsWith("True Paused");
    scene.spec.image = "node:2";
    assertThat(scene.plan().steps()).isEmpty();
    assertThat(scene.condition("Ready")).startsWith("False Paused");
  }

  @Test
  void hibernationTakesACheckpointThenStopsTheManagersThenTheRest() {
    hibernate();
    scene.now = scene.now.plusSeconds(5);
    assertThat(scene.write()).isEmpty();
    scene.agenda = new Agenda(0, 0, scene.topology().checkpoint(), "");
    assertThat(scene.write()).containsExactly("StatefulSet bank-em");
    assertThat(scene.write()).isEmpty();
    scene.pods.keySet().removeIf(pod -> pod.startsWith("bank-em"));
    assertThat(scene.write())
        .contains("StatefulSet bank-fe", "StatefulSet bank-be-0", "StatefulSet bank-be-1");
    scene.pods.clear();
    scene.write();
    assertThat(scene.plan().steps()).isEmpty();
    assertThat(scene.plan().verdict().reason()).isEqualTo("Hibernated");
    assertThat(replicas()).containsOnly(0);

    scene.spec.hibernate = false;
    scene.write();
    assertThat(replicas()).containsOnly(2);
    assertThat(scene.topology().checkpoint()).isZero();
  }

  @Test
  void clusterThatCannotCheckpointHibernatesInTheEnd() {
    hibernate();
    scene.now = scene.now.plusSeconds(600);
    assertThat(scene.write()).containsExactly("StatefulSet bank-em");
  }

  @Test
  void switchoverYieldsUntilAnotherLeadsAndRestartsNothing() {
    scene.request("bank-be-1-0", PodRequests.SWITCHOVER);
    scene.write();
    assertThat(scene.yielding()).containsExactly("bank-be-1-0");
    assertThat(scene.plan().steps()).isEmpty();
    assertThat(scene.plan().verdict().ready()).isFalse();
    scene.handOver("bank-be-1-0");
    scene.write();
    assertThat(scene.yielding()).isEmpty();
    assertThat(scene.steps(Step.EndSwitchover.class)).hasSize(1);
    assertThat(scene.restarts()).isEmpty();
  }

  @Test
  void requestedRestartIsARolloutOfThatPod() {
    scene.request("bank-fe-1", PodRequests.RESTART);
    assertThat(scene.plan().steps())
        .containsExactly(
            new Step.Restart(
                scene.pods.get("bank-fe-1"), Step.Manner.EVICT, "a restart was requested"));
    assertThat(scene.report().rollout()).isEqualTo(new AlohaClusterStatus.RolloutStatus(7, 8));
  }

  @Test
  void largerSizeGrowsTheClaimsOfABrokenClusterAndReissuesItsSets() {
    PersistentVolumeClaim claim = scene.addClaim("bank-be-0-0");
    scene.set("bank-be-0-0", Scene.NEW, Phase.STARTING, "no space left");
    scene.spec.backends.storage.size = "2Gi";
    assertThat(scene.steps(Step.GrowClaim.class)).containsExactly(new Step.GrowClaim(claim, "2Gi"));
    assertThat(scene.steps(Step.Reissue.class))
        .hasSize(2)
        .allSatisfy(step -> scene.parts.remove(step.set()));
    assertThat(scene.write()).containsExactly("StatefulSet bank-be-0", "StatefulSet bank-be-1");
    assertThat(scene.steps(Step.Reissue.class)).isEmpty();
  }

  @Test
  void statusTellsDegradedFromUnavailable() {
    assertThat(scene.condition("Degraded")).startsWith("False");
    scene.members.remove("bank-be-1-1");
    assertThat(scene.condition("Degraded"))
        .isEqualTo("True MembersMissing: in sync: bank-be-1 has 1 of 2");
    assertThat(scene.condition("Available")).startsWith("True");
    assertThat(scene.report().groups())
        .contains(new AlohaClusterStatus.GroupStatus("bank-be-1", "bank-be-1-0", 1, 2));
    scene.set("bank-be-1-0", Scene.NEW, Phase.STARTING);
    assertThat(scene.condition("Available")).startsWith("False GroupDown: bank-be-1");
  }

  @ParameterizedTest
  @CsvSource({
    "bank-be-0-0 hands over to bank-be-0-1, Switchover, false",
    "the settings changed; bank-be-0-0 shuts down, Switchover, false",
    "bank-be-0-0 is silent; bank-fe-0 shuts down, Failover, true"
  })
  void newPrimaryIsAnEventThatNamesItsCause(String cause, String reason, boolean warning) {
    var before = scene.report().members();
    scene.handOver("bank-be-0-0");
    assertThat(Notice.between(5, before, scene.membership(6, cause)))
        .containsExactly(
            new Notice(
                warning,
                reason,
                "bank-be-0-1 took over from bank-be-0-0 in membership version 6: " + cause));
  }

  @Test
  void newPrimaryWhoseCauseWasMissedIsNotCalledAFailover() {
    var before = scene.report().members();
    scene.handOver("bank-be-0-0");
    assertThat(Notice.between(5, before, scene.membership(9, "bank-fe-0 joins")))
        .extracting(Notice::reason)
        .containsExactly("PrimaryChanged");
  }

  @Test
  void lostBackupIsAWarningAndItsReturnIsNone() {
    var before = scene.report().members();
    Member lost = scene.members.remove("bank-be-0-1");
    assertThat(Notice.between(5, before, scene.membership(6, "bank-be-0-1 restarted")))
        .extracting(Notice::reason)
        .containsExactly("NodeFailed");
    before = scene.report().members();
    scene.members.put(lost.name(), lost);
    assertThat(Notice.between(6, before, scene.membership(7, "bank-be-0-1 is in sync"))).isEmpty();
  }

  private void hibernate() {
    scene.now = scene.now.plusSeconds(1_000);
    scene.spec.hibernate = true;
    assertThat(scene.write()).containsExactly("ConfigMap bank-topology");
  }

  private List<Integer> replicas() {
    return scene.seen().parts(StatefulSet.class).stream()
        .map(set -> set.getSpec().getReplicas())
        .toList();
  }
}
