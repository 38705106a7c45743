package io.aloha.chaos.clients;

import io.aloha.client.AlohaClient;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;
import redis.clients.jedis.Jedis;

/**
 * One cluster for each class, in which every test starts with two balances of 100. The subclasses
 * share the static field, so the lock makes them run one after another.
 */
@ResourceLock("ClientTestBase.cluster")
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class ClientTestBase {
  static final String LEFT = ClientTestCluster.keyOn(0, "left");
  static final String RIGHT = ClientTestCluster.keyOn(1, "right");

  static ClientTestCluster cluster;

  @BeforeAll
  static void startCluster(@TempDir Path folder) throws IOException {
    cluster = new ClientTestCluster(folder, Duration.ofHours(1));
  }

  @AfterAll
  static void stopCluster() {
    cluster.close();
  }

  @BeforeEach
  void openAccounts() {
    try (Jedis jedis = connect()) {
      jedis.mset(LEFT, "100", RIGHT, "100");
    }
  }

  static Jedis connect() {
    return cluster.endpoint(0).connect(ClientTestCluster.PATIENCE);
  }

  static AlohaClient.Builder clientOf(String... addresses) {
    return AlohaClient.builder(addresses)
        .password(ClientTestCluster.PASSWORD)
        .timeout(ClientTestCluster.PATIENCE);
  }

  static String balances() {
    try (Jedis jedis = connect()) {
      return String.join(" ", jedis.mget(LEFT, RIGHT));
    }
  }
}
