package io.aloha.operator.observe;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ObservedPodTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {} | STARTING |
      {conditions: [{type: PodScheduled, reason: Unschedulable, message: full}]} | STARTING | Unschedulable: full
      {containerStatuses: [{name: aloha, state: {waiting: {reason: ContainerCreating}}}]} | STARTING |
      {containerStatuses: [{name: aloha, state: {waiting: {reason: ErrImagePull, message: gone}}}]} | STARTING | ErrImagePull: gone
      {containerStatuses: [{name: aloha, state: {terminated: {exitCode: 1}}}]} | STARTING |
      {containerStatuses: [{name: aloha, state: {waiting: {reason: CrashLoopBackOff}}, lastState: {terminated: {exitCode: 1, reason: Error, message: bad disk}}}]} | STARTING | it keeps ending with exit code 1 (Error): bad disk
      {containerStatuses: [{name: a-sidecar, started: true}, {name: aloha, started: false}]} | STARTING |
      {containerStatuses: [{name: aloha, started: true}], conditions: [{type: Ready, status: "False"}]} | RUNNING |
      {conditions: [{type: Ready, status: "True"}]} | READY |
      """)
  void statusGivesPhaseAndTrouble(String status, ObservedPod.Phase phase, String trouble) {
    ObservedPod pod = ObservedPod.of(pod(status));
    assertThat(pod.phase()).isEqualTo(phase);
    assertThat(pod.trouble()).isEqualTo(trouble);
  }

  @Test
  void podThatIsBeingDeletedIsNotReadyWhateverItSays() {
    Pod pod = pod("{conditions: [{type: Ready, status: 'True'}]}");
    pod.getMetadata().setDeletionTimestamp("2026-01-02T00:00:00Z");
    assertThat(ObservedPod.of(pod).ready()).isFalse();
  }

  private static Pod pod(String status) {
    return new KubernetesSerialization()
        .unmarshal(
            "metadata: {creationTimestamp: '2026-01-01T00:00:00Z'}\nstatus: " + status, Pod.class);
  }
}
