package io.aloha.operator.election;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.Informable;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import io.fabric8.kubernetes.client.informers.SharedIndexInformer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * This pod's time as the leader. Whatever acts outside the reconcilers observes this event, and
 * watches through it, so that it keeps to the leader and to the operator's namespaces.
 */
public final class LeadershipStarted {
  private final KubernetesClient client;

  /** Empty for all. */
  private final List<String> namespaces;

  private final List<SharedIndexInformer<?>> informers = new CopyOnWriteArrayList<>();

  LeadershipStarted(KubernetesClient client, List<String> namespaces) {
    this.client = client;
    this.namespaces = namespaces;
  }

  /** With a list of namespaces, each calls the handler on a thread of its own. */
  public <R extends HasMetadata> void watch(Class<R> type, ResourceEventHandler<R> handler) {
    watch(type, "", handler);
  }

  /** Watches only the objects that match a label selector. */
  public <R extends HasMetadata> void watch(
      Class<R> type, String selector, ResourceEventHandler<R> handler) {
    var objects = client.resources(type);
    if (namespaces.isEmpty()) {
      inform(objects.inAnyNamespace().withLabelSelector(selector), handler);
    }
    for (String namespace : namespaces) {
      inform(objects.inNamespace(namespace).withLabelSelector(selector), handler);
    }
  }

  private <R> void inform(Informable<R> objects, ResourceEventHandler<R> handler) {
    informers.add(objects.inform(handler));
  }

  /** An informer that has stopped never starts again. */
  boolean hasLostAWatch() {
    return informers.stream().anyMatch(informer -> !informer.isRunning());
  }

  void end() {
    informers.forEach(SharedIndexInformer::stop);
  }
}
