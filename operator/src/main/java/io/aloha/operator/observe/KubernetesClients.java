package io.aloha.operator.observe;

import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.RequestConfigBuilder;

/** Variants of the operator's client, which by itself would retry one request for minutes. */
public final class KubernetesClients {
  private KubernetesClients() {}

  /** One that never retries: the next pass does, from a fresh observation. */
  public static KubernetesClient withoutRetries(KubernetesClient client) {
    return limited(client, 0, 5_000);
  }

  /** One that retries once, for a connection that had gone stale. */
  public static KubernetesClient withOneRetry(KubernetesClient client) {
    return limited(client, 1, 10_000);
  }

  private static KubernetesClient limited(KubernetesClient client, int retries, int timeoutMillis) {
    return client
        .newClient(
            new RequestConfigBuilder(client.getConfiguration().getRequestConfig())
                .withRequestRetryBackoffLimit(retries)
                .withRequestTimeout(timeoutMillis)
                .build())
        .adapt(KubernetesClient.class);
  }
}
