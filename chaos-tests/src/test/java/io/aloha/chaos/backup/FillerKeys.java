package io.aloha.chaos.backup;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import redis.clients.jedis.Jedis;

/** Keys that make a backup take several pages, or files. */
record FillerKeys(int mebibytes) {
  private static final int KEYS_IN_A_MEBIBYTE = 256;

  void write(Jedis jedis) {
    for (int batch = 0; batch < mebibytes; batch++) {
      jedis.mset(keys(batch).flatMap(key -> Stream.of(key, valueOf(key))).toArray(String[]::new));
    }
  }

  void check(Jedis jedis) {
    for (int batch = 0; batch < mebibytes; batch++) {
      boolean same =
          jedis
              .mget(keys(batch).toArray(String[]::new))
              .equals(keys(batch).map(FillerKeys::valueOf).toList());
      assertThat(same).as("mebibyte %d of the filler is as written", batch).isTrue();
    }
  }

  int keys() {
    return mebibytes * KEYS_IN_A_MEBIBYTE;
  }

  private static Stream<String> keys(int batch) {
    return IntStream.range(0, KEYS_IN_A_MEBIBYTE).mapToObj(i -> "filler:" + batch + ":" + i);
  }

  private static String valueOf(String key) {
    return key + ".".repeat(4096 - key.length());
  }
}
