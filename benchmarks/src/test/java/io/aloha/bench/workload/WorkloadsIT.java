package io.aloha.bench.workload;

import static io.aloha.bench.SharedBenchCluster.SERVER;
import static io.aloha.bench.SharedBenchCluster.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.bench.load.LoadIntensity;
import io.aloha.bench.load.RespGenerator;
import io.aloha.bench.load.RunStatistics;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;

/** Each workload passes its check on a real cluster, and fails it once the data is spoiled. */
@Tag("slow")
class WorkloadsIT {
  private static final int KEYS = 2_000;

  private final Jedis jedis = SERVER.connect();

  @AfterEach
  void disconnect() {
    jedis.close();
  }

  @Test
  void putsThatAreLostAreNoticed() {
    MultiKeyWorkload keys = new MultiKeyWorkload(SERVER, KEYS);
    run(10, 2, depth -> keys.putter(4_000, depth));
    List<byte[]> earlier = new ArrayList<>();
    BulkAccess.get(SERVER, KEYS, MultiKeyWorkload::name, (key, value) -> earlier.add(value));
    run(10, 2, depth -> keys.putter(1, depth));
    run(10, 2, depth -> keys.getter(1));
    run(10, 2, depth -> keys.getter(100));
    keys.verify();

    BulkAccess.put(SERVER, KEYS, MultiKeyWorkload::name, earlier::get);
    assertThatThrownBy(keys::verify).hasMessageContaining("older than the acknowledged put");
  }

  @Test
  void misplacedAndMissingValuesAreNoticed() {
    MultiKeyWorkload keys = new MultiKeyWorkload(SERVER, KEYS);
    keys.verify();
    jedis.set(MultiKeyWorkload.name(7), jedis.get(MultiKeyWorkload.name(8)));
    assertThatThrownBy(keys::verify).hasMessageContaining("never written to it");
    jedis.del(MultiKeyWorkload.name(7));
    assertThatThrownBy(keys::verify).hasMessageContaining("holds nothing");
    assertThatThrownBy(() -> run(1_000, 2, depth -> keys.getter(KEYS)))
        .hasMessageContaining("values of 8 bytes");
  }

  @Test
  void oneIncrementTooManyIsNoticed() {
    CounterDataSet counters = new CounterDataSet(SERVER, KEYS);
    TenKeysWorkload work = new TenKeysWorkload(counters, 0.1);
    run(200, 8, depth -> work.client(true));
    run(200, 8, depth -> work.client(false));
    counters.verify();

    jedis.incr(CounterDataSet.name(KEYS - 1));
    assertThatThrownBy(counters::verify).hasMessageContaining("the data is wrong");
  }

  @Test
  void tenKeysHaveOneHotAndFourColdInEachPartition() {
    TenKeysWorkload work = new TenKeysWorkload(new CounterDataSet(SERVER, KEYS), 0.1);
    SplittableRandom random = new SplittableRandom(1);
    Set<Integer> hot = new HashSet<>();
    Set<Integer> cold = new HashSet<>();
    int[] chosen = new int[TenKeysWorkload.KEYS];
    for (int draw = 0; draw < 1_000; draw++) {
      work.draw(random, chosen);
      assertThat(chosen).doesNotHaveDuplicates();
      assertThat(
              IntStream.of(chosen)
                  .map(counter -> TwoPartitionPlacement.of(CounterDataSet.name(counter))))
          .containsExactly(0, 0, 0, 0, 0, 1, 1, 1, 1, 1);
      IntStream.range(0, chosen.length).forEach(at -> (at % 5 == 0 ? hot : cold).add(chosen[at]));
    }
    assertThat(hot).hasSize(20).doesNotContainAnyElementsOf(cold);
  }

  @Test
  void interactiveTransactionsRetryAndLoseNoUpdate() {
    CounterDataSet counters = new CounterDataSet(SERVER, 20);
    RetwisWorkload work = new RetwisWorkload(counters);
    RunStatistics statistics = run(200, 1, depth -> work.client());
    assertThat(statistics.figures().get("retries")).isPositive();
    counters.verify();
  }

  @Test
  void fixedRateIsNotExceeded() {
    MultiKeyWorkload keys = new MultiKeyWorkload(SERVER, KEYS);
    try (RespGenerator generator =
        new RespGenerator(SERVER.ports(), new LoadIntensity(2, 64, 100), depth -> keys.getter(1))) {
      RunStatistics statistics = generator.runWhile(ended -> ended < 20);
      assertThat((double) statistics.transactions())
          .isBetween(20.0, 100 * statistics.seconds() + 1);
    }
  }

  @Test
  void writesOfRedisBenchmarkThatNeverArrivedAreNoticed() {
    NumberedKeys keys = new NumberedKeys(SERVER, KEYS);
    keys.put(1);
    keys.verify(0);
    assertThatThrownBy(() -> keys.verify(KEYS)).hasMessageContaining("reached 0 of 2000");
    jedis.del(NumberedKeys.name(3));
    assertThatThrownBy(() -> keys.verify(0)).hasMessageContaining("000000000003 holds nothing");
  }
}
