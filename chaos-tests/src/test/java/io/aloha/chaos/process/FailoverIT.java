package io.aloha.chaos.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;

@Tag("slow")
class FailoverIT extends LocalClusterTestBase {
  @Test
  void belowMinInSyncWritesAreRefusedAndReadsAreServed() {
    LocalClusterRun cluster =
        cluster(LocalClusterRun.TWO_COPIES.replace("partitions: 1", "partitions: 1, minInSync: 2"))
            .start();
    try (Jedis jedis = cluster.connect()) {
      jedis.set("key", "before");
      ProcessHandle replica = cluster.process("bank-be-0-1");
      LocalClusterRun.signal(replica, "STOP");
      cluster.awaitStatus(
          status ->
              status.node("bank-be-0-1").filter(node -> !node.role().equals("learner")).isEmpty());
      assertThatThrownBy(() -> jedis.set("key", "refused")).hasMessageStartingWith("NOREPLICAS");
      assertThat(jedis.get("key")).isEqualTo("before");

      LocalClusterRun.signal(replica, "CONT");
      cluster.awaitFullStrength();
      assertThat(jedis.get("key")).isEqualTo("before");
      assertThat(jedis.set("key", "after")).isEqualTo("OK");
    }
  }
}
