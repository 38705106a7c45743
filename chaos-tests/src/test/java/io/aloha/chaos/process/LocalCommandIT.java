package io.aloha.chaos.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.tools.client.StatusReply;
import io.aloha.tools.demo.DemoBank;
import io.aloha.tools.demo.DemoLoad;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import redis.clients.jedis.Jedis;

@Tag("slow")
class LocalCommandIT extends LocalClusterTestBase {
  @Test
  void whatCannotStartGetsOneClearLine() throws IOException {
    LocalClusterRun running = cluster(LocalClusterRun.ONE_COPY).start("--in-process");
    LocalClusterRun other = cluster(LocalClusterRun.ONE_COPY);
    assertThat(refusal(other.file(), running.port(), other.data()))
        .contains("port " + running.port() + " is in use");
    assertThat(refusal(other.file(), other.port(), running.data()))
        .contains(running.data() + " is in use");
    assertThat(refusal(other.file(), other.port(), other.file())).contains("is not a folder");

    other.edit("backends: {replica: 1}");
    assertThat(refusal(other.file(), other.port(), other.data()))
        .contains("spec.backends.replica is not a field");
    assertThat(FinishedProgram.aloha("status", "--port", other.port()).failedWithOneLine())
        .contains("no front end answers at 127.0.0.1:" + other.port());

    running.killEverything();

    Files.writeString(other.file(), Files.readString(running.file()).replace("bank", "shop"));
    assertThat(refusal(other.file(), other.port(), running.data()))
        .contains("holds the cluster bank, not shop");
  }

  @ParameterizedTest(name = "killed with -9: {0}")
  @ValueSource(booleans = {false, true})
  void nodesEndWithTheLauncher(boolean killed) {
    LocalClusterRun cluster = cluster(LocalClusterRun.ONE_COPY).start();
    List<ProcessHandle> nodes = cluster.launcher().children().toList();
    StatusReply status =
        StatusReply.parse(
            FinishedProgram.aloha("status", "--json", "--port", cluster.port()).succeeded());
    assertThat(status.nodes().stream().map(StatusReply.Node::pid))
        .hasSize(3)
        .containsExactlyInAnyOrderElementsOf(nodes.stream().map(ProcessHandle::pid).toList());
    cluster.awaitOutput("bank is ready at 127.0.0.1:" + cluster.port());

    LocalClusterRun.signal(cluster.launcher().toHandle(), killed ? "KILL" : "TERM");
    LocalClusterRun.awaitEnd(nodes);
    assertThat(cluster.frontEnd(0).probe()).isEmpty();
  }

  @ParameterizedTest(name = "in one process: {0}")
  @ValueSource(booleans = {false, true})
  void editsAreFollowedUnderLoad(boolean inProcess) {
    String patient = ", failureTimeout: 20s";
    LocalClusterRun cluster = cluster(LocalClusterRun.ONE_COPY + patient);
    cluster.start(inProcess ? new String[] {"--in-process"} : new String[0]);
    DemoBank bank = DemoBank.open(cluster.frontEnd(0), 1);
    DemoLoad load = bank.startLoad(List.of(cluster.frontEnd(0)));
    try (load) {
      cluster.edit("backends: {partitions: 1}" + patient);
      cluster.awaitStatus(status -> status.ready() && status.nodes().size() == 6);
      if (!inProcess) {
        // Makes the replica that is about to be removed the primary.
        cluster.process("bank-be-0-0").destroyForcibly();
        assertThat(cluster.awaitFullStrength().primary(0).name()).isEqualTo("bank-be-0-1");
      }
      cluster.edit(LocalClusterRun.ONE_COPY + patient);
      for (String removed : List.of("bank-be-0-1", "bank-fe-1", "bank-em-1")) {
        cluster.awaitOutput("Stopped " + removed);
      }
      cluster.awaitStatus(status -> status.ready() && status.nodes().size() == 3);
      load.awaitTransfers(10);
    }
    assertThat(load.errors()).isEmpty();
    assertThat(cluster.launcher().children()).hasSize(inProcess ? 0 : 3);
    assertThat(cluster.frontEnd(1).probe()).isEmpty();
    bank.check(cluster.frontEnd(0));
  }

