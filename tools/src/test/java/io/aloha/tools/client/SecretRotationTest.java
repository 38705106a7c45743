package io.aloha.tools.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.aloha.cluster.document.DocumentCodec;
import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Topology;
import io.aloha.server.FreePorts;
import io.aloha.server.node.ClientAccess;
import io.aloha.server.node.NodeGroup;
import io.aloha.server.node.NodeOptions;
import io.aloha.server.node.NodeOptions.BackEndOptions;
import io.aloha.server.node.NodeOptions.FileManagerOptions;
import io.aloha.server.node.NodeOptions.FrontEndOptions;
import io.aloha.server.node.NodeOptions.RoleOptions;
import io.aloha.server.security.ServerTrust;
import io.aloha.server.security.TestCa;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;

/** Each node has a group of its own, so that they talk through sockets. */
class SecretRotationTest {
  private static final Duration TIMEOUT = Duration.ofMinutes(3);

  private final List<NodeGroup> groups = new ArrayList<>();
  private final List<String> log = new CopyOnWriteArrayList<>();
  private final AtomicLong acknowledged = new AtomicLong();
  private final int port = FreePorts.next();
  private CompletableFuture<Void> load = new CompletableFuture<>();
  private volatile boolean stopping;
  @TempDir private Path folder;

  @AfterEach
  void stopNodes() {
    stopping = true;
    groups.forEach(NodeGroup::close);
  }

  @Test
  void caCertificatesAndPasswordRotateUnderLoadWithoutAnErrorOrAFailover() throws IOException {
    TestCa old = new TestCa();
    TestCa next = new TestCa();
    TestCa.Leaf oldLeaf = old.issue();
    TestCa.Leaf nextLeaf = next.issue();
    Path tls = oldLeaf.mount(folder.resolve("tls"), old.pem);
    Path password = Files.writeString(folder.resolve("password"), "first secret");
    start(tls, password);
    FrontEndEndpoint endpoint =
        new FrontEndEndpoint(
            FrontEndEndpoint.LOOPBACK,
            port,
            ToolLogin.fromFiles(password, null),
            ServerTrust.of(tls.resolve("ca.crt"), FrontEndEndpoint.LOOPBACK));
    long version = awaitReady(endpoint).version();
    load = CompletableFuture.runAsync(() -> increment(endpoint), task -> new Thread(task).start());

    // Four nodes take up each step, and the front end a new certificate twice.
    oldLeaf.mount(tls, old.pem + next.pem);
    awaitTakenUp(4);
    nextLeaf.mount(tls, old.pem + next.pem);
    Path previous = Files.copy(password, folder.resolve("password.previous"));
    Files.move(
        Files.writeString(folder.resolve("new"), "second secret"),
        password,
        StandardCopyOption.ATOMIC_MOVE);
    awaitTakenUp(9);
    FrontEndEndpoint outdated =
        new FrontEndEndpoint(FrontEndEndpoint.LOOPBACK, port, "first secret")
            .withTls(endpoint.tls());
    assertThat(outdated.statusJson()).contains("\"nodes\"");
    nextLeaf.mount(tls, next.pem);
    awaitTakenUp(13);
    Files.delete(previous);
    await()
        .atMost(TIMEOUT)
        .untilAsserted(
            () ->
                assertThatThrownBy(outdated::statusJson)
                    .hasMessageContaining("refused the password"));
    stopping = true;
    load.join();

    try (Jedis jedis = endpoint.connect(TIMEOUT)) {
      assertThat(jedis.get("n")).isEqualTo(acknowledged.toString());
      await().until(() -> jedis.info("keyspace").contains("db0:keys=1,expires=0"));
    }
    assertThat(awaitReady(endpoint).version()).isEqualTo(version);
    assertThat(log).noneMatch(line -> line.contains(" secret") || line.contains("WARN"));
  }

  private void increment(FrontEndEndpoint endpoint) {
    while (!stopping) {
      try (Jedis jedis = endpoint.connect(TIMEOUT)) {
        for (int i = 0; i < 10; i++) {
          assertThat(jedis.incr("n")).isEqualTo(acknowledged.incrementAndGet());
        }
      }
    }
  }

  /** Waits for that many lines in all, and then for writes under the new files. */
  private void awaitTakenUp(int lines) {
    await()
        .atMost(TIMEOUT)
        .until(
            () ->
                log.stream().filter(line -> line.contains("took up the new TLS")).count() >= lines);
    long before = acknowledged.get();
    await().atMost(TIMEOUT).until(() -> load.isDone() || acknowledged.get() > before + 20);
    assertThat(load).isNotDone();
  }

  private static StatusReply awaitReady(FrontEndEndpoint endpoint) {
    return await()
        .atMost(TIMEOUT)
        .until(endpoint::probe, seen -> seen.filter(StatusReply::ready).isPresent())
        .orElseThrow();
  }

  private void start(Path tls, Path password) throws IOException {
    List<NodeOptions> nodes =
        List.of(
            node("be-0", new BackEndOptions(0, folder.resolve("be-0")), tls),
            node("be-1", new BackEndOptions(0, folder.resolve("be-1")), tls),
            node(
                "fe",
                new FrontEndOptions(
                    port, null, List.of(), new ClientAccess(null, password, null, tls)),
                tls),
            node("em", new FileManagerOptions(folder), tls));
    Topology topology =
        new Topology(
            1,
            new ClusterSettings(10_000, 1, 300_000, 64 << 20),
            nodes.stream().map(SecretRotationTest::place).toList());
    Files.writeString(folder.resolve(DocumentCodec.TOPOLOGY), DocumentCodec.write(topology));
    for (NodeOptions node : nodes) {
      NodeGroup group = new NodeGroup(log::add);
      groups.add(group);
      group.start(List.of(node));
    }
  }

  private static Topology.Place place(NodeOptions node) {
    int partition = node.roleOptions() instanceof BackEndOptions ? 0 : Member.NO_PARTITION;
    return new Topology.Place(node.name(), node.component(), partition, List.of(node.address()));
  }

  private static NodeOptions node(String name, RoleOptions roleOptions, Path tls) {
    String host = FrontEndEndpoint.LOOPBACK;
    return new NodeOptions(
        "test", name, host, host, FreePorts.next(), NodeOptions.NO_HEALTH_PORT, roleOptions, tls);
  }
}
