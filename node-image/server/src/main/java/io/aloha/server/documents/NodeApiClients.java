package io.aloha.server.documents;

import io.aloha.cluster.HaltException;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Clients of the Kubernetes API that fail fast. No kubeconfig is ever read. */
final class NodeApiClients {
  private static final Path ACCOUNT = Path.of("/var/run/secrets/kubernetes.io/serviceaccount");
  private static final int TIMEOUT_MILLIS = 2_000;

  private NodeApiClients() {}

  /** A client with the pod's own service account. */
  static KubernetesClient inCluster() {
    String host = System.getenv("KUBERNETES_SERVICE_HOST");
    String port = System.getenv("KUBERNETES_SERVICE_PORT");
    if (host == null || port == null || !Files.isReadable(ACCOUNT.resolve("token"))) {
      throw new HaltException(
          "--config-maps needs a pod with a service account token; elsewhere use --documents");
    }
    Config config = Config.empty();
    config.setMasterUrl("https://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port);
    config.setCaCertFile(ACCOUNT.resolve("ca.crt").toString());
    config.setOauthTokenProvider(NodeApiClients::token);
    return failingFast(config);
  }

  static KubernetesClient failingFast(Config config) {
    config.setConnectionTimeout(TIMEOUT_MILLIS);
    config.setRequestTimeout(TIMEOUT_MILLIS);
    config.setRequestRetryBackoffLimit(0);
    // HTTP/2 would go on using a connection to a dead API server after a request timed out on it.
    config.setHttp2Disable(true);
    return new KubernetesClientBuilder().withConfig(config).build();
  }

  /** Read for each request, as the kubelet replaces it. */
  private static String token() {
    try {
      return Files.readString(ACCOUNT.resolve("token")).strip();
    } catch (IOException e) {
      throw new KubernetesClientException("cannot read the service account's token", e);
    }
  }
}
