package io.aloha.server.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.commands.definition.RequestLimits;
import io.aloha.engine.session.MemoryBudget;
import io.aloha.server.resp.RespParser.Step;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RespParserTest {
  private static final String ALPHABET = "*$\r\n\r\n012-\"'\\x a\0\377";

  private final Random random = new Random(1);

  @Test
  void requestsSurviveAnyCutting() {
    for (int round = 0; round < 300; round++) {
      List<List<String>> requests =
          Stream.generate(() -> Stream.generate(this::noise).limit(1 + random.nextInt(12)).toList())
              .limit(20)
              .toList();
      StringBuilder bytes = new StringBuilder();
      requests.forEach(
          words -> bytes.append(RespServerFixture.command(words.toArray(String[]::new))));
      assertThat(parse(bytes.toString(), 1 + random.nextInt(200))).isEqualTo(requests);
    }
  }

  @Test
  void damagedInputMeansTheSameHoweverItIsCut() {
    for (int round = 0; round < 20_000; round++) {
      StringBuilder bytes =
          new StringBuilder(RespServerFixture.command(noise(), noise()).repeat(2));
      int at = random.nextInt(bytes.length());
      String damaged = bytes.replace(at, at + random.nextInt(3), noise()).toString();
      assertThat(parse(damaged, 3)).isEqualTo(parse(damaged, Integer.MAX_VALUE));
    }
  }

  @Test
  void inlineCommandsFollowRedisQuoting() {
    assertThat(parse("\r\n*0\r\n*-1\r\n set  \"a\\x41\\n\\\"\" 'b\\'\\n' x\"y z\" \"\"\n", 5))
        .containsExactly(List.of("set", "aA\n\"", "b'\\n", "xy z", ""));
  }

  @Test
  void malformedInputNamesItsFault() {
    assertBroken("get \"a\r\n", "unbalanced quotes in request");
    assertBroken("get 'a'b\r\n", "unbalanced quotes in request");
    assertBroken("*x\r\n", "invalid multibulk length");
    assertBroken("*2147483648\r\n", "invalid multibulk length");
    assertBroken("*1\r\n$-1\r\n", "invalid bulk length");
    assertBroken("*1\r\n$536870913\r\n", "invalid bulk length");
    assertBroken("*1\r\n$1\r\nab\r\n", "a bulk string does not end where its length says");
    assertBroken("a".repeat(70_000), "too big inline request");
    assertBroken("*" + "1".repeat(70_000), "too big mbulk count string");
    assertBroken("*1\r\n$" + "1".repeat(70_000), "too big bulk count string");
  }

  @Test
  void requestWithTooManyWordsIsRefusedOnceAndSkipped() {
    int words = RequestLimits.MAX_WORDS + 1;
    assertThat(parse("*" + words + "\r\n" + "$1\r\na\r\n".repeat(words) + "PING\n", 9999))
        .containsExactly(List.of(RequestLimits.TRANSACTION_TOO_LARGE), List.of("PING"));
  }

  @Test
  void unauthenticatedClientsShareALittleMemoryAndCanStillAuthenticateWhenItIsGone() {
    MemoryBudget members = new MemoryBudget(0);
    MemoryBudget unauthenticated = new MemoryBudget(10_000);
    List<Step> steps = new ArrayList<>();
    for (String half : List.of("a".repeat(15_000), "a".repeat(15_000), "AUTH ses")) {
      RespParser parser = new RespParser(members, unauthenticated);
      parser.feed(Unpooled.copiedBuffer(half, ISO_8859_1));
      steps.add(parser.next(false));
    }
    assertThat(steps).containsExactly(Step.NEEDS_INPUT, Step.BROKEN, Step.NEEDS_INPUT);
  }

  private void assertBroken(String input, String fault) {
    assertThat(parse(input, 100)).containsExactly(List.of("ERR Protocol error: " + fault));
  }

  private List<List<String>> parse(String input, int mostBytes) {
    return RespParserFuzzTest.parse(input, true, () -> 1 + random.nextInt(mostBytes));
  }

  private String noise() {
    StringBuilder text = new StringBuilder();
    random
        .ints(random.nextInt(12), 0, ALPHABET.length())
        .forEach(i -> text.append(ALPHABET.charAt(i)));
    return text.toString();
  }
}
