package io.aloha.engine.session;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LcsTest {
  private final FlatReplyClient client = new FlatReplyClient(new InstantDatabase(3));

  @Test
  void givesTheSubsequenceItsLengthOrItsPlaces() {
    client.say("MSET a ohmytext b mynewtext");
    assertThat(client.say("LCS a b")).isEqualTo("mytext");
    assertThat(client.say("LCS a b LEN")).isEqualTo(":6");
    assertThat(client.say("LCS a b IDX MINMATCHLEN 4 WITHMATCHLEN"))
        .isEqualTo("%2 matches *1 *3 *2 :4 :7 *2 :5 :8 :4 len :6");
    assertThat(client.say("LCS a missing")).isEmpty();
  }

  @Test
  void tableIsBounded() {
    client.call("MSET", "a", "xy".repeat(1023) + "z", "b", "y".repeat(4095));
    assertThat(client.say("LCS a b LEN")).isEqualTo(":1023");
    client.say("APPEND b y");
    assertThat(client.say("LCS a b LEN")).startsWith("-ERR Insufficient memory");
  }
}
