package io.aloha.server.documents;

import io.aloha.cluster.document.DocumentCodec;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The documents as two ConfigMaps, with the membership's resource version as its revision. */
final class ConfigMapStorage implements DocumentStorage {
  /** The revision of a deleted ConfigMap. No swap succeeds until the operator makes it again. */
  private static final String DELETED = "deleted";

  private static final int MAX_DRY_RUNS = 3;

  private final KubernetesClient client;
  private final String namespace;
  private final String topologyName;
  private final String membershipName;

  /** An update replaces the whole object, so it starts from this, labels and owners included. */
  private @Nullable ConfigMap latest;

  private int dryRunsLeft = MAX_DRY_RUNS;

  ConfigMapStorage(KubernetesClient client, String namespace, String cluster) {
    this.client = client;
    this.namespace = namespace;
    topologyName = cluster + "-topology";
    membershipName = cluster + "-membership";
  }

  /** Keeps fabric8's types out of the caller, so that other nodes never load them. */
  static DocumentStorage inCluster(String namespace, String cluster) {
    return new ConfigMapStorage(NodeApiClients.inCluster(), namespace, cluster);
  }

  @Override
  public Texts read() throws IOException {
    ConfigMap topology = get(topologyName);
    if (topology == null) {
      throw new IOException("ConfigMap " + topologyName + " is missing");
    }
    latest = get(membershipName);
    return new Texts(
        value(topology, DocumentCodec.TOPOLOGY),
        latest == null ? "" : value(latest, DocumentCodec.MEMBERSHIP),
        revisionOf(latest));
  }

  @Override
  public Optional<String> swap(String revision, String membership) throws IOException {
    if (!revisionOf(latest).equals(revision)) {
      latest = get(membershipName);
    }
    if (latest == null) {
      throw new IOException("ConfigMap " + membershipName + " is missing; the operator makes it");
    } else if (!revisionOf(latest).equals(revision)) {
      return Optional.empty();
    }
    try {
      // The update carries the resource version that was just compared, so the API server refuses
      // it if another manager has swapped since. No two managers can both write the next version.
      latest = client.resource(withMembership(latest, membership)).update();
      return Optional.of(revisionOf(latest));
    } catch (KubernetesClientException e) {
      if (e.getCode() == HttpURLConnection.HTTP_CONFLICT) {
        return Optional.empty();
      }
      throw unreachable(e);
    }
  }

  @Override
  public void warm() {
    if (latest != null && dryRunsLeft > 0) {
      try {
        String unchanged = value(latest, DocumentCodec.MEMBERSHIP);
        client.resource(withMembership(latest, unchanged)).dryRun().update();
        dryRunsLeft = 0;
      } catch (KubernetesClientException e) {
        // Most likely a conflict with another manager's swap. A lasting fault shows in a real one.
        dryRunsLeft--;
      }
    }
  }

  @Override
  public void close() {
    client.close();
  }

  @Override
  public String toString() {
    return "the ConfigMaps %s and %s in namespace %s"
        .formatted(topologyName, membershipName, namespace);
  }

  private @Nullable ConfigMap get(String name) throws IOException {
    try {
      return client.configMaps().inNamespace(namespace).withName(name).get();
    } catch (KubernetesClientException e) {
      throw unreachable(e);
    }
  }

  private static IOException unreachable(KubernetesClientException failure) {
    if (failure.getStatus() != null && failure.getStatus().getMessage() != null) {
      return new IOException("the Kubernetes API says: " + failure.getStatus().getMessage());
    }
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    return new IOException("no answer from the Kubernetes API (" + cause + ")", failure);
  }

  private static ConfigMap withMembership(ConfigMap map, String membership) {
    return new ConfigMapBuilder(map).addToData(DocumentCodec.MEMBERSHIP, membership).build();
  }

  private static String value(ConfigMap map, String key) {
    return map.getData() == null ? "" : map.getData().getOrDefault(key, "");
  }

  private static String revisionOf(@Nullable ConfigMap map) {
    return map == null ? DELETED : map.getMetadata().getResourceVersion();
  }
}
