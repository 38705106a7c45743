package io.aloha.tools.local;

import io.aloha.cluster.HaltException;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Topology;
import io.aloha.crds.NodeSet;
import io.aloha.crds.Topologies;
import io.aloha.server.node.NodeOptions;
import io.aloha.tools.client.FrontEndEndpoint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Gives each node its ports and folders. A name keeps its ports for as long as this is open. */
final class NodePlacement implements AutoCloseable {
  /** The nodes of a launcher that was just killed need a moment to let go of their ports. */
  private static final long PORT_WAIT_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final DataFolder folder;
  private final LocalCluster.Site site;
  private final ClientPorts clientPorts;
  private final ReservedPorts ports = new ReservedPorts();
  private final Map<String, Integer> peerPorts = new HashMap<>();
  private final Map<String, Integer> healthPorts = new HashMap<>();

  NodePlacement(DataFolder folder, LocalCluster.Site site, ClientPorts clientPorts) {
    this.folder = folder;
    this.site = site;
    this.clientPorts = clientPorts;
  }

  FrontEndEndpoint frontEnd(int index) {
    return clientPorts.at(site.port() + index);
  }

  /** Holds a front end's client port, or fails if another program listens on it. */
  void claimClientPort(int index) {
    int port = frontEnd(index).port();
    if (port > ReservedPorts.HIGHEST) {
      throw new HaltException(
          "front end %d would need port %d; choose a lower --port".formatted(index, port));
    }
    long deadline = System.nanoTime() + PORT_WAIT_NANOS;
    while (!ReservedPorts.free(clientPorts.bind, port) || !ports.take(port)) {
      if (System.nanoTime() - deadline > 0) {
        throw new HaltException(
            "port %d is in use, and front end %d needs it; stop what listens there, or choose another --port"
                .formatted(port, index));
      }
      LockSupport.parkNanos(PORT_WAIT_NANOS / 20);
    }
  }

  Topology topology(LocalResource resource, int heldPartitions) {
    Topology wanted =
        Topologies.of(
            resource.name(),
            resource.spec(),
            heldPartitions,
            name -> List.of(FrontEndEndpoint.LOOPBACK + ":" + peerPort(name)));
    return new Topology(
        wanted.partitions(),
        wanted.settings(),
        wanted.nodes(),
        site.restore(),
        0,
        resource.wantedLevel(site.level()));
  }

  List<NodeLaunch> launches(LocalResource resource, int heldPartitions, String token) {
    List<NodeLaunch> launches = new ArrayList<>();
    for (NodeSet set : resource.sets(heldPartitions)) {
      for (int index = 0; index < set.replicas(); index++) {
        launches.add(launch(resource, token, set, index));
      }
    }
    return launches;
  }

  /**
   * A back end that the resource no longer wants, but which may hold the only copy of its
   * partition. It is in no topology, so it must listen where the membership last saw it.
   */
  NodeLaunch leftover(LocalResource resource, String token, Member member) {
    int port = Integer.parseInt(member.address().substring(member.address().lastIndexOf(':') + 1));
    if (!ports.take(port)) {
      throw new HaltException(
          "%s must hand over its data, but its port %d is in use; start with the former number of replicas, and lower it then"
              .formatted(member.name(), port));
    }
    peerPorts.put(member.name(), port);
    NodeSet set =
        resource.sets(member.partition() + 1).stream()
            .filter(candidate -> candidate.partition() == member.partition())
            .findFirst()
            .orElseThrow();
    return NodeLaunch.of(options(token, member.name(), backEnd(set, member.name())), resource, set);
  }

  private NodeLaunch launch(LocalResource resource, String token, NodeSet set, int index) {
    String name = set.node(index);
    NodeOptions.RoleOptions roleOptions =
        switch (set.component()) {
          case FRONTEND ->
              new NodeOptions.FrontEndOptions(
                  frontEnd(index).port(), folder.pids(), site.procedures(), clientPorts.access);
          case BACKEND -> backEnd(set, name);
          case EPOCH_MANAGER -> new NodeOptions.FileManagerOptions(folder.documents());
        };
    return NodeLaunch.of(options(token, name, roleOptions), resource, set);
  }

  private NodeOptions.RoleOptions backEnd(NodeSet set, String name) {
    return new NodeOptions.BackEndOptions(set.partition(), folder.volume(name));
  }

  private NodeOptions options(String token, String name, NodeOptions.RoleOptions roleOptions) {
    return new NodeOptions(
        token,
        name,
        FrontEndEndpoint.LOOPBACK,
        FrontEndEndpoint.LOOPBACK,
        peerPort(name),
        site.metrics()
            ? healthPorts.computeIfAbsent(name, unused -> ports.any())
            : NodeOptions.NO_HEALTH_PORT,
        roleOptions,
        site.peerTls());
  }

  private int peerPort(String name) {
    return peerPorts.computeIfAbsent(name, unused -> ports.any());
  }

  @Override
  public void close() {
    ports.close();
  }
}
