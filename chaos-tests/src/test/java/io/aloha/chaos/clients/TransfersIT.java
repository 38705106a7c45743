package io.aloha.chaos.clients;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.Pipeline;
import redis.clients.jedis.Response;
import redis.clients.jedis.exceptions.JedisDataException;

/**
 * Conditional transfers among ten accounts on two partitions. {@code -Dtransfers=N} sets how many.
 */
@Tag("long")
class TransfersIT {
  private static final int TRANSFERS = Integer.getInteger("transfers", 1_000_000);
  private static final int TELLERS = 8;
  private static final int PIPELINE = 250;
  private static final long OPENING_BALANCE = 100;
  private static final String[] ACCOUNTS =
      IntStream.range(0, 10)
          .mapToObj(i -> ClientTestCluster.keyOn(i % 2, "account" + i))
          .toArray(String[]::new);

  private record Transfer(int from, int to, long amount, Response<Object> reply) {}

  @AutoClose("shutdownNow")
  private final ExecutorService threads = Executors.newCachedThreadPool();

  private final AtomicLongArray changes = new AtomicLongArray(ACCOUNTS.length);
  private final AtomicLong made = new AtomicLong();
  private final AtomicLong declined = new AtomicLong();

  @Test
  void totalIsKeptNoBalanceIsOverdrawnAndNoConflictAborts(@TempDir Path folder) throws Exception {
    try (ClientTestCluster cluster = new ClientTestCluster(folder, Duration.ZERO);
        Jedis auditor = cluster.endpoint(0).connect(ClientTestCluster.PATIENCE)) {
      for (String account : ACCOUNTS) {
        auditor.set(account, Long.toString(OPENING_BALANCE));
      }
      long startNanos = System.nanoTime();
      List<Future<?>> tellers =
          IntStream.range(0, TELLERS)
              .<Future<?>>mapToObj(teller -> threads.submit(() -> serve(cluster, teller)))
              .toList();
      long audits = 0;
      for (; !tellers.stream().allMatch(Future::isDone); audits++) {
        audit(auditor);
      }
      for (Future<?> teller : tellers) {
        teller.get();
      }
      System.out.printf(
          "%d transfers made and %d declined, with %d audits, in %.1f s%n",
          made.get(), declined.get(), audits, (System.nanoTime() - startNanos) / 1e9);

      assertThat(made.get() + declined.get()).isEqualTo(TRANSFERS);
      assertThat(List.of(made.get(), declined.get(), audits)).doesNotContain(0L);
      long[] balances = audit(auditor);
      for (int i = 0; i < balances.length; i++) {
        assertThat(balances[i]).as(ACCOUNTS[i]).isEqualTo(OPENING_BALANCE + changes.get(i));
      }
    }
  }

  private static long[] audit(Jedis auditor) {
    long[] balances = auditor.mget(ACCOUNTS).stream().mapToLong(Long::parseLong).toArray();
    long total = 0;
    for (long balance : balances) {
      assertThat(balance).isNotNegative();
      total += balance;
    }
    assertThat(total).isEqualTo(OPENING_BALANCE * ACCOUNTS.length);
    return balances;
  }

  private void serve(ClientTestCluster cluster, int teller) {
    Random random = new Random(teller);
    int frontEnd = teller % ClientTestCluster.FRONT_ENDS;
    try (Jedis jedis = cluster.endpoint(frontEnd).connect(ClientTestCluster.PATIENCE)) {
      for (int left = (TRANSFERS + teller) / TELLERS; left > 0; left -= PIPELINE) {
        List<Transfer> sent = new ArrayList<>();
        try (Pipeline pipeline = jedis.pipelined()) {
          while (sent.size() < Math.min(left, PIPELINE)) {
            sent.add(send(pipeline, random));
          }
        }
        sent.forEach(this::recordOutcome);
      }
    }
  }

  private static Transfer send(Pipeline pipeline, Random random) {
    int from = random.nextInt(ACCOUNTS.length);
    int to = (from + random.nextInt(1, ACCOUNTS.length)) % ACCOUNTS.length;
    long amount = random.nextLong(1, OPENING_BALANCE);
    List<String> keys = List.of(ACCOUNTS[from], ACCOUNTS[to]);
    return new Transfer(
        from, to, amount, pipeline.fcall("transfer", keys, List.of(Long.toString(amount))));
  }

  private void recordOutcome(Transfer transfer) {
    List<?> balances;
    try {
      balances = (List<?>) transfer.reply().get();
    } catch (JedisDataException error) {
      assertThat(error).hasMessage("ABORTED insufficient funds");
      declined.incrementAndGet();
      return;
    }
    assertThat((Long) balances.get(0)).isNotNegative();
    changes.addAndGet(transfer.from(), -transfer.amount());
    changes.addAndGet(transfer.to(), transfer.amount());
    made.incrementAndGet();
  }
}
