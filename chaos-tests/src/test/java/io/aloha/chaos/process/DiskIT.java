package io.aloha.chaos.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.tools.client.StatusReply;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;

@Tag("slow")
class DiskIT extends LocalClusterTestBase {
  private static final String VALUE = "a value that is easy to find on a disk";
  private static final String FIRST = "bank-be-0-0";

  @Test
  void damageToTheOnlyCopyIsNeverServedUntilRecoveryIsForced() {
    LocalClusterRun cluster = cluster(LocalClusterRun.ONE_COPY).start("--in-process");
    store(cluster);
    cluster.killEverything();
    List<Path> damaged = cluster.volume(FIRST).flip("log", VALUE);
    cluster.launch();

    String file = Pattern.quote(damaged.get(0).getParent().toString());
    cluster.awaitOutput(FIRST + " refuses to start.*" + file + ".*offset \\d+");
    assertDown(cluster);

    Object[] ask = {"recover", "--partition", 0, "--port", cluster.port()};
    cluster
        .await()
        .untilAsserted(
            () ->
                assertThat(FinishedProgram.aloha(ask).succeeded())
                    .contains("lost", "with --force"));
    assertDown(cluster);

    FinishedProgram.aloha("recover", "--partition", 0, "--force", "--port", cluster.port())
        .succeeded();
    cluster.awaitFullStrength();
    try (Jedis jedis = cluster.connect()) {
      assertThat(jedis.get("key")).isNull();
      assertThat(jedis.incr("later")).isOne();
    }
    assertThat(FinishedProgram.aloha(ask).failedWithOneLine()).containsIgnoringCase("partition 0");
  }

  @Test
  void diskUseStaysBoundedUnderSteadyWrites() {
    LocalClusterRun cluster =
        cluster(LocalClusterRun.ONE_COPY + ", checkpoint: {logSize: 1Mi}, history: {retention: 0s}")
            .start("--in-process");
    String value = "v".repeat(64 << 10);
    long most = 0;
    try (Jedis jedis = cluster.connect()) {
      for (int mebibyte = 0; mebibyte < 64; mebibyte++) {
        for (int key = 0; key < 16; key++) {
          jedis.set("key:" + key, value + mebibyte);
        }
        most = Math.max(most, cluster.volume(FIRST).usedBytes());
      }
    }
    assertThat(most).as("most bytes in use while 64 MiB were written").isLessThan(24 << 20);

    cluster.killEverything();
    cluster.start("--in-process");
    try (Jedis jedis = cluster.connect()) {
      assertThat(jedis.mget("key:0", "key:15")).containsOnly(value + 63);
    }
  }

  /** The later writes put the value well before the log's tail, which may rightly be cut. */
  private static void store(LocalClusterRun cluster) {
    try (Jedis jedis = cluster.connect()) {
      jedis.set("key", VALUE);
      for (int i = 0; i < 100; i++) {
        jedis.incr("later");
      }
    }
  }

  private static void assertDown(LocalClusterRun cluster) {
    StatusReply status = cluster.awaitStatus(any -> true);
    assertThat(status.ready()).isFalse();
    try (Jedis jedis = cluster.connect()) {
      assertThatThrownBy(() -> jedis.get("key")).hasMessageStartingWith("CLUSTERDOWN");
    }
  }
}
