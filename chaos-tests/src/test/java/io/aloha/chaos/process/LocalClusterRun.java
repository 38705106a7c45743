package io.aloha.chaos.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.client.StatusReply;
import io.aloha.tools.local.ReservedPorts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import redis.clients.jedis.Jedis;

/** {@code aloha local} as a user runs it, with its resource, output and data in one folder. */
public final class LocalClusterRun implements AutoCloseable {
  /** The fewest nodes that keep two copies. */
  static final String TWO_COPIES =
      "backends: {partitions: 1}, frontends: {replicas: 1}, epochManagers: {replicas: 1}";

  /** One node of each kind. */
  public static final String ONE_COPY =
      TWO_COPIES.replace("partitions: 1", "partitions: 1, replicas: 1");

  private static final Duration PATIENCE = Duration.ofMinutes(5);
  private static final int MOST_FRONT_ENDS = 3;

  private final Path folder;
  private final ReservedPorts ports = new ReservedPorts();
  private final int port = ports.anyRun(MOST_FRONT_ENDS);
  private final List<String> launcherOptions;
  private Process launcher;
  private long version;

  /**
   * Takes the fields of the resource's spec, in YAML's flow style. Unless they include jvmOptions,
   * the launcher and the nodes get those of {@link QuickJvmStart}.
   */
  public LocalClusterRun(Path folder, String spec) {
    this.folder = folder;
    launcherOptions =
        choosesJvmOptions(spec) ? List.of(QuickJvmStart.QUICK_COMPILER) : QuickJvmStart.options();
    edit(spec);
  }

  /** Starts the launcher, and waits for full strength. */
  public LocalClusterRun start(String... flags) {
    launch(flags);
    awaitFullStrength();
    return this;
  }

  public void launch(String... flags) {
    List<String> command =
        FinishedProgram.alohaCommandWith(
            launcherOptions, "local", file(), "--port", port, "--data", data());
    command.addAll(List.of(flags));
    try {
      launcher =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(Redirect.appendTo(folder.resolve("output").toFile()))
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void edit(String spec) {
    String head = "apiVersion: aloha.io/v1alpha1\nkind: AlohaCluster\nmetadata: {name: bank}\n";
    String quickStart =
        choosesJvmOptions(spec)
            ? ""
            : "jvmOptions: ['" + String.join("', '", QuickJvmStart.options()) + "'], ";
    try {
      Files.createDirectories(folder);
      Files.writeString(file(), head + "spec: {" + quickStart + spec + "}\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean choosesJvmOptions(String spec) {
    return spec.contains("jvmOptions");
  }

  public Path file() {
    return folder.resolve("bank.yaml");
  }

  public Path data() {
    return folder.resolve("data");
  }

  VolumeFiles volume(String node) {
    return new VolumeFiles(data().resolve("volumes").resolve(node));
  }

  public int port() {
    return port;
  }

  FrontEndEndpoint frontEnd(int index) {
    return FrontEndEndpoint.local(port + index);
  }

  public Jedis connect() {
    return frontEnd(0).connect(PATIENCE);
  }

  Process launcher() {
    return launcher;
  }

  /** All that the launcher has printed, over all its starts. */
  public String output() {
    try {
      return new String(Files.readAllBytes(folder.resolve("output")), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void awaitOutput(String pattern) {
    await().untilAsserted(() -> assertThat(output()).containsPattern(pattern));
  }

  /** Waits for a ready cluster whose membership is newer than at the last such wait or fault. */
  StatusReply awaitFullStrength() {
    StatusReply status = awaitStatus(now -> now.ready() && now.version() > version);
    version = status.version();
    return status;
  }

  StatusReply awaitStatus(Predicate<StatusReply> wanted) {
    return await()
        .until(frontEnd(0)::probe, (Optional<StatusReply> now) -> now.filter(wanted).isPresent())
        .orElseThrow();
  }

  ConditionFactory await() {
    return Awaitility.await("the cluster in " + folder)
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(100))
        .atMost(PATIENCE)
        .failFast("the launcher ended; see its output in " + folder, () -> !launcher.isAlive());
  }

  /** The node's process, by the pid that the status gives. */
  ProcessHandle process(String node) {
    StatusReply status = awaitStatus(now -> now.node(node).isPresent());
    version = Math.max(version, status.version());
    long pid = status.node(node).orElseThrow().pid();
    return launcher.children().filter(child -> child.pid() == pid).findFirst().orElseThrow();
  }

  /** Sends a signal that Java has no call for, such as STOP. */
  static void signal(ProcessHandle process, String name) {
    FinishedProgram.run("sh", "-c", "kill -" + name + " " + process.pid()).succeeded();
  }

  /** Kills the nodes and the launcher with -9. */
  public void killEverything() {
    List<ProcessHandle> nodes = launcher.children().toList();
    nodes.forEach(ProcessHandle::destroyForcibly);
    launcher.destroyForcibly().onExit().join();
    awaitEnd(nodes);
  }

  /** An orphan may stay a zombie, which counts as alive but has no command any more. */
  static void awaitEnd(List<ProcessHandle> processes) {
    Awaitility.await()
        .atMost(PATIENCE)
        .until(() -> processes.stream().allMatch(node -> node.info().command().isEmpty()));
  }

  @Override
  public void close() {
    if (launcher != null) {
      killEverything();
    }
    ports.close();
  }
}
