package io.aloha.operator.observe;

import io.aloha.crds.PodAnnotations;
import io.aloha.operator.desired.ClusterLabels;
import io.aloha.operator.desired.ClusterObjects;
import io.aloha.operator.desired.CredentialMounts;
import io.fabric8.kubernetes.api.model.ContainerStateTerminated;
import io.fabric8.kubernetes.api.model.ContainerStateWaiting;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodCondition;
import io.fabric8.kubernetes.api.model.PodStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the planner needs to know of a pod.
 *
 * @param revision the revision of its StatefulSet that it was made from
 * @param role its role label
 * @param since when it last became ready or unready, else when it was made
 * @param trouble why Kubernetes cannot run it, if it has said so
 * @param host the Kubernetes node that it is bound to
 * @param requests those of the {@link PodAnnotations} that it carries
 * @param stamp the versions of the Secrets that its kubelet has been told of
 * @param plain whether it was made before nodes used TLS, and so cannot talk to newer ones
 */
public record ObservedPod(
    String name,
    String uid,
    String revision,
    @Nullable String role,
    @Nullable String ip,
    Phase phase,
    Instant since,
    @Nullable String trouble,
    @Nullable String host,
    Set<String> requests,
    @Nullable String stamp,
    boolean plain) {

  /** How far a pod has come. */
  public enum Phase {
    /** Its process does not answer. */
    STARTING,
    /** Its process answers, but has no working place in the cluster. */
    RUNNING,
    READY,
    TERMINATING
  }

  private static final Set<String> ORDINARY_WAITS = Set.of("ContainerCreating", "PodInitializing");
  private static final int MAX_LOG_CHARACTERS = 300;

  static ObservedPod of(Pod pod) {
    ObjectMeta metadata = pod.getMetadata();
    PodStatus status = pod.getStatus();
    return new ObservedPod(
        metadata.getName(),
        metadata.getUid(),
        metadata.getLabels().getOrDefault("controller-revision-hash", ""),
        metadata.getLabels().get(ClusterLabels.ROLE),
        status.getPodIP(),
        phase(pod),
        Instant.parse(
            condition(status, "Ready")
                .map(PodCondition::getLastTransitionTime)
                .orElse(metadata.getCreationTimestamp())),
        unschedulable(status)
            .or(() -> container(status).flatMap(ObservedPod::failing))
            .orElse(null),
        pod.getSpec() == null ? null : pod.getSpec().getNodeName(),
        Stream.of(PodAnnotations.RESTART, PodAnnotations.SWITCHOVER)
            .filter(metadata.getAnnotations()::containsKey)
            .collect(Collectors.toSet()),
        metadata.getAnnotations().get(ClusterLabels.SECRETS),
        pod.getSpec() != null
            && pod.getSpec().getVolumes().stream()
                .noneMatch(volume -> volume.getName().equals(CredentialMounts.PEER_TLS)));
  }

  public boolean ready() {
    return phase == Phase.READY;
  }

  /** Whether it has been as ready, or as unready, as it is now for that long. */
  public boolean unchangedFor(Duration duration, Instant now) {
    return !since.plus(duration).isAfter(now);
  }

  private static Phase phase(Pod pod) {
    if (pod.isMarkedForDeletion()) {
      return Phase.TERMINATING;
    }
    if (condition(pod.getStatus(), "Ready")
        .filter(ready -> "True".equals(ready.getStatus()))
        .isPresent()) {
      return Phase.READY;
    }
    return container(pod.getStatus()).map(ContainerStatus::getStarted).orElse(false)
        ? Phase.RUNNING
        : Phase.STARTING;
  }

  private static Optional<String> unschedulable(PodStatus status) {
    return condition(status, "PodScheduled")
        .filter(scheduled -> "Unschedulable".equals(scheduled.getReason()))
        .map(scheduled -> "Unschedulable: " + scheduled.getMessage());
  }

  private static Optional<String> failing(ContainerStatus container) {
    if (container.getState() == null) {
      return Optional.empty();
    }
    ContainerStateWaiting waiting = container.getState().getWaiting();
    ContainerStateTerminated ended = container.getState().getTerminated();
    ContainerStateTerminated endedBefore =
        container.getLastState() == null ? null : container.getLastState().getTerminated();
    if (ended != null && endedBefore != null) {
      return Optional.of(crashing(ended));
    }
    if (waiting == null
        || waiting.getReason() == null
        || ORDINARY_WAITS.contains(waiting.getReason())) {
      return Optional.empty();
    }
    return Optional.of(
        waiting.getReason().equals("CrashLoopBackOff") && endedBefore != null
            ? crashing(endedBefore)
            : waiting.getReason() + ": " + waiting.getMessage());
  }

  private static String crashing(ContainerStateTerminated ended) {
    return "it keeps ending with " + describe(ended);
  }

  static String describe(ContainerStateTerminated ended) {
    String log = Objects.requireNonNullElse(ended.getMessage(), "").strip().replaceAll("\\s+", " ");
    return "exit code %d (%s): %s"
        .formatted(
            ended.getExitCode(),
            ended.getReason(),
            log.substring(Math.max(0, log.length() - MAX_LOG_CHARACTERS)));
  }

  static Optional<ContainerStatus> container(PodStatus status) {
    return status.getContainerStatuses().stream()
        .filter(container -> container.getName().equals(ClusterObjects.CONTAINER))
        .findFirst();
  }

  private static Optional<PodCondition> condition(PodStatus status, String type) {
    return status.getConditions().stream()
        .filter(condition -> condition.getType().equals(type))
        .findFirst();
  }
}
