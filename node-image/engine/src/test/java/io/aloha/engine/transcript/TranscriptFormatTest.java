package io.aloha.engine.transcript;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.engine.loopback.LoopbackServer;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bad lines are refused with their place, and no kind of expected reply accepts a wrong one. */
class TranscriptFormatTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = " | ",
      textBlock =
          """
          GET a | expected a line such as: GET key
          => +OK | there is no request
          GET a => | expected a reply
          GET a => value | expected a reply
          GET "a => nil | no closing quote
          GET "\\q" => nil | bad escape \\q
          GET "\\x1" => nil | bad escape \\x
          GET $a => nil | no earlier reply of this scenario sets $a
          GET a => nil nil | unexpected text
          GET a => [1 [2] | no closing ]
          GET a => /(/ | bad regular expression
          GET a => 2..1 | is empty
          GET a => 9223372036854775808 | does not fit
          wait: soon | wait: 50 ms
          password: nobody secret | default|admin
          redis: +OK | must follow a request
          aloha-only: late | must be the first line
          == empty | has no request
          """)
  void badLineIsRefusedWithItsFileAndNumber(String line, String cause) {
    String text = "# A comment\n== title\nPING =>\n  +PONG\nwait: 1 ms\n\n" + line;

    assertThatThrownBy(() -> TranscriptParser.parse("some.txt", text))
        .hasMessageStartingWith("some.txt:7: ")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "PING => +PONG", "aloha-only:\n== title\nPING => +PONG"})
  void fileMustStartWithAHeadingOrAReason(String text) {
    assertThatThrownBy(() -> TranscriptParser.parse("some.txt", text))
        .hasMessageStartingWith("some.txt:1: ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "PING => +OK",
        "PING => \"PONG\"",
        "PING => closed",
        "ECHO 1 => 1",
        "ECHO ab => \"a\"",
        "ECHO ab => \"b\"...",
        "ECHO ab => =\"ab\"",
        "ECHO ab => /^b/",
        "ECHO aaa => \"a\"*2",
        "ECHO other => $first",
        "INCR n => 2..3",
        "INCR n => -1..0",
        "GET a => null",
        "GET a => nil-array",
        "GET a => \"\"",
        "GET => ?",
        "GET => -ERR wrong",
        "GET => -ERR other...",
        "MGET a b => [nil]",
        "MGET a b => [nil nil nil ...]",
        "MGET a b => ~[nil nil]",
        "MGET a b => {nil nil}",
        "MGET a b => unordered[nil]",
        "MGET a b => unordered[nil nil nil ...]",
        "GET a => unordered[]",
        "PING => +OK\nredis: +PONG"
      })
  void wrongReplyFailsAtItsLine(String line) {
    assertThatThrownBy(() -> play("ECHO first => $first\n" + line))
        .isInstanceOf(AssertionError.class)
        .hasMessageStartingWith("some.txt:3: expected ");
  }

  @Test
  void failureSpellsTheReplyAsATranscriptWould() {
    String reply = "[\"\\x00\\\"\\r\\n\\xff\" nil]";

    assertThatThrownBy(() -> play("SET a \"\\x00\\\"\\r\\n\\xff\" => +OK\nMGET a b => []"))
        .hasMessage("some.txt:3: expected [], but the reply was " + reply);
  }

  @Test
  void markHoldsForItsScenarioOrItsWholeFile() {
    String scenarios = "== one\naloha-only: why\nPING => +PONG\n== two\nPING => +PONG";

    assertThat(TranscriptParser.parse("some.txt", scenarios))
        .extracting(TranscriptScenario::alohaOnly)
        .containsExactly(true, false);
    assertThat(TranscriptParser.parse("some.txt", "aloha-only: why\n" + scenarios))
        .allMatch(TranscriptScenario::alohaOnly);
  }

  private static void play(String lines) throws IOException {
    TranscriptPlayer.play(
        TranscriptParser.parse("some.txt", "== title\n" + lines).get(0), new LoopbackServer(1));
  }
}
