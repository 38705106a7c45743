package io.aloha.engine.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScanTest {
  private final InstantDatabase partitions = new InstantDatabase(3);
  private final FlatReplyClient client = new FlatReplyClient(partitions);

  @ParameterizedTest
  @ValueSource(strings = {"", "{one slot}"})
  void scanFindsEachLastingKeyOnceThroughWritesAndReshards(String tag) {
    Random random = new Random(1);
    List<String> lasting = IntStream.range(0, 4000).mapToObj(i -> tag + "stay" + i).toList();
    lasting.forEach(key -> client.call("SET", key, "1"));
    List<String> found = new ArrayList<>();
    String cursor = "0";
    do {
      List<String> page = client.call("SCAN", cursor, "COUNT", "30", "MATCH", "*stay*");
      assertThat(page.size()).isLessThan(200);
      cursor = page.get(1);
      found.addAll(page.subList(3, page.size()));
      for (int i = 0; i < 30; i++) {
        client.call("SET", tag + random.nextInt(3000), "1");
        client.call("DEL", tag + random.nextInt(3000));
      }
      if (random.nextInt(5) == 0) {
        partitions.reshard(1 + random.nextInt(5));
      }
    } while (!cursor.equals("0"));
    assertThat(found.stream().sorted().toList()).isEqualTo(lasting.stream().sorted().toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "{one slot}"})
  void randomKeyCanBeAnyKey(String tag) {
    assertThat(client.say("RANDOMKEY")).isEqualTo("nil");
    List<String> keys = IntStream.range(0, 8).mapToObj(i -> tag + "key" + i).toList();
    keys.forEach(key -> client.call("SET", key, "1"));
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < 5000; i++) {
      seen.add(client.say("RANDOMKEY"));
    }
    assertThat(seen).containsExactlyInAnyOrderElementsOf(keys);
  }

  @Test
  void patternWithManyStarsEnds() {
    client.call("SET", "a".repeat(2000), "1");
    assertThat(client.call("KEYS", "a*".repeat(100) + "b")).containsExactly("*0");
  }

  @Test
  void cursorThatWasNeverGivenOutEndsTheScan() {
    client.say("SET a 1");
    assertThat(client.say("SCAN 18446744073709551615")).isEqualTo("*2 0 *0");
    assertThat(client.say("SCAN 18446744073709551616")).isEqualTo("-ERR invalid cursor");
  }
}
