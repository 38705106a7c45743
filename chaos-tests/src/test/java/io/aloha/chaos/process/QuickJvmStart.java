package io.aloha.chaos.process;

import static java.util.concurrent.TimeUnit.SECONDS;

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
import org.awaitility.Awaitility;

/**
 * JVM options with which the server's jar starts in about a third of the processor time. The tests
 * start hundreds of JVMs that live for seconds, so most of their time would go into starting.
 */
public final class QuickJvmStart {
  static final String QUICK_COMPILER = "-XX:TieredStopAtLevel=1";

  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private static Path archive;

  private QuickJvmStart() {}

  /** A JVM that cannot use the archive loads its classes as usual, and must not say so. */
  public static List<String> options() {
    return List.of(QUICK_COMPILER, "-XX:SharedArchiveFile=" + classArchive(), "-Xlog:cds*=off");
  }

  /**
   * A class data archive, which holds the classes of a running cluster already parsed and verified.
   * The first call makes it. On a JDK that cannot write one, the file does not exist.
   */
  static synchronized Path classArchive() {
    if (archive == null) {
      try {
        Path folder = Files.createTempDirectory("aloha-classes-");
        Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(folder)));
        archive = folder.resolve("server.jsa");
        runClusterOnce(folder.resolve("data"));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return archive;
  }

  private static void runClusterOnce(Path data) throws IOException {
    try (ReservedPorts ports = new ReservedPorts()) {
      int port = ports.anyRun(2);
      List<String> command =
          FinishedProgram.command(
              FinishedProgram.JAVA,
              QUICK_COMPILER,
              "-XX:ArchiveClassesAtExit=" + archive,
              "-jar",
              FinishedProgram.JAR,
              "local",
              "--in-process",
              "--port=" + port,
              "--data=" + data);
      Process cluster =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(Redirect.DISCARD)
              .start();
      try {
        Awaitility.await("the cluster that fills the class archive")
            .pollInSameThread()
            .atMost(PATIENCE)
            .until(() -> !cluster.isAlive() || isReady(port));
      } finally {
        // The JVM writes the archive as it ends.
        cluster.destroy();
        cluster.onExit().completeOnTimeout(cluster, PATIENCE.toSeconds(), SECONDS).join();
        cluster.destroyForcibly();
      }
    }
  }

  private static boolean isReady(int port) {
    return FrontEndEndpoint.local(port).probe().filter(StatusReply::ready).isPresent();
  }

  private static void delete(Path folder) {
    FinishedProgram.run("rm", "-rf", folder).succeeded();
  }
}
