package io.aloha.operator.apply;

import io.aloha.operator.observe.ObservedPod;
import io.aloha.operator.plan.step.PlanStep;
import io.fabric8.kubernetes.api.model.DeleteOptionsBuilder;
import io.fabric8.kubernetes.api.model.DeletionPropagation;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.policy.v1.EvictionBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;

/** Deletes objects by their uid. The client's own delete cannot, and so might hit a successor. */
final class UidDeleter {
  private final KubernetesClient client;

  UidDeleter(KubernetesClient client) {
    this.client = client;
  }

  void delete(HasMetadata object, DeletionPropagation propagation) {
    ObjectMeta metadata = object.getMetadata();
    String version = object.getApiVersion();
    client.raw(
        path(
            (version.contains("/") ? "/apis/" : "/api/") + version,
            metadata.getNamespace(),
            object.getPlural(),
            metadata.getName()),
        "DELETE",
        options(metadata.getUid()).withPropagationPolicy(propagation.toString()).build());
  }

  void delete(String namespace, ObservedPod pod, PlanStep.Manner manner) {
    String path = path("/api/v1", namespace, "pods", pod.name());
    DeleteOptionsBuilder options = options(pod.uid());
    switch (manner) {
      case DELETE -> client.raw(path, "DELETE", options.build());
      case FORCE -> client.raw(path, "DELETE", options.withGracePeriodSeconds(0L).build());
      case EVICT ->
          client.raw(
              path + "/eviction",
              "POST",
              new EvictionBuilder()
                  .withNewMetadata()
                  .withName(pod.name())
                  .withNamespace(namespace)
                  .endMetadata()
                  .withDeleteOptions(options.build())
                  .build());
    }
  }

  private static String path(String api, String namespace, String plural, String name) {
    return String.join("/", api, "namespaces", namespace, plural, name);
  }

  private static DeleteOptionsBuilder options(String uid) {
    return new DeleteOptionsBuilder().withNewPreconditions().withUid(uid).endPreconditions();
  }
}
