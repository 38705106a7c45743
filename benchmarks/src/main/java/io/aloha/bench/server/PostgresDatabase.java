package io.aloha.bench.server;

import io.aloha.bench.process.BenchException;
import io.aloha.bench.process.BenchWaits;
import io.aloha.bench.process.BenchWorkspace;
import io.aloha.bench.process.ChildProgram;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/** PostgreSQL at {@code SERIALIZABLE}, synced at commit, without a replica. */
public final class PostgresDatabase implements BenchDatabase {
  /** Debian keeps the server's programs off the PATH, in a folder for each version. */
  private static final Path VERSIONS = Path.of("/usr/lib/postgresql");

  private static final int NOBODY = 65_534;
  private static final String USER = "bench";

  private static final List<String> SETTINGS =
      List.of(
          "listen_addresses=" + LoopbackConnections.HOST,
          "unix_socket_directories=",
          "default_transaction_isolation=serializable",
          "shared_buffers=1GB",
          "max_wal_size=8GB",
          // Four points that take turns are all connected.
          "max_connections=1200",
          "jit=off",
          // An index scan locks rows in the order of their keys, and so cannot deadlock.
          "enable_bitmapscan=off",
          "enable_seqscan=off",
          "deadlock_timeout=20ms",
          // Every serialization failure would be logged.
          "log_min_messages=fatal");

  private final BenchWorkspace workspace;
  private final int port;
  private final String password = UUID.randomUUID().toString();
  private final ChildProgram postgres;

  public PostgresDatabase(BenchWorkspace workspace, int port) {
    this.workspace = workspace;
    this.port = port;
    Path passwordFile = workspace.write("password", password.getBytes(StandardCharsets.UTF_8));
    boolean root = handOver(List.of(workspace.folder(), passwordFile));
    String data = "--pgdata=" + workspace.folder().resolve("data");
    List<String> init =
        List.of(
            data,
            "-U",
            USER,
            "--pwfile=" + passwordFile,
            "-A",
            "scram-sha-256",
            "-N",
            "--no-locale");
    workspace.start("initdb", command(root, "initdb", init)).finish();
    List<String> arguments = new ArrayList<>(List.of("-D", "data", "-p", "" + port));
    SETTINGS.forEach(setting -> arguments.addAll(List.of("-c", setting)));
    postgres = workspace.start("postgres", command(root, "postgres", arguments));
    // Killed, it would leave its shared memory behind.
    List<String> stop = command(root, "pg_ctl", List.of("stop", data, "--mode=immediate"));
    workspace.beforeKilling(() -> BenchWorkspace.awaitEnd(workspace.start("pg_ctl", stop)));
    BenchWaits.await("PostgreSQL", this::answers);
  }

  /** PostgreSQL refuses to run as root, so root gives the files to nobody, and returns true. */
  private static boolean handOver(List<Path> paths) {
    try {
      if (!Files.getAttribute(paths.get(0), "unix:uid").equals(0)) {
        return false;
      }
      for (Path path : paths) {
        Files.setAttribute(path, "unix:uid", NOBODY);
      }
      return true;
    } catch (IOException e) {
      throw new BenchException("cannot give PostgreSQL its folder", e);
    }
  }

  private static List<String> command(boolean root, String program, List<String> arguments) {
    List<String> command = new ArrayList<>();
    if (root) {
      command.addAll(
          List.of("setpriv", "--reuid=" + NOBODY, "--regid=" + NOBODY, "--clear-groups"));
    }
    command.add(locate(program));
    command.addAll(arguments);
    return command;
  }

  private static String locate(String program) {
    try (Stream<Path> versions = Files.list(VERSIONS)) {
      return versions
          .map(version -> version.resolve("bin").resolve(program))
          .filter(Files::isExecutable)
          .max(Comparator.naturalOrder())
          .map(Path::toString)
          .orElse(program);
    } catch (IOException notDebian) {
      return program;
    }
  }

  private boolean answers() {
    postgres.requireAlive();
    try (Connection connection = connect()) {
      return !connection.isClosed();
    } catch (SQLException notYet) {
      return false;
    }
  }

  public Connection connect() throws SQLException {
    String url = "jdbc:postgresql://%s:%d/postgres?sslmode=disable&prepareThreshold=1";
    return DriverManager.getConnection(
        url.formatted(LoopbackConnections.HOST, port), USER, password);
  }

  @Override
  public BenchWorkspace workspace() {
    return workspace;
  }

  @Override
  public String version() {
    try (Connection connection = connect()) {
      var about = connection.getMetaData();
      return "PostgreSQL "
          + about.getDatabaseMajorVersion()
          + "."
          + about.getDatabaseMinorVersion();
    } catch (SQLException e) {
      throw new BenchException("PostgreSQL does not give its version", e);
    }
  }

  @Override
  public Map<String, Long> processes() {
    return Map.of("postgres", postgres.pid());
  }

  @Override
  public void requireIntact() {
    postgres.requireAlive();
  }
}
