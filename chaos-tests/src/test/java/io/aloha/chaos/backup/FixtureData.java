package io.aloha.chaos.backup;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import redis.clients.jedis.Jedis;

/**
 * What the fixtures hold: the commands that were sent, in three steps, and the keys after each.
 * Stored fixtures are never made again, so none of this may change.
 */
final class FixtureData {
  static final Path FOLDER = Path.of(System.getProperty("aloha.root"), "chaos-tests", "fixtures");

  /** The year 2200. */
  private static final long FAR_EXPIRY = 7_258_118_400_000L;

  private static final String EVERY_BYTE =
      IntStream.range(0, 256).mapToObj(Character::toString).collect(Collectors.joining());
  private static final int NUMBERED = 100;

  /** A value, one character to a byte, and its expiry or -1. */
  record Value(String bytes, long expiryMillis) {
    Value(String bytes) {
      this(bytes, -1);
    }
  }

  private FixtureData() {}

  /** In the backup, and in the data folder's checkpoints. */
  static void writeFirst(Jedis jedis) {
    IntStream.range(0, NUMBERED).forEach(i -> send(jedis, "SET", "key:" + i, "value " + i));
    send(jedis, "MSET", "", "the empty key", "empty", "", EVERY_BYTE, EVERY_BYTE);
    send(jedis, "SET", "large", "0123456789".repeat(2_000));
    send(jedis, "SET", "expiring", "in 2200", "PXAT", Long.toString(FAR_EXPIRY));
    send(jedis, "SET", "expired", "long ago", "PX", "2000");
    send(jedis, "MSET", "a", "100", "b", "100");
  }

  static Map<String, Value> afterFirst() {
    Map<String, Value> keys = new TreeMap<>();
    IntStream.range(0, NUMBERED).forEach(i -> keys.put("key:" + i, new Value("value " + i)));
    keys.put("", new Value("the empty key"));
    keys.put("empty", new Value(""));
    keys.put(EVERY_BYTE, new Value(EVERY_BYTE));
    keys.put("large", new Value("0123456789".repeat(2_000)));
    keys.put("expiring", new Value("in 2200", FAR_EXPIRY));
    keys.put("a", new Value("100"));
    keys.put("b", new Value("100"));
    return keys;
  }

  /** In the archive, and in the data folder's logs. The keys a and b are on two partitions. */
  static void writeSecond(Jedis jedis) {
    send(jedis, "FCALL", "transfer", "2", "a", "b", "30");
    send(jedis, "INCRBY", "counter", "7");
    send(jedis, "APPEND", "key:0", " and more");
    send(jedis, "DEL", "key:1", "key:2");
    send(jedis, "RENAME", "key:3", "renamed");
    send(jedis, "PEXPIREAT", "key:4", Long.toString(FAR_EXPIRY + 1));
    send(jedis, "PERSIST", "expiring");
  }

  static Map<String, Value> afterSecond() {
    Map<String, Value> keys = afterFirst();
    keys.put("a", new Value("70"));
    keys.put("b", new Value("130"));
    keys.put("counter", new Value("7"));
    keys.put("key:0", new Value("value 0 and more"));
    keys.remove("key:1");
    keys.remove("key:2");
    keys.put("renamed", keys.remove("key:3"));
    keys.put("key:4", new Value("value 4", FAR_EXPIRY + 1));
    keys.put("expiring", new Value("in 2200"));
    return keys;
  }

  /** Only in the archive. */
  static void writeThird(Jedis jedis) {
    send(jedis, "MULTI");
    send(jedis, "FLUSHALL");
    send(jedis, "MSET", "a", "after the flush", "b", "in its epoch");
    send(jedis, "EXEC");
  }

  static Map<String, Value> afterThird() {
    return Map.of("a", new Value("after the flush"), "b", new Value("in its epoch"));
  }

  static void check(BackupTestCluster cluster, Map<String, Value> expected) {
    Map<String, Value> found = new TreeMap<>();
    try (Jedis jedis = cluster.connect()) {
      for (byte[] key : jedis.keys(new byte[] {'*'})) {
        found.put(
            new String(key, ISO_8859_1),
            new Value(new String(jedis.get(key), ISO_8859_1), jedis.pexpireTime(key)));
      }
    }
    assertThat(found).containsExactlyInAnyOrderEntriesOf(expected);
  }

  private static void send(Jedis jedis, String command, String... arguments) {
    byte[][] words = new byte[arguments.length][];
    for (int i = 0; i < words.length; i++) {
      words[i] = arguments[i].getBytes(ISO_8859_1);
    }
    jedis.sendCommand(() -> command.getBytes(ISO_8859_1), words);
  }
}
