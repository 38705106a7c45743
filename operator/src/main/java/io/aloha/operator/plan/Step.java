package io.aloha.operator.plan;

import io.aloha.operator.observe.ObservedPod;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One write to the API server. */
public sealed interface Step {
  /** Makes the Secret with a new password, unless there is one. */
  record CreatePassword() implements Step {}

  /** Creates an object, or sets the fields that the operator manages in it. */
  record Write(HasMetadata object) implements Step {}

  /** Sets a pod's role label, or removes it. */
  record LabelRole(ObservedPod pod, @Nullable String role) implements Step {}

  /** Sets the owners of a claim, with which Kubernetes deletes it. */
  record OwnClaim(PersistentVolumeClaim claim, List<OwnerReference> owners) implements Step {}

  /** Deletes a pod, which its StatefulSet then makes anew. */
  record Restart(ObservedPod pod, String cause) implements Step {}
}
