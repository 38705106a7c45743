package io.aloha.bench.experiment;

import io.aloha.bench.process.BenchWaits;
import io.aloha.bench.process.BenchWorkspace;
import io.aloha.bench.process.ProcessUsage;
import io.aloha.bench.server.AlohaDatabase;
import io.aloha.bench.server.BenchDatabase;
import io.aloha.bench.server.PostgresDatabase;
import io.aloha.bench.server.RedisDatabase;
import io.aloha.bench.server.RespDatabase;
import io.aloha.tools.local.ReservedPorts;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A running server, and the data that has been loaded into it. */
final class ServerUnderTest implements AutoCloseable {
  private static final Path TMPFS = Path.of("/dev/shm");
  private static final int PORTS = 8;
  private static final Duration SAMPLE_INTERVAL = Duration.ofMillis(200);
  private static final double QUIET_CORES = 0.25;

  final BenchSettings settings;
  private final ServerSetup setup;
  private final Consumer<String> progress;
  private final ReservedPorts ports = new ReservedPorts();
  private final Map<String, Object> loaded = new HashMap<>();
  private BenchDatabase server;

  ServerUnderTest(ServerSetup setup, BenchSettings settings, Consumer<String> progress) {
    this.setup = setup;
    this.settings = settings;
    this.progress = progress;
    server = start();
  }

  private BenchDatabase start() {
    say("starting " + setup.name());
    BenchWorkspace workspace = BenchWorkspace.in(setup.onTmpfs() ? TMPFS : settings.data());
    try {
      int port = ports.anyRun(PORTS);
      BenchDatabase started =
          switch (setup.product()) {
            case ALOHA -> new AlohaDatabase(workspace, port, launch(setup, settings.cluster()));
            case REDIS -> new RedisDatabase(workspace, port);
            case POSTGRES -> new PostgresDatabase(workspace, port);
          };
      say("process ids " + started.processes());
      return started;
    } catch (RuntimeException e) {
      workspace.close();
      ports.close();
      throw e;
    }
  }

  BenchDatabase server() {
    return server;
  }

  /** Replaces the server by a new one, if it has data. */
  void empty() {
    if (!loaded.isEmpty()) {
      loaded.clear();
      server.workspace().close();
      server = start();
    }
  }

  private static AlohaDatabase.Launch launch(ServerSetup setup, BenchSettings.Cluster cluster) {
    Map<String, String> spec = new TreeMap<>(cluster.spec());
    spec.putAll(setup.spec());
    PeerCommit commit = setup.commit();
    Path jar = commit == null ? cluster.jar() : commit.serverJar();
    return new AlohaDatabase.Launch(jar, spec, cluster.jvmOptions(), setup.tls());
  }

  RespDatabase resp() {
    return (RespDatabase) server;
  }

  List<Integer> ports() {
    return settings.cluster().spread() ? resp().ports() : resp().ports().subList(0, 1);
  }

  void say(String step) {
    progress.accept(step);
  }

  /** Loads a data set when it is first needed. */
  <T> T data(String name, Class<T> type, Supplier<T> loader) {
    return type.cast(
        loaded.computeIfAbsent(
            name,
            missing -> {
              say("loading " + name);
              return loader.get();
            }));
  }

  Map<String, Double> cpuSeconds() {
    Map<String, Double> seconds = new TreeMap<>();
    server
        .processes()
        .forEach((name, pid) -> seconds.put(name, ProcessUsage.familyCpuSeconds(pid)));
    return seconds;
  }

  /** Gives the server up to so long to finish what earlier work has left it to do. */
  void settle(Duration longest) {
    long end = System.nanoTime() + longest.toNanos();
    double used;
    do {
      double before = totalCpuSeconds();
      BenchWaits.pause(SAMPLE_INTERVAL);
      used = totalCpuSeconds() - before;
    } while (used > QUIET_CORES * SAMPLE_INTERVAL.toNanos() / 1e9 && System.nanoTime() - end < 0);
  }

  private double totalCpuSeconds() {
    return cpuSeconds().values().stream().mapToDouble(Double::doubleValue).sum();
  }

  @Override
  public void close() {
    try (ports) {
      server.workspace().close();
    }
  }
}
