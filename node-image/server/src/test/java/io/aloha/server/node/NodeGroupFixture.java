package io.aloha.server.node;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.aloha.cluster.document.DocumentCodec;
import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Topology;
import io.aloha.server.FreePorts;
import io.aloha.server.node.NodeOptions.BackEndOptions;
import io.aloha.server.node.NodeOptions.FileManagerOptions;
import io.aloha.server.node.NodeOptions.FrontEndOptions;
import io.aloha.server.node.NodeOptions.RoleOptions;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import redis.clients.jedis.ClientSetInfoConfig;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisException;

/** The options and the topology of a cluster with two partitions of two replicas. */
final class NodeGroupFixture {
  static final Duration TIMEOUT = Duration.ofMinutes(3);

  final List<NodeOptions> nodes = new ArrayList<>();
  private final int clientPort = FreePorts.next();

  NodeGroupFixture(Path folder, long checkpointLogBytes) throws IOException {
    Path documents = Files.createDirectory(folder.resolve("documents"));
    nodes.add(node("em-0", new FileManagerOptions(documents)));
    nodes.add(node("fe-0", new FrontEndOptions(clientPort, null, null, List.of())));
    for (int i = 0; i < 4; i++) {
      String name = "be-" + i / 2 + "-" + i % 2;
      nodes.add(node(name, new BackEndOptions(i / 2, folder.resolve(name))));
    }
    ClusterSettings settings = new ClusterSettings(10_000, 1, 300_000, checkpointLogBytes);
    Topology topology =
        new Topology(2, settings, nodes.stream().map(NodeGroupFixture::place).toList());
    Files.writeString(documents.resolve(DocumentCodec.TOPOLOGY), DocumentCodec.write(topology));
  }

  static NodeOptions node(String name, RoleOptions roleOptions) {
    return new NodeOptions(
        "test", name, "127.0.0.1", "127.0.0.1", FreePorts.next(), FreePorts.next(), roleOptions);
  }

  NodeOptions named(String name) {
    return nodes.stream().filter(node -> node.name().equals(name)).findFirst().orElseThrow();
  }

  /** Waits until the cluster matches its topology under a version above {@code after}. */
  JsonNode awaitComplete(long after) {
    return await()
        .atMost(TIMEOUT)
        .ignoreExceptionsInstanceOf(JedisException.class)
        .until(
            this::status,
            status -> status.path("ready").asBoolean() && status.path("version").asLong() > after);
  }

  /** The name of a partition's primary in a status. */
  static String primary(JsonNode status, int partition) {
    for (JsonNode node : status.path("nodes")) {
      if (node.path("partition").asInt(-1) == partition
          && node.path("role").asText().equals("primary")) {
        return node.path("name").asText();
      }
    }
    throw new AssertionError("partition " + partition + " has no primary in " + status);
  }

  Jedis connect() {
    return new Jedis(
        new HostAndPort("127.0.0.1", clientPort),
        DefaultJedisClientConfig.builder()
            .serverDefaultProtocol()
            .clientSetInfoConfig(ClientSetInfoConfig.DISABLED)
            .timeoutMillis(Math.toIntExact(TIMEOUT.toMillis()))
            .build());
  }

  private JsonNode status() throws IOException {
    try (Jedis jedis = connect()) {
      Object reply = jedis.sendCommand(() -> "ALOHA.STATUS".getBytes(StandardCharsets.UTF_8));
      return new ObjectMapper().readTree((byte[]) reply);
    }
  }

  static Topology.Place place(NodeOptions node) {
    int partition =
        node.roleOptions() instanceof BackEndOptions roleOptions
            ? roleOptions.partition()
            : Member.NO_PARTITION;
    return new Topology.Place(node.name(), node.component(), partition, List.of(node.address()));
  }
}
