package io.aloha.chaos.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.aloha.cluster.document.DocumentCodec;
import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.EpochPolicy;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.membership.Topology;
import io.aloha.server.node.NodeGroup;
import io.aloha.server.node.NodeOptions;
import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.client.StatusReply;
import io.aloha.tools.local.ReservedPorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import redis.clients.jedis.util.JedisClusterCRC16;

/** Two partitions of two replicas and two front ends with a password, in the test's process. */
final class ClientTestCluster implements AutoCloseable {
  static final String PASSWORD = "open sesame";
  static final Duration PATIENCE = Duration.ofMinutes(3);
  static final int FRONT_ENDS = 2;
  private static final int PARTITIONS = 2;

  private final ReservedPorts ports = new ReservedPorts();
  private final int firstPort = ports.anyRun(FRONT_ENDS);
  private final Map<String, NodeOptions> nodes = new LinkedHashMap<>();
  private final List<Topology.Place> places = new ArrayList<>();
  private final NodeGroup group = new NodeGroup(System.out::println);

  ClientTestCluster(Path folder, Duration history) throws IOException {
    Path password = Files.writeString(folder.resolve("password"), PASSWORD);
    add("em", Member.NO_PARTITION, new NodeOptions.FileManagerOptions(folder));
    for (int i = 0; i < FRONT_ENDS; i++) {
      add(
          "fe-" + i,
          Member.NO_PARTITION,
          new NodeOptions.FrontEndOptions(port(i), password, null, List.of()));
    }
    for (int i = 0; i < 2 * PARTITIONS; i++) {
      String name = "be-" + i / 2 + "-" + i % 2;
      add(name, i / 2, new NodeOptions.BackEndOptions(i / 2, folder.resolve(name)));
    }
    ClusterSettings settings =
        new ClusterSettings(10_000, 1, 300_000, 64 << 20, history.toMillis(), EpochPolicy.ADAPTIVE);
    Files.writeString(
        folder.resolve(DocumentCodec.TOPOLOGY),
        DocumentCodec.write(new Topology(PARTITIONS, settings, places)));
    group.start(List.copyOf(nodes.values()));
    IntStream.range(0, FRONT_ENDS).forEach(this::awaitReady);
  }

  /** A key that starts with the name and lies on that partition. */
  static String keyOn(int partition, String name) {
    SlotMap slots = SlotMap.even(PARTITIONS);
    return IntStream.iterate(0, i -> i + 1)
        .mapToObj(i -> name + ":" + i)
        .filter(key -> slots.partitionOf(JedisClusterCRC16.getSlot(key)) == partition)
        .findFirst()
        .orElseThrow();
  }

  int port(int frontEnd) {
    return firstPort + frontEnd;
  }

  FrontEndEndpoint endpoint(int frontEnd) {
    return new FrontEndEndpoint(FrontEndEndpoint.LOOPBACK, port(frontEnd), PASSWORD);
  }

  String[] addresses() {
    return IntStream.range(0, FRONT_ENDS).mapToObj(i -> "" + endpoint(i)).toArray(String[]::new);
  }

  void stop(int frontEnd) {
    group.stop("fe-" + frontEnd);
  }

  void start(int frontEnd) {
    group.start(List.of(nodes.get("fe-" + frontEnd)));
    awaitReady(frontEnd);
  }

  @Override
  public void close() {
    try (ports;
        group) {
      assertThat(group.failure()).isNotDone();
    }
  }

  private void awaitReady(int frontEnd) {
    await()
        .atMost(PATIENCE)
        .until(() -> endpoint(frontEnd).probe().filter(StatusReply::ready).isPresent());
  }

  private void add(String name, int partition, NodeOptions.RoleOptions roleOptions) {
    String host = FrontEndEndpoint.LOOPBACK;
    NodeOptions node =
        new NodeOptions(
            "test", name, host, host, ports.anyRun(1), NodeOptions.NO_HEALTH_PORT, roleOptions);
    nodes.put(name, node);
    places.add(new Topology.Place(name, node.component(), partition, List.of(node.address())));
  }
}
