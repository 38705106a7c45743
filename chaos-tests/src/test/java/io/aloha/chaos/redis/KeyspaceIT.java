package io.aloha.chaos.redis;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.redis.RawRespClient.Reply;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What depends on time or on a restart, and so cannot be compared with Redis reply by reply. */
class KeyspaceIT {
  private static final ConditionFactory PATIENTLY =
      Awaitility.await().pollInSameThread().atMost(Duration.ofMinutes(2));

  @TempDir Path data;

  @Test
  void expiredKeyIsMissingToEveryCommand() throws IOException {
    try (RedisTestCluster cluster = new RedisTestCluster(data);
        RawRespClient client = cluster.connect(0)) {
      String[][] cases = {
        {"INCRBY c 0", ":0", ":-1"},
        {"APPEND c x", ":1", ":-1"},
        {"SET c 1 KEEPTTL GET", "$-1", ":-1"},
        {"SETNX c 1", ":1", ":-1"},
        {"PERSIST c", ":0", ":-2"},
        {"SETRANGE c 1 ", ":0", ":-2"},
        {"GET c", "$-1", ":-2"},
        {"DBSIZE", ":0", ":-2"},
        {"KEYS *", "*0", ":-2"}
      };
      for (String[] row : cases) {
        client.say("SET c 5 PX 50");
        awaitClock(System.currentTimeMillis() + 50);
        assertThat(client.say(row[0])).as(row[0]).isEqualTo(row[1]);
        assertThat(client.say("TTL c")).as("after " + row[0]).isEqualTo(row[2]);
      }
    }
  }

  @Test
  void restartNeitherExtendsAnExpiryNorSpoilsACursor() throws IOException {
    List<String> keys = IntStream.range(0, 200).mapToObj(i -> "key" + i).toList();
    List<String> found = new ArrayList<>();
    String cursor;
    String lasting;
    long expired;
    try (RedisTestCluster cluster = new RedisTestCluster(data);
        RawRespClient client = cluster.connect(0)) {
      client.pipeline(keys.stream().map(key -> List.of("SET", key, "v", "EX", "9999")).toList());
      lasting = client.say("PEXPIRETIME key0");
      cursor = scan(client, "0", found);
      client.say("SET k v EX 2");
      expired = System.currentTimeMillis() + 2000;
    }
    awaitClock(expired);
    try (RedisTestCluster cluster = new RedisTestCluster(data);
        RawRespClient client = cluster.connect(1)) {
      assertThat(client.say("GET k")).isEqualTo("$-1");
      assertThat(client.say("PEXPIRETIME key0")).isEqualTo(lasting);
      while (!cursor.equals("0")) {
        cursor = scan(client, cursor, found);
      }
      assertThat(found).containsExactlyInAnyOrderElementsOf(keys);
    }
  }

  private static String scan(RawRespClient client, String cursor, List<String> found)
      throws IOException {
    List<Reply> page = client.call("SCAN", cursor).elements();
    page.get(1).elements().forEach(key -> found.add(key.text().replace("\"", "")));
    return Long.toString(Long.parseLong(page.get(0).text().replace("\"", "")));
  }

  private static void awaitClock(long millis) {
    PATIENTLY.until(() -> System.currentTimeMillis() > millis);
  }
}
