package io.aloha.bench.workload;

import io.aloha.bench.process.BenchException;
import io.aloha.bench.server.RespDatabase;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.Pipeline;
import redis.clients.jedis.Response;

/** Writes and reads many keys, to load a server and to check it. */
public final class BulkAccess {
  private static final int KEYS_PER_COMMAND = 1_000;
  private static final int COMMANDS_IN_FLIGHT = 16;

  /** Is given the values in order. */
  public interface Reader {
    void accept(int index, byte @Nullable [] value);
  }

  private BulkAccess() {}

  public static void put(
      RespDatabase server, int count, IntFunction<byte[]> keys, IntFunction<byte[]> values) {
    try (Jedis jedis = server.connect();
        Pipeline pipeline = jedis.pipelined()) {
      List<Response<String>> replies = new ArrayList<>();
      for (int next = 0; next < count; ) {
        byte[][] words = new byte[2 * Math.min(KEYS_PER_COMMAND, count - next)][];
        for (int at = 0; at < words.length; at += 2, next++) {
          words[at] = keys.apply(next);
          words[at + 1] = values.apply(next);
        }
        replies.add(pipeline.mset(words));
        if (replies.size() == COMMANDS_IN_FLIGHT || next == count) {
          pipeline.sync();
          replies.forEach(Response::get);
          replies.clear();
        }
      }
    }
  }

  public static void get(RespDatabase server, int count, IntFunction<byte[]> keys, Reader reader) {
    try (Jedis jedis = server.connect()) {
      for (int first = 0; first < count; first += KEYS_PER_COMMAND) {
        byte[][] words = new byte[Math.min(KEYS_PER_COMMAND, count - first)][];
        for (int at = 0; at < words.length; at++) {
          words[at] = keys.apply(first + at);
        }
        int index = first;
        for (byte[] value : jedis.mget(words)) {
          reader.accept(index++, value);
        }
      }
    }
  }

  /** The failure of a check of the data. */
  public static BenchException wrong(String what) {
    return new BenchException("the data is wrong: " + what);
  }

  static BenchException wrong(byte[] key, byte @Nullable [] value, String why) {
    return wrong(
        "%s holds %s, %s".formatted(text(key), value == null ? "nothing" : text(value), why));
  }

  private static String text(byte[] bytes) {
    return new String(bytes, StandardCharsets.UTF_8);
  }
}
