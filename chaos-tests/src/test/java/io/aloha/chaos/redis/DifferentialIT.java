package io.aloha.chaos.redis;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.tools.local.ReservedPorts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sends the same to a cluster and to Redis 7.0. {@code -Dredis.seeds=N} runs more seeds. */
@Tag("programs")
class DifferentialIT {
  private static final int ROUNDS = 1000;
  private static final ReservedPorts PORTS = new ReservedPorts();

  private static RedisTestCluster cluster;
  private static RedisProcess redisServer;
  private static int redisPort;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    redisPort = PORTS.anyRun(1);
    redisServer = new RedisProcess(redisPort, folder);
    cluster = new RedisTestCluster(folder.resolve("data"));
  }

  @AfterAll
  static void stop() {
    if (redisServer != null) {
      redisServer.close();
    }
    if (cluster != null) {
      cluster.close();
    }
    PORTS.close();
  }

  static LongStream seeds() {
    return LongStream.rangeClosed(1, Long.getLong("redis.seeds", 3));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void randomCommandsAndBlocksGetTheSameReplies(long seed) throws IOException {
    try (RawRespClient redis = new RawRespClient(redisPort);
        RawRespClient own = cluster.connect((int) (seed % 2))) {
      for (RawRespClient client : List.of(redis, own)) {
        assertThat(client.say("FLUSHALL")).isEqualTo("+OK");
        assertThat(client.say(seed % 3 == 0 ? "HELLO 3" : "HELLO 2")).contains("proto");
      }
      RandomCommands source = new RandomCommands(seed);
      for (int round = 0; round < ROUNDS; round++) {
        List<List<String>> commands = source.next();
        assertThat(
                ReplyComparison.differences(
                    commands, redis.pipeline(commands), own.pipeline(commands)))
            .as("seed %d, round %d: %s", seed, round, commands)
            .isEmpty();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\r\n*0\r\n*-5\r\nping\necho \"\\x41\\xzz\\n\\q\"\r\necho 'a\\'\\b'\r\necho a\"b c\"\r\nquit\r\n",
        "PING\r\necho \"a\r\n",
        "echo 'a'b\r\n",
        "*a\r\n",
        "*01\r\n",
        "*3000000000\r\n",
        "*1\r\n+PING\r\n",
        "*1\r\n\r\n",
        "*1\r\n$-1\r\n",
        "*1\r\n$x\r\n",
        "*1\r\n$9999999999\r\n",
        "*1\r\n$0\r\n\r\nMULTI\r\nMULTI\r\nRESET\r\nEXEC\r\nMULTI\r\nQUIT\r\n"
      })
  void oddFramingGetsTheSameBytes(String bytes) throws IOException {
    try (RawRespClient redis = new RawRespClient(redisPort);
        RawRespClient own = cluster.connect(0)) {
      assertThat(own.exchange(bytes)).isEqualTo(redis.exchange(bytes));
    }
  }
}
