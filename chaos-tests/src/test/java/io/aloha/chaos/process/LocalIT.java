package io.aloha.chaos.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.server.client.ClusterStatus;
import io.aloha.server.demo.Bank;
import io.aloha.server.demo.Trade;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import redis.clients.jedis.Jedis;

class LocalIT extends ClusterTestBase {
  @Test
  void whatCannotStartGetsOneClearLine() throws IOException {
    LocalRun running = cluster(LocalRun.ONE_COPY).start("--in-process");
    LocalRun other = cluster(LocalRun.ONE_COPY);
    assertThat(refusal(other.file(), running.port(), other.data()))
        .contains("port " + running.port() + " is in use");
    assertThat(refusal(other.file(), other.port(), running.data()))
        .contains(running.data() + " is in use");
    assertThat(refusal(other.file(), other.port(), other.file())).contains("is not a folder");

    other.edit("backends: {replica: 1}");
    assertThat(refusal(other.file(), other.port(), other.data()))
        .contains("spec.backends.replica is not a field");
    assertThat(Program.aloha("status", "--port", other.port()).failedWithOneLine())
        .contains("no front end answers at 127.0.0.1:" + other.port());

    running.killEverything();

    Files.writeString(other.file(), Files.readString(running.file()).replace("bank", "shop"));
    assertThat(refusal(other.file(), other.port(), running.data()))
        .contains("holds the cluster bank, not shop");
  }

  @ParameterizedTest(name = "killed with -9: {0}")
  @ValueSource(booleans = {false, true})
  void nodesEndWithTheLauncher(boolean killed) {
    LocalRun cluster = cluster(LocalRun.ONE_COPY).start();
    List<ProcessHandle> nodes = cluster.launcher().children().toList();
    ClusterStatus status =
        ClusterStatus.parse(
            Program.aloha("status", "--json", "--port", cluster.port()).succeeded());
    assertThat(status.nodes().stream().map(ClusterStatus.Node::pid))
        .hasSize(3)
        .containsExactlyInAnyOrderElementsOf(nodes.stream().map(ProcessHandle::pid).toList());
    cluster.awaitOutput("bank is ready at 127.0.0.1:" + cluster.port());

    LocalRun.signal(cluster.launcher().toHandle(), killed ? "KILL" : "TERM");
    LocalRun.awaitEnd(nodes);
    assertThat(cluster.frontEnd(0).probe()).isEmpty();
  }

  @ParameterizedTest(name = "in one process: {0}")
  @ValueSource(booleans = {false, true})
  void editsAreFollowedUnderLoad(boolean inProcess) {
    String patient = ", failureTimeout: 20s";
    LocalRun cluster = cluster(LocalRun.ONE_COPY + patient);
    cluster.start(inProcess ? new String[] {"--in-process"} : new String[0]);
    Bank bank = Bank.open(cluster.frontEnd(0), 1);
    Trade trade = bank.trade(List.of(cluster.frontEnd(0)));
    try (trade) {
      cluster.edit("backends: {partitions: 1}" + patient);
      cluster.awaitStatus(status -> status.ready() && status.nodes().size() == 6);
      if (!inProcess) {
        // Makes the replica that is about to be removed the primary.
        cluster.process("bank-be-0-0").destroyForcibly();
        assertThat(cluster.awaitFullStrength().primary(0).name()).isEqualTo("bank-be-0-1");
      }
      cluster.edit(LocalRun.ONE_COPY + patient);
      for (String removed : List.of("bank-be-0-1", "bank-fe-1", "bank-em-1")) {
        cluster.awaitOutput("Stopped " + removed);
      }
      cluster.awaitStatus(status -> status.ready() && status.nodes().size() == 3);
      trade.awaitTransfers(10);
    }
    assertThat(trade.errors()).isEmpty();
    assertThat(cluster.launcher().children()).hasSize(inProcess ? 0 : 3);
    assertThat(cluster.frontEnd(1).probe()).isEmpty();
    bank.check(cluster.frontEnd(0));
  }

