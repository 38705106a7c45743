package io.aloha.engine.session;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LcsTest {
  private final FlatReplyClient talk = new FlatReplyClient(new InstantDatabase(3));

  @Test
  void givesTheSubsequenceItsLengthOrItsPlaces() {
    talk.say("MSET a ohmytext b mynewtext");
    assertThat(talk.say("LCS a b")).isEqualTo("mytext");
    assertThat(talk.say("LCS a b LEN")).isEqualTo(":6");
    assertThat(talk.say("LCS a b IDX MINMATCHLEN 4 WITHMATCHLEN"))
        .isEqualTo("%2 matches *1 *3 *2 :4 :7 *2 :5 :8 :4 len :6");
    assertThat(talk.say("LCS a missing")).isEmpty();
  }

  @Test
  void tableIsBounded() {
    talk.call("MSET", "a", "xy".repeat(1023) + "z", "b", "y".repeat(4095));
    assertThat(talk.say("LCS a b LEN")).isEqualTo(":1023");
    talk.say("APPEND b y");
    assertThat(talk.say("LCS a b LEN")).startsWith("-ERR Insufficient memory");
  }
}
