package io.aloha.server.node;

import static io.aloha.server.node.NodeGroupFixture.TIMEOUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.aloha.cluster.HaltException;
import io.aloha.server.CapturedStandardError;
import io.aloha.server.FreePorts;
import io.aloha.server.node.NodeOptions.BackEndOptions;
import io.aloha.server.node.NodeOptions.FrontEndOptions;
import java.io.InputStream;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import redis.clients.jedis.Jedis;

class NodeGroupTest {
  private static final String[] KEYS =
      IntStream.range(0, 300).mapToObj(i -> "key" + i).toArray(String[]::new);

  private final List<String> log = new CopyOnWriteArrayList<>();
  private final List<NodeGroup> groups = new ArrayList<>();
  @TempDir Path folder;

  @AfterEach
  void closeGroups() {
    groups.forEach(NodeGroup::close);
    groups.clear();
  }

  @ParameterizedTest(name = "over sockets: {0}")
  @ValueSource(booleans = {false, true})
  void dataOutlivesTheClusterByWayOfCheckpointsAndLog(boolean sockets) throws Exception {
    NodeGroupFixture cluster = new NodeGroupFixture(folder, 64 << 10);
    start(cluster, sockets);
    long version = cluster.awaitComplete(0).path("version").asLong();
    try (Jedis client = cluster.connect()) {
      write(client);
    }
    closeGroups();

    start(cluster, sockets);
    cluster.awaitComplete(version);
    try (Jedis client = cluster.connect()) {
      check(client);
    }
    for (NodeOptions node : cluster.nodes) {
      URI ready = URI.create("http://127.0.0.1:" + node.healthPort() + "/health/ready");
      await().atMost(TIMEOUT).ignoreExceptions().untilAsserted(() -> assertReady(ready));
    }
    assertThat(groups).noneMatch(group -> group.failure().isDone());
  }

  @Test
  void replicaWithADamagedVolumeIsRepairedAndThenServesAlone() throws Exception {
    NodeGroupFixture cluster = new NodeGroupFixture(folder, 64 << 20);
    NodeGroup group = start(cluster.nodes);
    JsonNode before = cluster.awaitComplete(0);
    String victim = NodeGroupFixture.primary(before, 0);
    try (Jedis client = cluster.connect()) {
      group.stop(victim);
      write(client);
      Files.writeString(folder.resolve(victim).resolve("manifest"), "scribble");
      group.start(List.of(cluster.named(victim)));
      JsonNode after = cluster.awaitComplete(before.path("version").asLong() + 1);
      group.stop(NodeGroupFixture.primary(after, 0));
      check(client);
    }
    assertThat(log).anyMatch(line -> line.contains("manifest is damaged at offset 0"));
  }

  @Test
  void portInUseIsOneLineAndLeavesNothingRunning() throws Exception {
    int clientPort = FreePorts.next();
    NodeOptions frontEnd =
        NodeGroupFixture.node("fe", new FrontEndOptions(clientPort, null, null, List.of()));
    NodeOptions backEnd = NodeGroupFixture.node("be", new BackEndOptions(0, folder));
    NodeGroup group = start(List.of());
    Map<String, Integer> ports =
        Map.of("peer", frontEnd.peerPort(), "health", frontEnd.healthPort(), "client", clientPort);
    for (Map.Entry<String, Integer> port : ports.entrySet()) {
      try (ServerSocket taken = FreePorts.listen(port.getValue())) {
        assertThatThrownBy(() -> group.start(List.of(backEnd, frontEnd)))
            .isInstanceOf(HaltException.class)
            .hasMessageStartingWith(
                "fe: %s port %d on 127.0.0.1 is in use", port.getKey(), taken.getLocalPort());
      }
    }
    group.start(List.of(backEnd, frontEnd));
    assertThat(log).allMatch(line -> line.contains(" INFO "));
  }

  /** On JDK 25, Chronicle fails to unmap its files on a thread without a context class loader. */
  @Test
  void backEndReleasesItsVolumeWithoutAWarning() {
    try (CapturedStandardError libraries = new CapturedStandardError()) {
      start(List.of(NodeGroupFixture.node("be", new BackEndOptions(0, folder)))).close();
      assertThat(libraries.warnings()).isEmpty();
    }
    assertThat(log).isNotEmpty().allMatch(line -> line.contains(" INFO "));
  }

  @Test
  void failedDiskEndsARunningNodeWithOneLine() throws Exception {
    NodeGroupFixture cluster = new NodeGroupFixture(folder, 64 << 10);
    NodeGroup group = start(cluster.nodes);
    cluster.awaitComplete(0);
    await()
        .atMost(TIMEOUT)
        .ignoreExceptions()
        .until(() -> Files.createDirectory(folder.resolve("be-0-0/manifest.new")) != null);
    try (Jedis client = cluster.connect()) {
      write(client);
      assertThat(group.failure().get(TIMEOUT.toSeconds(), TimeUnit.SECONDS))
          .startsWith("be-0-0: cannot write to data folder");
      check(client);
    }
  }

  private static void write(Jedis client) {
    for (String key : KEYS) {
      client.set(key, key.repeat(200));
      client.incr("count");
    }
  }

  private static void check(Jedis client) {
    assertThat(client.mget(KEYS))
        .isEqualTo(List.of(KEYS).stream().map(key -> key.repeat(200)).toList());
    assertThat(client.incr("count")).isEqualTo(KEYS.length + 1);
  }

  private static void assertReady(URI probe) throws Exception {
    try (InputStream body = probe.toURL().openStream()) {
      assertThat(body).hasContent("ready");
    }
  }

  private void start(NodeGroupFixture cluster, boolean groupEach) {
    if (groupEach) {
      cluster.nodes.forEach(node -> start(List.of(node)));
    } else {
      start(cluster.nodes);
    }
  }

  private NodeGroup start(List<NodeOptions> nodes) {
    NodeGroup group = new NodeGroup(log::add);
    groups.add(group);
    group.start(nodes);
    return group;
  }
}
