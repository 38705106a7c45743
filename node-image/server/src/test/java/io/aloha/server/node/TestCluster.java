package io.aloha.server.node;

import static org.awaitility.Awaitility.await;

import io.aloha.crds.document.Documents;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Settings;
import io.aloha.engine.membership.Topology;
import io.aloha.server.FreePorts;
import io.aloha.server.client.ClusterStatus;
import io.aloha.server.client.Endpoint;
import io.aloha.server.node.NodeOptions.BackEndDuty;
import io.aloha.server.node.NodeOptions.Duty;
import io.aloha.server.node.NodeOptions.FileManagerDuty;
import io.aloha.server.node.NodeOptions.FrontEndDuty;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import redis.clients.jedis.Jedis;

/** The options and the topology of a cluster with two partitions of two replicas. */
final class TestCluster {
  static final Duration PATIENCE = Duration.ofMinutes(3);

  final List<NodeOptions> nodes = new ArrayList<>();
  private final Endpoint endpoint = Endpoint.local(FreePorts.next());

  TestCluster(Path folder, long checkpointLogBytes) throws IOException {
    Path documents = Files.createDirectory(folder.resolve("documents"));
    nodes.add(node("em-0", new FileManagerDuty(documents)));
    nodes.add(node("fe-0", new FrontEndDuty(endpoint.port(), null, null, List.of())));
    for (int i = 0; i < 4; i++) {
      String name = "be-" + i / 2 + "-" + i % 2;
      nodes.add(node(name, new BackEndDuty(i / 2, folder.resolve(name))));
    }
    Settings settings = new Settings(10_000, 1, 300_000, checkpointLogBytes);
    Topology topology = new Topology(2, settings, nodes.stream().map(TestCluster::place).toList());
    Files.writeString(documents.resolve(Documents.TOPOLOGY), Documents.write(topology));
  }

  static NodeOptions node(String name, Duty duty) {
    return new NodeOptions(
        "test", name, "127.0.0.1", "127.0.0.1", FreePorts.next(), FreePorts.next(), duty);
  }

  NodeOptions named(String name) {
    return nodes.stream().filter(node -> node.name().equals(name)).findFirst().orElseThrow();
  }

  /** Waits until the cluster matches its topology under a version above {@code after}. */
  ClusterStatus awaitComplete(long after) {
    return await()
        .atMost(PATIENCE)
        .until(
            endpoint::probe,
            seen -> seen.filter(it -> it.ready() && it.version() > after).isPresent())
        .orElseThrow();
  }

  Jedis connect() {
    return endpoint.connect(PATIENCE);
  }

  static Topology.Place place(NodeOptions node) {
    int partition =
        node.duty() instanceof BackEndDuty duty ? duty.partition() : Member.NO_PARTITION;
    return new Topology.Place(node.name(), node.component(), partition, List.of(node.address()));
  }
}
