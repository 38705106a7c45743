package io.aloha.bench.workload;

import io.aloha.bench.load.RedisBenchmark;
import io.aloha.bench.server.RespDatabase;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The keys that {@code redis-benchmark} draws: numbers of 12 digits. */
public final class NumberedKeys {
  private static final int CHECKED_KEYS = 20_000;
  private static final int STANDARD_DEVIATIONS = 6;

  private final RespDatabase server;
  private final int keys;

  /** Each command that writes has a value of its own. */
  private int generation = CounterDataSet.FIRST;

  /** Loads the keys. */
  public NumberedKeys(RespDatabase server, int keys) {
    this.server = server;
    this.keys = keys;
    byte[] value = EightByteWords.bytes(EightByteWords.decimal(generation));
    BulkAccess.put(server, keys, NumberedKeys::name, key -> value);
  }

  static byte[] name(int key) {
    byte[] digits = Long.toString(1_000_000_000_000L + key).getBytes(StandardCharsets.US_ASCII);
    return Arrays.copyOfRange(digits, 1, digits.length);
  }

  public List<String> put(int size) {
    generation++;
    List<String> command = new ArrayList<>(List.of(size == 1 ? "SET" : "MSET"));
    for (int at = 0; at < size; at++) {
      command.addAll(List.of(RedisBenchmark.RANDOM, Integer.toString(generation)));
    }
    return command;
  }

  public List<String> get(int size) {
    List<String> command = new ArrayList<>(List.of(size == 1 ? "GET" : "MGET"));
    for (int at = 0; at < size; at++) {
      command.add(RedisBenchmark.RANDOM);
    }
    return command;
  }

  /**
   * Checks a sample. Which keys were drawn is unknown, but not how many of them so many random
   * writes of the newest value must have reached.
   */
  public void verify(long writes) {
    int count = Math.min(keys, CHECKED_KEYS);
    int stride = keys / count;
    int[] newest = new int[1];
    BulkAccess.get(
        server,
        count,
        at -> name(at * stride),
        (at, value) -> {
          long number = EightByteWords.parseDecimal(EightByteWords.of(value));
          if (number < CounterDataSet.FIRST || number > generation) {
            throw BulkAccess.wrong(name(at * stride), value, "which was never written");
          }
          newest[0] += number == generation ? 1 : 0;
        });
    double share = -Math.expm1(-(double) writes / keys);
    double slack = STANDARD_DEVIATIONS * (Math.sqrt(count * share * (1 - share)) + 1);
    if (newest[0] < count * share - slack) {
      throw BulkAccess.wrong(
          "%d writes reached %d of %d sampled keys, not about %d"
              .formatted(writes, newest[0], count, Math.round(count * share)));
    }
  }
}
