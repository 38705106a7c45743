package io.aloha.chaos.kubernetes;

import io.aloha.chaos.tool.target.FrontEnd;
import io.aloha.server.client.Endpoint;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;

/** Keeps a door open to each of the two front ends, at whichever address its pod has. */
final class Doors implements AutoCloseable {
  private record Open(String ip, Door door, FrontEnd frontEnd) {}

  private final Site site;
  private final Database database;
  private final List<String> names;
  private final Map<String, Open> open = new ConcurrentSkipListMap<>();
  private boolean closed;

  Doors(Site site, Database database) {
    this.site = site;
    this.database = database;
    names = List.of(database.name() + "-fe-0", database.name() + "-fe-1");
  }

  /** A relay needs no API server, and reaches a pod that is cut off from its peers. */
  static Door to(Site site, KubernetesClient client, Pod pod) {
    return site.isLocal()
        ? new Relay(site.kube(), pod.getStatus().getPodIP())
        : new PortForward(client, Pods.name(pod));
  }

  List<String> names() {
    return names;
  }

  List<FrontEnd> frontEnds() {
    return open.values().stream().map(Open::frontEnd).toList();
  }

  FrontEnd frontEnd(String name) {
    return Objects.requireNonNull(open.get(name), name).frontEnd();
  }

  synchronized void follow(List<Pod> pods) {
    for (Pod pod : pods) {
      String name = Pods.name(pod);
      String ip = pod.getStatus().getPodIP();
      Open old = open.get(name);
      if (!closed && names.contains(name) && ip != null && (old == null || !old.ip().equals(ip))) {
        String password = database.password();
        Door door = to(site, database.client(), pod);
        open.put(
            name, new Open(ip, door, new FrontEnd(name, Endpoint.LOOPBACK, door.port(), password)));
        if (old != null) {
          old.door().close();
        }
      }
    }
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      open.values().forEach(each -> each.door().close());
    }
  }
}
