package io.aloha.operator.observe;

import io.aloha.crds.AlohaCluster;
import io.aloha.crds.Names;
import io.aloha.crds.NodeSet;
import io.aloha.crds.document.Documents;
import io.aloha.crds.document.MalformedDocumentException;
import io.aloha.crds.document.NewerFormatException;
import io.aloha.engine.membership.Membership;
import io.aloha.operator.desired.Labels;
import io.aloha.operator.desired.Parts;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads an {@link Observation} from the API server. */
public final class Observer {
  private final KubernetesClient client;

  public Observer(KubernetesClient client) {
    this.client = client;
  }

  /** Gives nothing if the cluster is gone or going. */
  public Optional<Observation> observe(AlohaCluster cached) {
    return Optional.ofNullable(client.resource(cached).get())
        .filter(cluster -> !cluster.isMarkedForDeletion())
        .map(this::read);
  }

  private Observation read(AlohaCluster cluster) {
    String namespace = cluster.getMetadata().getNamespace();
    String name = cluster.getMetadata().getName();
    List<HasMetadata> parts = new ArrayList<>();
    // The order matters: what follows from an object is read after it, and so is no older.
    get(ConfigMap.class, namespace, Names.topology(name)).ifPresent(parts::add);
    for (NodeSet set : NodeSet.all(name, cluster.getSpec())) {
      get(StatefulSet.class, namespace, set.name()).ifPresent(parts::add);
    }
    for (HasMetadata part : new Parts(cluster).fixed()) {
      get(part.getClass(), namespace, part.getMetadata().getName()).ifPresent(parts::add);
    }
    Membership membership = null;
    String noMembership = "no epoch manager has written a membership yet";
    try {
      membership = membership(parts, name).orElse(null);
    } catch (MalformedDocumentException | NewerFormatException e) {
      noMembership = "in ConfigMap " + Names.membership(name) + ", " + e.getMessage();
    }
    return new Observation(
        cluster,
        Instant.now(),
        parts,
        get(Secret.class, namespace, Names.passwordSecret(name)).isPresent(),
        list(Pod.class, namespace, name).stream().map(ObservedPod::of).toList(),
        list(PersistentVolumeClaim.class, namespace, name),
        membership,
        noMembership);
  }

  private static Optional<Membership> membership(List<HasMetadata> parts, String cluster) {
    return parts.stream()
        .filter(
            part ->
                part instanceof ConfigMap
                    && part.getMetadata().getName().equals(Names.membership(cluster)))
        .findFirst()
        .map(part -> ((ConfigMap) part).getData().get(Documents.MEMBERSHIP))
        .filter(text -> !text.isBlank())
        .map(Documents::readMembership);
  }

  private <T extends HasMetadata> Optional<T> get(Class<T> type, String namespace, String name) {
    return Optional.ofNullable(client.resources(type).inNamespace(namespace).withName(name).get());
  }

  /** Leaves out what a user has given only the cluster's label, such as a client's pod. */
  private <T extends HasMetadata> List<T> list(Class<T> type, String namespace, String cluster) {
    return client
        .resources(type)
        .inNamespace(namespace)
        .withLabel(Labels.CLUSTER, cluster)
        .withLabel(Labels.COMPONENT)
        .list()
        .getItems();
  }
}
