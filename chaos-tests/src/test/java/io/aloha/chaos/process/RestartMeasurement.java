package io.aloha.chaos.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisException;

/**
 * Prints how long a cluster of one partition takes from its launcher's start to its first answer,
 * after every process was killed with -9. It runs only when named; docs/local.md has the command.
 */
class RestartMeasurement extends LocalClusterTestBase {
  private static final int ROUNDS = Integer.getInteger("rounds", 3);
  private static final int REPLICAS = Integer.getInteger("replicas", 1);
  private static final int KEYS_PER_WRITE = 2_000;

  static IntStream sizes() {
    String sizes = System.getProperty("keys", "2500000,5000000,10000000");
    return Arrays.stream(sizes.split(",", -1)).mapToInt(Integer::parseInt);
  }

  @ParameterizedTest
  @MethodSource("sizes")
  void measure(int keys) {
    // The empty jvmOptions make the nodes start as those of a user do.
    LocalClusterRun cluster =
        cluster(
            LocalClusterRun.TWO_COPIES.replace(
                    "partitions: 1", "partitions: 1, replicas: " + REPLICAS)
                + ", jvmOptions: []");
    load(cluster.start(), keys);
    long[] millis = new long[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      cluster.killEverything();
      long start = System.nanoTime();
      cluster.launch();
      cluster
          .await()
          .ignoreExceptionsInstanceOf(JedisException.class)
          .until(() -> holds(cluster, keys - 1));
      millis[round] = Duration.ofNanos(System.nanoTime() - start).toMillis();
      cluster.awaitFullStrength();
      try (Jedis jedis = cluster.connect()) {
        assertThat(jedis.dbSize()).isEqualTo(keys);
      }
    }
    System.out.printf(
        "%,11d keys: median %6d ms, rounds %s%n",
        keys, Arrays.stream(millis).sorted().toArray()[ROUNDS / 2], Arrays.toString(millis));
  }

  private static void load(LocalClusterRun cluster, int keys) {
    try (Jedis jedis = cluster.connect()) {
      for (int first = 0; first < keys; first += KEYS_PER_WRITE) {
        jedis.mset(
            IntStream.range(first, Math.min(first + KEYS_PER_WRITE, keys))
                .mapToObj(RestartMeasurement::text)
                .flatMap(text -> Stream.of(text, text))
                .toArray(String[]::new));
      }
    }
  }

  private static boolean holds(LocalClusterRun cluster, int key) {
    try (Jedis jedis = cluster.connect()) {
      return text(key).equals(jedis.get(text(key)));
    }
  }

  /** Eight bytes, used as both key and value. */
  private static String text(int number) {
    return Integer.toHexString(0x1000_0000 + number);
  }
}
