package io.aloha.chaos.backup;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.Transaction;

/**
 * Tellers that move money until closed. A teller's nth transfer is always the same and counts
 * itself, so the counts in any consistent copy say what each balance there must be.
 */
final class TransferLoad implements AutoCloseable {
  private static final int TELLERS = 3;
  private static final int ACCOUNTS = 50;

  private final BackupTestCluster cluster;
  private final AtomicLongArray acknowledged = new AtomicLongArray(TELLERS);
  private final List<CompletableFuture<Void>> tellers;
  private volatile boolean open = true;

  private record Transfer(int from, int to, int amount) {
    static Transfer of(int teller, long number) {
      SplittableRandom random = new SplittableRandom(number * TELLERS + teller);
      return new Transfer(random.nextInt(ACCOUNTS), random.nextInt(ACCOUNTS), random.nextInt(100));
    }
  }

  TransferLoad(BackupTestCluster cluster) {
    this.cluster = cluster;
    tellers =
        IntStream.range(0, TELLERS)
            .mapToObj(
                i -> CompletableFuture.runAsync(() -> work(i), job -> new Thread(job).start()))
            .toList();
  }

  long[] acknowledged() {
    return IntStream.range(0, TELLERS).mapToLong(acknowledged::get).toArray();
  }

  /** Waits until each teller has made some more, and gives the counts. */
  long[] awaitMore() {
    long[] before = acknowledged();
    cluster.await(
        () -> {
          tellers.forEach(teller -> teller.getNow(null));
          return IntStream.range(0, TELLERS).allMatch(i -> acknowledged.get(i) > before[i] + 10);
        });
    return acknowledged();
  }

  /**
   * Checks that a copy has whole transfers, all up to the first counts and none after the second.
   */
  static void check(BackupTestCluster copy, long[] least, long[] most) {
    try (Jedis jedis = copy.connect()) {
      long[] counts = numbers(jedis, "teller:", TELLERS);
      long[] balances = new long[ACCOUNTS];
      for (int teller = 0; teller < TELLERS; teller++) {
        // One more may have been committed, and not yet acknowledged.
        assertThat(counts[teller]).isBetween(least[teller], most[teller] + 1);
        for (long number = 0; number < counts[teller]; number++) {
          Transfer transfer = Transfer.of(teller, number);
          balances[transfer.from()] -= transfer.amount();
          balances[transfer.to()] += transfer.amount();
        }
      }
      assertThat(numbers(jedis, "account:", ACCOUNTS)).isEqualTo(balances);
    }
  }

  private static long[] numbers(Jedis jedis, String prefix, int count) {
    String[] keys = IntStream.range(0, count).mapToObj(i -> prefix + i).toArray(String[]::new);
    return jedis.mget(keys).stream().mapToLong(n -> n == null ? 0 : Long.parseLong(n)).toArray();
  }

  private void work(int teller) {
    try (Jedis jedis = cluster.connect()) {
      while (open) {
        Transfer transfer = Transfer.of(teller, acknowledged.get(teller));
        try (Transaction block = jedis.multi()) {
          block.decrBy("account:" + transfer.from(), transfer.amount());
          block.incrBy("account:" + transfer.to(), transfer.amount());
          block.incr("teller:" + teller);
          Object count = block.exec().get(2);
          assertThat(count).isEqualTo(acknowledged.incrementAndGet(teller));
        }
      }
    }
  }

  @Override
  public void close() {
    open = false;
    tellers.forEach(CompletableFuture::join);
  }
}
