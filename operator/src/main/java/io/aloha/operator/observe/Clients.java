package io.aloha.operator.observe;

import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.RequestConfigBuilder;

/** Variants of the operator's client. */
public final class Clients {
  private static final int TIMEOUT_MILLIS = 5_000;

  private Clients() {}

  /** One that never retries: the next pass does, from a fresh observation. */
  public static KubernetesClient impatient(KubernetesClient client) {
    return client
        .newClient(
            new RequestConfigBuilder(client.getConfiguration().getRequestConfig())
                .withRequestRetryBackoffLimit(0)
                .withRequestTimeout(TIMEOUT_MILLIS)
                .build())
        .adapt(KubernetesClient.class);
  }
}
