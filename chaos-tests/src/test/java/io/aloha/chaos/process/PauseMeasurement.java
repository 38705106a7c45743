package io.aloha.chaos.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.server.client.ClusterStatus;
import io.aloha.server.demo.Bank;
import io.aloha.server.demo.Trade;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/**
 * Prints how long clients of the default cluster wait when each role is killed with -9. It runs
 * only when named; docs/local.md has the command.
 */
class PauseMeasurement extends ClusterTestBase {
  private static final int ROUNDS = Integer.getInteger("rounds", 7);

  /** Longer than the launcher's back-off remembers, and enough to warm a restarted JVM. */
  private static final Duration CALM = Duration.ofSeconds(Integer.getInteger("calmSeconds", 11));

  @Test
  void measure() {
    LocalRun cluster = cluster("").start();
    Bank bank = Bank.open(cluster.frontEnd(0), 2);
    Map<Victim, List<Long>> pauses = new EnumMap<>(Victim.class);
    Trade trade = bank.trade(List.of(cluster.frontEnd(0)));
    try (trade;
        Trade other = bank.trade(List.of(cluster.frontEnd(1)))) {
      for (int round = 0; round < ROUNDS; round++) {
        for (Victim victim : Victim.values()) {
          other.runFor(CALM);
          pauses
              .computeIfAbsent(victim, key -> new ArrayList<>())
              .add(pause(cluster, trade, victim));
        }
      }
    }
    pauses.forEach(PauseMeasurement::print);
    assertThat(trade.errors()).isEmpty();
    bank.check(cluster.frontEnd(0));
  }

  /** The longest gap between a client's answers, from the kill until full strength is back. */
  private static long pause(LocalRun cluster, Trade trade, Victim victim) {
    ProcessHandle process = cluster.process(victim.in(cluster.awaitStatus(ClusterStatus::ready)));
    trade.takeLongestPause();
    process.destroyForcibly();
    cluster.awaitFullStrength();
    trade.awaitTransfers(10);
    return trade.takeLongestPause().toMillis();
  }

  private static void print(Victim victim, List<Long> pauses) {
    List<Long> sorted = pauses.stream().sorted().toList();
    System.out.printf(
        "%-22s median %5d ms, worst %5d ms, rounds %s%n",
        victim, sorted.get(sorted.size() / 2), sorted.get(sorted.size() - 1), pauses);
  }
}
