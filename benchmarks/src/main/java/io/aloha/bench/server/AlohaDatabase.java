package io.aloha.bench.server;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.aloha.bench.process.BenchException;
import io.aloha.bench.process.BenchWaits;
import io.aloha.bench.process.BenchWorkspace;
import io.aloha.bench.process.ChildProgram;
import io.aloha.cluster.membership.Component;
import io.aloha.tools.client.StatusReply;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisException;

/** A cluster under {@code aloha local}, with a process for each node. */
public final class AlohaDatabase implements RespDatabase {
  private static final String NAME = "bench";
  private static final String RESOURCE = "cluster.json";

  /**
   * How a cluster is started.
   *
   * @param jar the server's
   * @param spec fields of the resource, by paths such as {@code backends.replicas}
   */
  public record Launch(Path jar, Map<String, String> spec, List<String> jvmOptions, TlsScope tls) {}

  private final BenchWorkspace workspace;
  private final int port;
  private final Launch launch;
  private final ChildProgram launcher;
  private Map<String, String> spec;
  private StatusReply status;

  /** Front ends listen on the port and those after it. */
  public AlohaDatabase(BenchWorkspace workspace, int port, Launch launch) {
    this.workspace = workspace;
    this.port = port;
    this.launch = launch;
    spec = launch.spec();
    workspace.write(RESOURCE, resource(spec, launch.jvmOptions()));
    workspace.write("procedures.jar", ProcedureJar.bytes());
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"));
    command.addAll(List.of("-jar", launch.jar().toString(), "local", RESOURCE, "--data=data"));
    command.addAll(List.of("--port=" + port, "--procedures=procedures.jar"));
    command.addAll(launch.tls().prepare(workspace));
    launcher = workspace.start("aloha", command);
    if (!launch.jvmOptions().isEmpty()) {
      // A flight recording is written as its JVM exits.
      workspace.beforeKilling(
          () -> {
            launcher.process().destroy();
            BenchWorkspace.awaitEnd(launcher);
          });
    }
    status = awaitVersionAfter(0);
  }

  /** Makes the running cluster follow its first spec with these fields changed. */
  public void edit(Map<String, String> changes) {
    Map<String, String> wanted = new TreeMap<>(launch.spec());
    wanted.putAll(changes);
    if (!wanted.equals(spec)) {
      spec = wanted;
      workspace.write(RESOURCE, resource(spec, launch.jvmOptions()));
      status = awaitVersionAfter(status.version());
    }
  }

  static byte[] resource(Map<String, String> fields, List<String> jvmOptions) {
    ObjectNode resource = JsonNodeFactory.instance.objectNode();
    resource.put("apiVersion", "aloha.io/v1alpha1").put("kind", "AlohaCluster");
    resource.putObject("metadata").put("name", NAME);
    ObjectNode spec = resource.putObject("spec");
    jvmOptions.forEach(spec.putArray("jvmOptions")::add);
    fields.forEach(
        (path, value) -> {
          int dot = path.lastIndexOf('.');
          ObjectNode parent =
              dot < 0 ? spec : spec.withObject("/" + path.substring(0, dot).replace('.', '/'));
          if (value.matches("\\d{1,9}")) {
            parent.put(path.substring(dot + 1), Integer.parseInt(value));
          } else {
            parent.put(path.substring(dot + 1), value);
          }
        });
    return resource.toString().getBytes(StandardCharsets.UTF_8);
  }

  private StatusReply awaitVersionAfter(long version) {
    List<StatusReply> found = new ArrayList<>();
    BenchWaits.await(
        "ALOHA to be ready",
        () -> {
          launcher.requireAlive();
          ask().filter(now -> now.ready() && now.version() > version).ifPresent(found::add);
          return !found.isEmpty();
        });
    return found.get(0);
  }

  private Optional<StatusReply> ask() {
    try (Jedis jedis = LoopbackConnections.connect(port, authority())) {
      Object reply = jedis.sendCommand(() -> "ALOHA.STATUS".getBytes(StandardCharsets.UTF_8));
      return Optional.of(StatusReply.parse(new String((byte[]) reply, StandardCharsets.UTF_8)));
    } catch (JedisException notAnswering) {
      return Optional.empty();
    }
  }

  /** Whether some back end has a second checkpoint: it is writing one, or deleting the last. */
  public boolean isCheckpointing() {
    Path volumes = workspace.folder().resolve("data/volumes");
    return nodes(Component.BACKEND).anyMatch(node -> checkpoints(volumes.resolve(node.name())) > 1);
  }

  private static long checkpoints(Path volume) {
    try (Stream<Path> files = Files.list(volume)) {
      return files.filter(file -> file.getFileName().toString().startsWith("checkpoint-")).count();
    } catch (IOException e) {
      throw new BenchException("cannot list " + volume, e);
    }
  }

  private Stream<StatusReply.Node> nodes(Component component) {
    return status.nodes().stream().filter(node -> node.component().equals(component.label()));
  }

  private static long pid(StatusReply.Node node) {
    return Objects.requireNonNull(node.pid(), "a local node's pid");
  }

  @Override
  public BenchWorkspace workspace() {
    return workspace;
  }

  @Override
  public String version() {
    String version = StatusReply.class.getPackage().getImplementationVersion();
    return "ALOHA " + Objects.requireNonNullElse(version, "(not packaged)");
  }

  @Override
  public Map<String, Long> processes() {
    Map<String, Long> processes = new TreeMap<>();
    status
        .nodes()
        .forEach(node -> processes.put(node.name().substring(NAME.length() + 1), pid(node)));
    return processes;
  }

  @Override
  public void requireIntact() {
    launcher.requireAlive();
    StatusReply now = ask().orElseThrow(() -> new BenchException("ALOHA does not answer"));
    if (now.version() != status.version()) {
      throw new BenchException("ALOHA's membership changed during the run: " + now.cause());
    }
  }

  @Override
  public List<Integer> ports() {
    int frontEnds = (int) nodes(Component.FRONTEND).count();
    return IntStream.range(port, port + frontEnds).boxed().toList();
  }

  @Override
  public Optional<Path> authority() {
    return launch.tls().authority(workspace);
  }

  @Override
  public List<Long> replicas() {
    return nodes(Component.BACKEND).map(AlohaDatabase::pid).toList();
  }
}