  @Test
  void partitionsAreAddedAndRemovedUnderLoadAndAcrossARestart() {
    String patient = ", failureTimeout: 20s, history: {retention: 1s}";
    LocalRun cluster = cluster(LocalRun.ONE_COPY + patient).start("--in-process");
    Bank bank = Bank.open(cluster.frontEnd(0), 3);
    Trade trade = bank.trade(List.of(cluster.frontEnd(0)));
    try (trade) {
      for (int partitions : List.of(3, 2)) {
        cluster.edit(
            LocalRun.ONE_COPY.replace("partitions: 1", "partitions: " + partitions) + patient);
        cluster.awaitStatus(status -> status.ready() && status.nodes().size() == 2 + partitions);
        trade.awaitTransfers(10);
      }
      cluster.awaitOutput("Stopped bank-be-2-0");
    }
    assertThat(trade.errors()).isEmpty();
    bank.check(cluster.frontEnd(0));

    cluster.killEverything();
    cluster.edit(LocalRun.ONE_COPY + patient);
    cluster.start("--in-process");
    cluster.awaitOutput("Stopped bank-be-1-0");
    bank.check(cluster.frontEnd(0));
  }

  @Test
  void primariesHandOverOnSigterm() {
    LocalRun cluster =
        cluster("backends: {partitions: 1}, frontends: {replicas: 1}, failureTimeout: 20s").start();
    Bank bank = Bank.open(cluster.frontEnd(0), 1);
    Trade trade = bank.trade(List.of(cluster.frontEnd(0)));
    try (trade) {
      ClusterStatus status = cluster.awaitStatus(ClusterStatus::ready);
      for (String primary : List.of(status.primary(0).name(), status.manager().name())) {
        LocalRun.signal(cluster.process(primary), "TERM");
        cluster.awaitOutput("membership \\d+: .*" + primary + " shuts down");
        cluster.awaitFullStrength();
      }
    }
    assertThat(trade.errors()).isEmpty();
    bank.check(cluster.frontEnd(0));
  }

  @Test
  void aRefusedEditGetsOneLineAndChangesNothing() throws IOException {
    LocalRun cluster = cluster(LocalRun.ONE_COPY).start("--in-process");
    Path topology = cluster.data().resolve("documents/topology.json");
    String before = Files.readString(topology);

    cluster.edit("backends: {partitions: 1, replicas: many}");
    cluster.awaitOutput("ignored.*spec.backends.replicas must be a whole number");
    cluster.edit("backends: {partitions: 1, storage: {size: 512Mi}}");
    cluster.awaitOutput("ignored.*spec.backends.storage.size");
    try (ServerSocket squatter =
        new ServerSocket(cluster.port() + 1, 1, InetAddress.getLoopbackAddress())) {
      cluster.edit("backends: {partitions: 1}");
      cluster.awaitOutput("ignored.*port " + squatter.getLocalPort() + " is in use");
    }

    assertThat(cluster.output().lines().filter(line -> line.contains("ignored"))).hasSize(3);
    assertThat(topology).hasContent(before);
    assertThat(Program.aloha("status", "--port", cluster.port()).succeeded())
        .startsWith("Ready")
        .containsPattern("bank-be-0-0 +backend +0 +primary");
  }

  @Test
  void aReplicaRemovedBetweenRunsStillHandsOverTheOnlyCopy() {
    LocalRun cluster = cluster(LocalRun.TWO_COPIES).start("--in-process");
    try (Jedis jedis = cluster.connect()) {
      jedis.set("key", "kept");
    }
    cluster.killEverything();
    cluster.volume("bank-be-0-0").wipe();
    cluster.edit(LocalRun.ONE_COPY);
    cluster.start("--in-process");
    cluster.awaitOutput("Stopped bank-be-0-1");
    try (Jedis jedis = cluster.connect()) {
      assertThat(jedis.get("key")).isEqualTo("kept");
    }
  }

  @Test
  void aNodeThatKeepsDyingIsRetriedMoreSlowlyAndItsReasonIsShown() {
    LocalRun cluster = cluster(LocalRun.ONE_COPY + ", jvmOptions: [-Xnonsense]");
    cluster.launch();
    cluster.awaitOutput(
        "bank-fe-0 exited with status 1, and starts again in 1000 ms: .*-Xnonsense");
  }

  private static String refusal(Path file, int port, Path data) {
    return Program.aloha("local", file, "--port", port, "--data", data).failedWithOneLine();
  }
}
