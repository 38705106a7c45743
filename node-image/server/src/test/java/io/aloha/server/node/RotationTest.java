package io.aloha.server.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.aloha.crds.document.Documents;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Settings;
import io.aloha.engine.membership.Topology;
import io.aloha.server.FreePorts;
import io.aloha.server.client.ClusterStatus;
import io.aloha.server.client.Endpoint;
import io.aloha.server.client.Login;
import io.aloha.server.node.NodeOptions.BackEndDuty;
import io.aloha.server.node.NodeOptions.Duty;
import io.aloha.server.node.NodeOptions.FileManagerDuty;
import io.aloha.server.node.NodeOptions.FrontEndDuty;
import io.aloha.server.security.TestCa;
import io.aloha.server.security.Trust;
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
class RotationTest {
  private static final Duration PATIENCE = Duration.ofMinutes(3);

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
    Endpoint endpoint =
        new Endpoint(
            Endpoint.LOOPBACK,
            port,
            Login.fromFiles(password, null),
            Trust.of(tls.resolve("ca.crt"), Endpoint.LOOPBACK));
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
    Endpoint outdated =
        new Endpoint(Endpoint.LOOPBACK, port, "first secret").withTls(endpoint.tls());
    assertThat(outdated.statusJson()).contains("\"nodes\"");
    nextLeaf.mount(tls, next.pem);
    awaitTakenUp(13);
    Files.delete(previous);
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThatThrownBy(outdated::statusJson)
                    .hasMessageContaining("refused the password"));
    stopping = true;
    load.join();

    try (Jedis jedis = endpoint.connect(PATIENCE)) {
      assertThat(jedis.get("n")).isEqualTo(acknowledged.toString());
      await().until(() -> jedis.info("keyspace").contains("db0:keys=1,expires=0"));
    }
    assertThat(awaitReady(endpoint).version()).isEqualTo(version);
    assertThat(log).noneMatch(line -> line.contains(" secret") || line.contains("WARN"));
  }

  private void increment(Endpoint endpoint) {
    while (!stopping) {
      try (Jedis jedis = endpoint.connect(PATIENCE)) {
        for (int i = 0; i < 10; i++) {
          assertThat(jedis.incr("n")).isEqualTo(acknowledged.incrementAndGet());
        }
      }
    }
  }

  /** Waits for that many lines in all, and then for writes under the new files. */
  private void awaitTakenUp(int lines) {
    await()
        .atMost(PATIENCE)
        .until(
            () ->
                log.stream().filter(line -> line.contains("took up the new TLS")).count() >= lines);
    long before = acknowledged.get();
    await()
        .atMost(PATIENCE)
        .until(() -> load.isDone() || acknowledged.get() > before + 20);
    assertThat(load).isNotDone();
  }

  private static ClusterStatus awaitReady(Endpoint endpoint) {
    return await()
        .atMost(PATIENCE)
        .until(endpoint::probe, seen -> seen.filter(ClusterStatus::ready).isPresent())
        .orElseThrow();
  }

  private void start(Path tls, Path password) throws IOException {
    List<NodeOptions> nodes =
        List.of(
            node("be-0", new BackEndDuty(0, folder.resolve("be-0")), tls),
            node("be-1", new BackEndDuty(0, folder.resolve("be-1")), tls),
            node(
                "fe",
                new FrontEndDuty(
                    port, null, List.of(), new ClientAccess(null, password, null, tls)),
                tls),
            node("em", new FileManagerDuty(folder), tls));
    Topology topology =
        new Topology(
            1,
            new Settings(10_000, 1, 300_000, 64 << 20),
            nodes.stream().map(RotationTest::place).toList());
    Files.writeString(folder.resolve(Documents.TOPOLOGY), Documents.write(topology));
    for (NodeOptions node : nodes) {
      NodeGroup group = new NodeGroup(log::add);
      groups.add(group);
      group.start(List.of(node));
    }
  }

  private static Topology.Place place(NodeOptions node) {
    int partition = node.duty() instanceof BackEndDuty ? 0 : Member.NO_PARTITION;
    return new Topology.Place(node.name(), node.component(), partition, List.of(node.address()));
  }

  private static NodeOptions node(String name, Duty duty, Path tls) {
    String host = Endpoint.LOOPBACK;
    return new NodeOptions(
        "test", name, host, host, FreePorts.next(), NodeOptions.NO_HEALTH_PORT, duty, tls);
  }
}
