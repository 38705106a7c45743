package io.aloha.bench.workload;

import io.aloha.bench.load.ReplySummary;
import io.aloha.bench.load.RequestBuffer;
import io.aloha.bench.load.RespLoadClient;
import io.aloha.bench.load.SqlLoadClient;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The ten-key microbenchmark. A transaction increments five counters in each of two partitions: one
 * of that partition's hot ones, and four cold ones. The contention index is one over the number of
 * a partition's hot counters.
 */
public final class TenKeysWorkload {
  /** With fewer counters, the lowest contention index would leave too few cold ones. */
  public static final int FEWEST_COUNTERS = 40_000;

  static final int KEYS = 10;

  private static final int KEYS_PER_HALF = KEYS / 2;
  private static final byte[] MULTI = RequestBuffer.head(0, "MULTI");
  private static final byte[] INCR = RequestBuffer.head(1, "INCR");
  private static final byte[] EXEC = RequestBuffer.head(0, "EXEC");
  private static final byte[] FCALL = RequestBuffer.head(KEYS, "FCALL", "increment", "" + KEYS);

  private final CounterDataSet counters;
  private final BitSet inSecondHalf = new BitSet();
  private final int[][] hot = new int[2][];
  private final int firstCold;
  private final SplittableRandom seeds = new SplittableRandom(2);

  public TenKeysWorkload(CounterDataSet counters, double contentionIndex) {
    this.counters = counters;
    for (int counter = 0; counter < counters.count(); counter++) {
      inSecondHalf.set(counter, TwoPartitionPlacement.of(CounterDataSet.name(counter)) == 1);
    }
    int hotCount = (int) Math.round(1 / contentionIndex);
    for (int half = 0; half < 2; half++) {
      boolean second = half == 1;
      hot[half] =
          IntStream.range(0, counters.count())
              .filter(counter -> inSecondHalf.get(counter) == second)
              .limit(hotCount)
              .toArray();
    }
    firstCold = Math.max(hot[0][hotCount - 1], hot[1][hotCount - 1]) + 1;
  }

  void draw(SplittableRandom random, int[] chosen) {
    for (int at = 0; at < KEYS; at++) {
      int half = at / KEYS_PER_HALF;
      if (at % KEYS_PER_HALF == 0) {
        chosen[at] = hot[half][random.nextInt(hot[half].length)];
      } else {
        do {
          chosen[at] = random.nextInt(firstCold, counters.count());
        } while (inSecondHalf.get(chosen[at]) != (half == 1) || isRepeated(chosen, at));
      }
    }
  }

  /** Whether the element is also among those before it. */
  public static boolean isRepeated(int[] chosen, int at) {
    for (int earlier = 0; earlier < at; earlier++) {
      if (chosen[earlier] == chosen[at]) {
        return true;
      }
    }
    return false;
  }

  /** Sends ten {@code INCR} in a {@code MULTI} block, or else one {@code FCALL}. */
  public RespLoadClient client(boolean asBlock) {
    SplittableRandom random = seeds.split();
    int[] chosen = new int[KEYS];
    return new RespLoadClient() {
      @Override
      public int begin(int slot, RequestBuffer out) {
        draw(random, chosen);
        // Any answer but success ends the measurement.
        counters.incremented(chosen, KEYS);
        out.encoded(asBlock ? MULTI : FCALL);
        for (int counter : chosen) {
          if (asBlock) {
            out.encoded(INCR);
          }
          out.word(CounterDataSet.key(counter));
        }
        if (asBlock) {
          out.encoded(EXEC);
        }
        return asBlock ? KEYS + 2 : 1;
      }

      @Override
      public int answered(int slot, ReplySummary answer, RequestBuffer out) {
        answer.require(0, asBlock ? 2 * KEYS + 1 : 1);
        return 0;
      }
    };
  }

  /** Sends one prepared statement, which commits by itself. */
  public SqlLoadClient sqlClient(Connection connection) throws SQLException {
    SplittableRandom random = seeds.split();
    int[] chosen = new int[KEYS];
    PreparedStatement update =
        connection.prepareStatement("UPDATE counters SET n = n + 1 WHERE id = ANY (?)");
    return new SqlLoadClient() {
      @Override
      public void choose() {
        draw(random, chosen);
      }

      @Override
      public void attempt() throws SQLException {
        update.setObject(1, chosen);
        update.executeUpdate();
        counters.incremented(chosen, KEYS);
      }
    };
  }
}
