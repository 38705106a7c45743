package io.aloha.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.contentOf;

import io.aloha.bench.process.BenchWaits;
import io.aloha.bench.process.BenchWorkspace;
import io.aloha.bench.report.BenchResults;
import io.aloha.bench.report.MachineDescription;
import io.aloha.bench.report.PointResult;
import io.aloha.bench.server.PostgresDatabase;
import io.aloha.bench.workload.CounterDataSet;
import io.aloha.tools.local.ReservedPorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The whole command, with Redis and PostgreSQL. */
@Tag("programs")
@Tag("long")
class BenchCommandIT {
  @TempDir Path data;
  @TempDir Path out;

  @BeforeEach
  void letPostgresIn() throws IOException {
    Files.setPosixFilePermissions(data, PosixFilePermissions.fromString("rwxr-xr-x"));
  }

  private List<String> arguments(String line) {
    List<String> words = new ArrayList<>(List.of(line.split(" ", -1)));
    words.addAll(List.of("--keys=40000", "--runs=1", "--warmup=0.05", "--max-warmup=0"));
    words.addAll(List.of("--data=" + data, "--out=" + out));
    return words;
  }

  @Test
  void measuresAllThreeAndLeavesNothingBehind() {
    String line =
        "multi redis-benchmark ten-keys retwis --duration=0.1 --only=^(aloha/.*put-1000|redis/|postgres/)"
            + " --set=frontends.replicas=1 --set=epochManagers.replicas=1 --set=failureTimeout=2m";
    assertThat(BenchCommand.commandLine().execute(arguments(line).toArray(String[]::new))).isZero();

    BenchResults results = BenchResults.read(out, MachineDescription.here(data));
    assertThat(results.points())
        .hasSize(13)
        .allSatisfy(
            (id, result) ->
                assertThat(result.median(PointResult.THROUGHPUT).orElseThrow()).isPositive());
    assertThat(results.median("aloha/put-1000", "cpu.be-0-1")).isPresent();
    assertThat(out.resolve("results.md")).content().contains("| `MSET` of 1,000 keys |", "Redis: ");
    assertThat(data).isEmptyDirectory();
  }

  @Test
  void signalEndsTheServersAndDeletesTheirData() throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), BenchCommand.class.getName()));
    command.addAll(arguments("multi --systems=redis --duration=600"));
    Path log = out.resolve("log");
    Process bench =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    List<ProcessHandle> servers;
    try {
      BenchWaits.await("the run", () -> read(log).contains("run 1"));
      servers = bench.descendants().toList();
    } finally {
      bench.destroy();
      bench.waitFor();
    }
    assertThat(servers).hasSizeGreaterThanOrEqualTo(2);
    BenchWaits.await("the servers' end", () -> servers.stream().noneMatch(ProcessHandle::isAlive));
    assertThat(data).isEmptyDirectory();
    assertThat(read(log)).doesNotContain("FAILED", "Exception");
  }

  private static String read(Path file) {
    return contentOf(file.toFile(), "UTF-8");
  }

  @Test
  void wrongAndMissingRowsOfPostgresAreNoticed() throws SQLException {
    try (ReservedPorts ports = new ReservedPorts();
        BenchWorkspace workspace = BenchWorkspace.in(data)) {
      PostgresDatabase postgres = new PostgresDatabase(workspace, ports.anyRun(1));
      CounterDataSet counters = new CounterDataSet(postgres, 100);
      counters.verify();
      try (Connection connection = postgres.connect();
          Statement sql = connection.createStatement()) {
        assertThat(connection.getTransactionIsolation())
            .isEqualTo(Connection.TRANSACTION_SERIALIZABLE);
        sql.execute("UPDATE counters SET n = n + 1 WHERE id = 7");
        assertThatThrownBy(counters::verify).hasMessageContaining("counter 7 holds");
        sql.execute("DELETE FROM counters WHERE id = 7");
        assertThatThrownBy(counters::verify).hasMessageContaining("99 counters");
      }
    }
  }
}
