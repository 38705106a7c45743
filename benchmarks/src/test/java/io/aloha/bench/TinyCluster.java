package io.aloha.bench;

import io.aloha.bench.load.Client;
import io.aloha.bench.load.Pressure;
import io.aloha.bench.load.RespGenerator;
import io.aloha.bench.load.Tally;
import io.aloha.bench.process.Workspace;
import io.aloha.bench.server.AlohaServer;
import io.aloha.bench.server.Tls;
import io.aloha.server.local.Ports;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** One cluster of two partitions for all tests in this JVM. It ends when the JVM does. */
public final class TinyCluster {
  private static final Ports PORTS = new Ports();

  public static final AlohaServer SERVER =
      new AlohaServer(
          Workspace.in(Path.of(System.getProperty("java.io.tmpdir"))),
          PORTS.anyRun(1),
          new AlohaServer.Launch(
              Path.of(
                  System.getProperty("aloha.root"), "node-image/server/target/aloha-server.jar"),
              Map.of(
                  "backends.replicas", "1",
                  "frontends.replicas", "1",
                  "epochManagers.replicas", "1",
                  "failureTimeout", "2m"),
              List.of("-XX:TieredStopAtLevel=1"),
              Tls.NONE));

  private TinyCluster() {}

  /** Runs at least so many transactions. */
  public static Tally run(int transactions, int depth, IntFunction<Client> clients) {
    try (RespGenerator generator =
        new RespGenerator(SERVER.ports(), new Pressure(8, depth, 0), clients)) {
      return generator.runWhile(ended -> ended < transactions);
    }
  }
}
