package io.aloha.bench;

import io.aloha.bench.load.LoadIntensity;
import io.aloha.bench.load.RespGenerator;
import io.aloha.bench.load.RespLoadClient;
import io.aloha.bench.load.RunStatistics;
import io.aloha.bench.process.BenchWorkspace;
import io.aloha.bench.server.AlohaDatabase;
import io.aloha.bench.server.TlsScope;
import io.aloha.tools.local.ReservedPorts;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** One cluster of two partitions for all tests in this JVM. It ends when the JVM does. */
public final class SharedBenchCluster {
  private static final ReservedPorts PORTS = new ReservedPorts();

  public static final AlohaDatabase SERVER =
      new AlohaDatabase(
          BenchWorkspace.in(Path.of(System.getProperty("java.io.tmpdir"))),
          PORTS.anyRun(1),
          new AlohaDatabase.Launch(
              Path.of(System.getProperty("aloha.root"), "tools/target/aloha-server.jar"),
              Map.of(
                  "backends.replicas", "1",
                  "frontends.replicas", "1",
                  "epochManagers.replicas", "1",
                  "failureTimeout", "2m"),
              List.of("-XX:TieredStopAtLevel=1"),
              TlsScope.NONE));

  private SharedBenchCluster() {}

  /** Runs at least so many transactions. */
  public static RunStatistics run(
      int transactions, int depth, IntFunction<RespLoadClient> clients) {
    try (RespGenerator generator =
        new RespGenerator(SERVER.ports(), new LoadIntensity(8, depth, 0), clients)) {
      return generator.runWhile(ended -> ended < transactions);
    }
  }
}
