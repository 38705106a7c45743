package io.aloha.operator.plan.step;

import io.aloha.operator.observe.ObservedPod;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One write to the API server. */
public sealed interface PlanStep {
  /**
   * Creates a Secret, or replaces the version that was seen. Its content is made only then, so a
   * plan holds no randomness and prints no secret.
   */
  record WriteSecret(String name, String cause, Supplier<Secret> secret) implements PlanStep {}

  /** Annotates a pod, which makes its kubelet refresh the Secrets that it mounts. */
  record RefreshSecrets(ObservedPod pod, String stamp) implements PlanStep {}

  /** Creates an object, or sets the fields that the operator manages in it. */
  record Write(HasMetadata object) implements PlanStep {}

  /** Deletes an object and what it owns. */
  record Remove(HasMetadata object, String cause) implements PlanStep {}

  /** Deletes a StatefulSet but not its pods, so that it can be written with another claim size. */
  record RecreateStatefulSet(StatefulSet set) implements PlanStep {}

  /** Sets a pod's role label, or removes it. */
  record LabelRole(ObservedPod pod, @Nullable String role) implements PlanStep {}

  /** Removes a pod's request for a switchover. */
  record EndSwitchover(ObservedPod pod) implements PlanStep {}

  /** Sets the owners of a claim, with which Kubernetes deletes it. */
  record OwnClaim(PersistentVolumeClaim claim, List<OwnerReference> owners) implements PlanStep {}

  /** Asks for a larger volume. */
  record GrowClaim(PersistentVolumeClaim claim, String size) implements PlanStep {}

  /** Deletes a pod, which its StatefulSet then makes anew. */
  record Restart(ObservedPod pod, Manner manner, String cause) implements PlanStep {}

  /** How a pod is deleted. */
  enum Manner {
    /** Within its disruption budget, so that a drain at the same moment cannot take its peer. */
    EVICT,
    DELETE,
    /** Without waiting for its node. */
    FORCE
  }
}
