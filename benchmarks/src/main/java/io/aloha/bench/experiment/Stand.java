package io.aloha.bench.experiment;

import io.aloha.bench.process.Patience;
import io.aloha.bench.process.Usage;
import io.aloha.bench.process.Workspace;
import io.aloha.bench.server.AlohaServer;
import io.aloha.bench.server.PostgresServer;
import io.aloha.bench.server.RedisServer;
import io.aloha.bench.server.RespServer;
import io.aloha.bench.server.Server;
import io.aloha.server.local.Ports;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A running server, and the data that has been loaded into it. */
final class Stand implements AutoCloseable {
  private static final Path TMPFS = Path.of("/dev/shm");
  private static final int PORTS = 8;
  private static final Duration GLANCE = Duration.ofMillis(200);
  private static final double QUIET_CORES = 0.25;

  final Settings settings;
  private final Setup setup;
  private final Consumer<String> progress;
  private final Ports ports = new Ports();
  private final Map<String, Object> loaded = new HashMap<>();
  private Server server;

  Stand(Setup setup, Settings settings, Consumer<String> progress) {
    this.setup = setup;
    this.settings = settings;
    this.progress = progress;
    server = start();
  }

  private Server start() {
    say("starting " + setup.name());
    Workspace workspace = Workspace.in(setup.onTmpfs() ? TMPFS : settings.data());
    try {
      int port = ports.anyRun(PORTS);
      Server started =
          switch (setup.product()) {
            case ALOHA -> new AlohaServer(workspace, port, launch(setup, settings.cluster()));
            case REDIS -> new RedisServer(workspace, port);
            case POSTGRES -> new PostgresServer(workspace, port);
          };
      say("process ids " + started.processes());
      return started;
    } catch (RuntimeException e) {
      workspace.close();
      ports.close();
      throw e;
    }
  }

  Server server() {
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

  private static AlohaServer.Launch launch(Setup setup, Settings.Cluster cluster) {
    Map<String, String> spec = new TreeMap<>(cluster.spec());
    spec.putAll(setup.spec());
    return new AlohaServer.Launch(cluster.jar(), spec, cluster.jvmOptions(), setup.tls());
  }

  RespServer resp() {
    return (RespServer) server;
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
    server.processes().forEach((name, pid) -> seconds.put(name, Usage.familyCpuSeconds(pid)));
    return seconds;
  }

  /** Gives the server up to so long to finish what earlier work has left it to do. */
  void settle(Duration longest) {
    long end = System.nanoTime() + longest.toNanos();
    double used;
    do {
      double before = totalCpuSeconds();
      Patience.pause(GLANCE);
      used = totalCpuSeconds() - before;
    } while (used > QUIET_CORES * GLANCE.toNanos() / 1e9 && System.nanoTime() - end < 0);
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
