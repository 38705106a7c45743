package io.aloha.chaos.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("programs")
class RedisToolsIT extends LocalClusterTestBase {
  @Test
  void redisCliRunsCommandsTransactionsAndABulkLoad() throws IOException {
    LocalClusterRun cluster = cluster("").start();
    assertThat(cli(cluster, "", "MSET", "a", "10", "b", "20")).isEqualTo("OK\n");
    assertThat(cli(cluster, "MULTI\nDECRBY a 3\nINCRBY b 3\nEXEC\n").lines())
        .containsExactly("OK", "QUEUED", "QUEUED", "7", "23");
    assertThat(cli(cluster, "", "-3", "MGET", "a", "b").lines()).containsExactly("7", "23");

    String load =
        IntStream.range(0, 50_000)
            .mapToObj(i -> "SET key:" + i + " " + i + "\r\n")
            .collect(Collectors.joining());
    assertThat(cli(cluster, load, "--pipe")).contains("errors: 0, replies: 50000");
    assertThat(cli(cluster, "DBSIZE\nGET key:49999\n").lines()).containsExactly("50002", "49999");
  }

  @Test
  void redisBenchmarkRunsWithoutAWarningAndEveryIncrementCounts() throws IOException {
    LocalClusterRun cluster = cluster("").start();
    FinishedProgram benchmark =
        FinishedProgram.run(
            "redis-benchmark",
            "-p",
            cluster.port(),
            "-t",
            "set,get,incr,mset",
            "-n",
            5000,
            "--csv");
    assertThat(benchmark.succeeded())
        .containsSubsequence("\"SET\"", "\"GET\"", "\"INCR\"", "\"MSET");
    assertThat(benchmark.error()).isEmpty();
    assertThat(cli(cluster, "", "GET", "counter:__rand_int__")).isEqualTo("5000\n");
  }

  private String cli(LocalClusterRun cluster, String input, String... arguments)
      throws IOException {
    Path typed = Files.writeString(folder.resolve("input"), input);
    List<String> command = FinishedProgram.command("redis-cli", "-p", cluster.port());
    command.addAll(List.of(arguments));
    return FinishedProgram.run(new ProcessBuilder(command).redirectInput(typed.toFile()))
        .succeeded();
  }
}
