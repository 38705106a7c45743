package io.aloha.chaos.kubernetes;

import io.aloha.chaos.tool.target.TargetFrontEnd;
import io.aloha.tools.client.FrontEndEndpoint;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;

/** Keeps a loopback port open to each of the two front ends, at whichever address its pod has. */
final class FrontEndPorts implements AutoCloseable {
  private record Open(String ip, LocalPort localPort, TargetFrontEnd frontEnd) {}

  private final KubernetesAccess access;
  private final ClusterResource database;
  private final List<String> names;
  private final Map<String, Open> open = new ConcurrentSkipListMap<>();
  private boolean closed;

  FrontEndPorts(KubernetesAccess access, ClusterResource database) {
    this.access = access;
    this.database = database;
    names = List.of(database.name() + "-fe-0", database.name() + "-fe-1");
  }

  /** A relay needs no API server, and reaches a pod that is cut off from its peers. */
  static LocalPort to(KubernetesAccess access, KubernetesClient client, Pod pod) {
    return access.isLocal()
        ? new PodNetworkRelay(access.kube(), pod.getStatus().getPodIP())
        : new ApiPortForward(client, PodActions.name(pod));
  }

  List<String> names() {
    return names;
  }

  List<TargetFrontEnd> frontEnds() {
    return open.values().stream().map(Open::frontEnd).toList();
  }

  TargetFrontEnd frontEnd(String name) {
    return Objects.requireNonNull(open.get(name), name).frontEnd();
  }

  synchronized void follow(List<Pod> pods) {
    for (Pod pod : pods) {
      String name = PodActions.name(pod);
      String ip = pod.getStatus().getPodIP();
      Open old = open.get(name);
      if (!closed && names.contains(name) && ip != null && (old == null || !old.ip().equals(ip))) {
        String password = database.password();
        LocalPort localPort = to(access, database.client(), pod);
        open.put(
            name,
            new Open(
                ip,
                localPort,
                new TargetFrontEnd(name, FrontEndEndpoint.LOOPBACK, localPort.port(), password)));
        if (old != null) {
          old.localPort().close();
        }
      }
    }
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      open.values().forEach(each -> each.localPort().close());
    }
  }
}
