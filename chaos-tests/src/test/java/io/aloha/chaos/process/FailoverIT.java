package io.aloha.chaos.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.server.client.ClusterStatus;
import io.aloha.server.demo.Bank;
import io.aloha.server.demo.Trade;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;

class FailoverIT extends ClusterTestBase {
  @Test
  void acknowledgedWritesSurviveKillingEveryProcessAndLosingTheMembership() throws IOException {
    LocalRun cluster = cluster(LocalRun.TWO_COPIES).start();
    Bank bank = Bank.open(cluster.frontEnd(0), 1);
    Path membership = cluster.data().resolve("documents/membership.json");
    for (boolean loseMembership : List.of(false, true)) {
      long before;
      try (Trade trade = bank.trade(List.of(cluster.frontEnd(0)))) {
        trade.awaitTransfers(20);
        before = cluster.awaitStatus(ClusterStatus::ready).version();
        cluster.killEverything();
      }
      if (loseMembership) {
        Files.delete(membership);
      }
      cluster.launch("--in-process");
      assertThat(cluster.awaitStatus(status -> status.version() > 0 && status.ready()).version())
          .isGreaterThan(before);
      assertThat(membership).exists();
      bank.check(cluster.frontEnd(0));
    }
  }

  @Test
  void belowMinInSyncWritesAreRefusedAndReadsAreServed() {
    LocalRun cluster =
        cluster(LocalRun.TWO_COPIES.replace("partitions: 1", "partitions: 1, minInSync: 2"))
            .start();
    try (Jedis jedis = cluster.connect()) {
      jedis.set("key", "before");
      ProcessHandle replica = cluster.process("bank-be-0-1");
      LocalRun.signal(replica, "STOP");
      cluster.awaitStatus(
          status ->
              status.node("bank-be-0-1").filter(node -> !node.role().equals("learner")).isEmpty());
      assertThatThrownBy(() -> jedis.set("key", "refused")).hasMessageStartingWith("NOREPLICAS");
      assertThat(jedis.get("key")).isEqualTo("before");

      LocalRun.signal(replica, "CONT");
      cluster.awaitFullStrength();
      assertThat(jedis.get("key")).isEqualTo("before");
      assertThat(jedis.set("key", "after")).isEqualTo("OK");
    }
  }
}
