package io.aloha.bench.workload;

import io.aloha.bench.load.ReplySummary;
import io.aloha.bench.load.RequestBuffer;
import io.aloha.bench.load.RespLoadClient;
import io.aloha.bench.server.RespDatabase;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Multi-put and multi-get over uniformly drawn keys. A put's keys follow from its number, and each
 * value names the put and its place in it, so the final values show whether puts were lost, torn or
 * reordered.
 */
public final class MultiKeyWorkload {
  private static final int PLACE_BITS = 12;
  public static final int LARGEST = 1 << PLACE_BITS;

  /** Marks a value from the load, whose other bits are its key's number. */
  private static final long LOADED = 1L << 47;

  private static final int REMEMBERED_PUTS = 1 << 20;
  private static final int CHECKED_KEYS = 50_000;

  private final RespDatabase server;
  private final int keys;
  private final SplittableRandom random = new SplittableRandom(1);

  /** For each recent put, the number of the first one that was begun after its answer. */
  private final long[] answeredBefore = new long[REMEMBERED_PUTS];

  private final short[] sizes = new short[REMEMBERED_PUTS];
  private long puts;

  /** Loads the keys. */
  public MultiKeyWorkload(RespDatabase server, int keys) {
    this.server = server;
    this.keys = keys;
    BulkAccess.put(
        server,
        keys,
        MultiKeyWorkload::name,
        key -> EightByteWords.bytes(EightByteWords.pack(LOADED | key)));
  }

  static byte[] name(int key) {
    return EightByteWords.bytes(EightByteWords.key('k', key));
  }

  /** The key that a value goes to: a hash of it, scaled to the number of keys. */
  private int keyOf(long value) {
    long hash = (value + 1) * 0x9E37_79B9_7F4A_7C15L;
    hash = (hash ^ hash >>> 32) * 0xD6E8_FEB8_6659_FD93L;
    return (int) (((hash >>> 32) * keys) >>> 32);
  }

  public RespLoadClient putter(int size, int depth) {
    byte[] head = RequestBuffer.head(2 * size, size == 1 ? "SET" : "MSET");
    long[] numbers = new long[depth];
    return new RespLoadClient() {
      @Override
      public int begin(int slot, RequestBuffer out) {
        long put = puts++;
        numbers[slot] = put;
        sizes[ring(put)] = (short) size;
        out.encoded(head);
        for (int place = 0; place < size; place++) {
          long value = put << PLACE_BITS | place;
          out.word(EightByteWords.key('k', keyOf(value)));
          out.word(EightByteWords.pack(value));
        }
        return 1;
      }

      @Override
      public int answered(int slot, ReplySummary answer, RequestBuffer out) {
        answer.require(0, 1);
        answeredBefore[ring(numbers[slot])] = puts;
        return 0;
      }
    };
  }

  public RespLoadClient getter(int size) {
    byte[] head = RequestBuffer.head(size, size == 1 ? "GET" : "MGET");
    return new RespLoadClient() {
      @Override
      public int begin(int slot, RequestBuffer out) {
        long seed = random.nextLong();
        out.encoded(head);
        for (int place = 0; place < size; place++) {
          out.word(EightByteWords.key('k', keyOf(seed + place)));
        }
        return 1;
      }

      @Override
      public int answered(int slot, ReplySummary answer, RequestBuffer out) {
        answer.require(size, 0);
        return 0;
      }
    };
  }

  /** Checks a sample of all keys, and of the keys that recent puts wrote. */
  public void verify() {
    int count = Math.min(keys, CHECKED_KEYS);
    int stride = keys / count;
    BulkAccess.get(
        server, count, at -> name(at * stride), (at, value) -> writer(at * stride, value));
    if (puts == 0) {
      return;
    }
    long[] written = new long[CHECKED_KEYS];
    for (int at = 0; at < written.length; at++) {
      // Later puts hide the loss of earlier ones, so the newest get the most attention.
      long age = (long) (Math.min(puts, REMEMBERED_PUTS / 2) * Math.pow(random.nextDouble(), 3));
      long put = puts - 1 - age;
      written[at] = put << PLACE_BITS | random.nextInt(sizes[ring(put)]);
    }
    BulkAccess.get(
        server,
        written.length,
        at -> name(keyOf(written[at])),
        (at, value) -> {
          int key = keyOf(written[at]);
          long put = written[at] >>> PLACE_BITS;
          if (precedes(writer(key, value), put)) {
            throw BulkAccess.wrong(
                name(key), value, "which is older than the acknowledged put " + put);
          }
        });
  }

  /** The put that wrote the value, or -1 for the load. */
  private long writer(int key, byte @Nullable [] value) {
    long word = EightByteWords.of(value);
    long number = EightByteWords.unpack(word);
    if (EightByteWords.pack(number) == word) {
      if (number == (LOADED | key)) {
        return -1;
      }
      if (number >>> PLACE_BITS < puts && keyOf(number) == key) {
        return number >>> PLACE_BITS;
      }
    }
    throw BulkAccess.wrong(name(key), value, "which was never written to it");
  }

  private boolean precedes(long earlier, long put) {
    return earlier < 0 || puts - earlier > REMEMBERED_PUTS || answeredBefore[ring(earlier)] <= put;
  }

  private static int ring(long put) {
    return (int) (put % REMEMBERED_PUTS);
  }
}
