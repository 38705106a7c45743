package io.aloha.chaos.kubernetes;

import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.LocalPortForward;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;

/** A port forwarded through the API server, which works on every Kubernetes. */
final class ApiPortForward implements LocalPort {
  private static final int CLIENT_PORT = 6379;

  private final LocalPortForward forward;

  ApiPortForward(KubernetesClient client, String pod) {
    forward =
        client.pods().withName(pod).portForward(CLIENT_PORT, InetAddress.getLoopbackAddress(), 0);
  }

  @Override
  public int port() {
    return forward.getLocalPort();
  }

  @Override
  public void close() {
    try {
      forward.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
