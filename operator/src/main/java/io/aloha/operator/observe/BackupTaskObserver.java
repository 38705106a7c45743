package io.aloha.operator.observe;

import io.aloha.operator.desired.ClusterObjects;
import io.fabric8.kubernetes.api.model.ContainerStateTerminated;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.batch.v1.JobCondition;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads an {@link ObservedTask} from the pods of a Job or Deployment. */
final class BackupTaskObserver {
  private static final int LOG_LINES = 20;

  private final KubernetesClient client;

  BackupTaskObserver(KubernetesClient client) {
    this.client = client;
  }

  ObservedTask observe(Job job) {
    Optional<Pod> pod = leadingPod(job, job.getSpec().getSelector().getMatchLabels());
    Optional<JobCondition> failed = condition(job, "Failed");
    ObservedTask.State state =
        failed.isPresent()
            ? ObservedTask.State.FAILED
            : condition(job, "Complete").isPresent() ? ObservedTask.State.SUCCEEDED : state(pod);
    return new ObservedTask(
        job,
        state,
        pod.map(this::reports).orElse(List.of()),
        pod.flatMap(BackupTaskObserver::trouble)
            .or(() -> failed.map(JobCondition::getMessage))
            .orElse(null));
  }

  ObservedTask observe(Deployment deployment) {
    Optional<Pod> pod = leadingPod(deployment, deployment.getSpec().getSelector().getMatchLabels());
    ObservedTask.State state =
        pod.isEmpty() && deployment.getSpec().getReplicas() == 0
            ? ObservedTask.State.STOPPED
            : state(pod);
    return new ObservedTask(
        deployment,
        state,
        pod.filter(any -> state != ObservedTask.State.READY).map(this::reports).orElse(List.of()),
        pod.flatMap(BackupTaskObserver::trouble).orElse(null));
  }

  /** The pod that succeeded, else the newest. */
  private Optional<Pod> leadingPod(HasMetadata owner, Map<String, String> selector) {
    return client
        .pods()
        .inNamespace(owner.getMetadata().getNamespace())
        .withLabels(selector)
        .list()
        .getItems()
        .stream()
        .max(
            Comparator.comparing((Pod pod) -> "Succeeded".equals(pod.getStatus().getPhase()))
                .thenComparing(pod -> pod.getMetadata().getCreationTimestamp()));
  }

  private static ObservedTask.State state(Optional<Pod> pod) {
    return switch (pod.map(ObservedPod::of)
        .map(ObservedPod::phase)
        .orElse(ObservedPod.Phase.STARTING)) {
      case READY -> ObservedTask.State.READY;
      case RUNNING -> ObservedTask.State.RUNNING;
      case STARTING, TERMINATING -> ObservedTask.State.WAITING;
    };
  }

  private List<BackupTaskReport> reports(Pod pod) {
    Optional<ContainerStateTerminated> end = end(pod);
    if (end.isPresent()) {
      return BackupTaskReport.in(Objects.toString(end.get().getMessage(), ""));
    }
    if (!"Running".equals(pod.getStatus().getPhase())) {
      return List.of();
    }
    try {
      return BackupTaskReport.in(
          Objects.toString(
              client
                  .pods()
                  .resource(pod)
                  .inContainer(ClusterObjects.CONTAINER)
                  .tailingLines(LOG_LINES)
                  .getLog(),
              ""));
    } catch (KubernetesClientException nodeIsSilent) {
      return List.of();
    }
  }

  private static Optional<String> trouble(Pod pod) {
    return end(pod)
        .filter(end -> end.getExitCode() != 0)
        .map(end -> "it ended with " + ObservedPod.describe(end))
        .or(() -> Optional.ofNullable(ObservedPod.of(pod).trouble()));
  }

  private static Optional<ContainerStateTerminated> end(Pod pod) {
    return ObservedPod.container(pod.getStatus())
        .map(ContainerStatus::getState)
        .map(state -> state.getTerminated());
  }

  private static Optional<JobCondition> condition(Job job, String type) {
    return Stream.ofNullable(job.getStatus())
        .flatMap(status -> status.getConditions().stream())
        .filter(
            condition -> condition.getType().equals(type) && "True".equals(condition.getStatus()))
        .findFirst();
  }
}