  @Test
  void partitionsAreAddedAndRemovedUnderLoadAndAcrossARestart() {
    String patient = ", failureTimeout: 20s, history: {retention: 1s}";
    LocalClusterRun cluster = cluster(LocalClusterRun.ONE_COPY + patient).start("--in-process");
    DemoBank bank = DemoBank.open(cluster.frontEnd(0), 3);
    DemoLoad load = bank.startLoad(List.of(cluster.frontEnd(0)));
    try (load) {
      for (int partitions : List.of(3, 2)) {
        cluster.edit(
            LocalClusterRun.ONE_COPY.replace("partitions: 1", "partitions: " + partitions)
                + patient);
        cluster.awaitStatus(status -> status.ready() && status.nodes().size() == 2 + partitions);
        load.awaitTransfers(10);
      }
      cluster.awaitOutput("Stopped bank-be-2-0");
    }
    assertThat(load.errors()).isEmpty();
    bank.check(cluster.frontEnd(0));

    cluster.killEverything();
    cluster.edit(LocalClusterRun.ONE_COPY + patient);
    cluster.start("--in-process");
    cluster.awaitOutput("Stopped bank-be-1-0");
    bank.check(cluster.frontEnd(0));
  }

  @Test
  void primariesHandOverOnSigterm() {
    LocalClusterRun cluster =
        cluster("backends: {partitions: 1}, frontends: {replicas: 1}, failureTimeout: 20s").start();
    DemoBank bank = DemoBank.open(cluster.frontEnd(0), 1);
    DemoLoad load = bank.startLoad(List.of(cluster.frontEnd(0)));
    try (load) {
      StatusReply status = cluster.awaitStatus(StatusReply::ready);
      for (String primary : List.of(status.primary(0).name(), status.manager().name())) {
        LocalClusterRun.signal(cluster.process(primary), "TERM");
        cluster.awaitOutput("membership \\d+: .*" + primary + " shuts down");
        cluster.awaitFullStrength();
      }
    }
    assertThat(load.errors()).isEmpty();
    bank.check(cluster.frontEnd(0));
  }

  @Test
  void aRefusedEditGetsOneLineAndChangesNothing() throws IOException {
    LocalClusterRun cluster = cluster(LocalClusterRun.ONE_COPY).start("--in-process");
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
    assertThat(FinishedProgram.aloha("status", "--port", cluster.port()).succeeded())
        .startsWith("Ready")
        .containsPattern("bank-be-0-0 +backend +0 +primary");
  }

  @Test
  void aReplicaRemovedBetweenRunsStillHandsOverTheOnlyCopy() {
    LocalClusterRun cluster = cluster(LocalClusterRun.TWO_COPIES).start("--in-process");
    try (Jedis jedis = cluster.connect()) {
      jedis.set("key", "kept");
    }
    cluster.killEverything();
    cluster.volume("bank-be-0-0").wipe();
    cluster.edit(LocalClusterRun.ONE_COPY);
    cluster.start("--in-process");
    cluster.awaitOutput("Stopped bank-be-0-1");
    try (Jedis jedis = cluster.connect()) {
      assertThat(jedis.get("key")).isEqualTo("kept");
    }
  }

  @Test
  void aNodeThatKeepsDyingIsRetriedMoreSlowlyAndItsReasonIsShown() {
    LocalClusterRun cluster = cluster(LocalClusterRun.ONE_COPY + ", jvmOptions: [-Xnonsense]");
    cluster.launch();
    cluster.awaitOutput(
        "bank-fe-0 exited with status 1, and starts again in 1000 ms: .*-Xnonsense");
  }

  private static String refusal(Path file, int port, Path data) {
    return FinishedProgram.aloha("local", file, "--port", port, "--data", data).failedWithOneLine();
  }
}
