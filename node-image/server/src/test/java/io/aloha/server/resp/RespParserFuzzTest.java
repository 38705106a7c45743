package io.aloha.server.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.commands.definition.CommandRequest;
import io.aloha.engine.session.MemoryBudget;
import io.aloha.server.resp.RespParser.Step;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The parser of clients' requests, on any bytes. */
public class RespParserFuzzTest {
  private static final List<String> PIECES =
      List.of(
          "*1\r\n *2\r\n *11\r\n *2000002\r\n $0\r\n $1\r\n $16385\r\n $33554433\r\n a\r\n \r\n \r \n \t * $ - 1 a \" ' \\ \\x4 \0 \377"
              .split(" ", -1));

  /** The bytes mean the same however they are cut, and the words found survive being sent again. */
  public static void fuzzerTestOneInput(byte[] input) {
    String text = new String(input, ISO_8859_1);
    Random cuts = new Random(text.hashCode());
    for (boolean authenticated : new boolean[] {false, true}) {
      List<List<String>> whole = parse(text, authenticated, text::length);
      assertThat(parse(text, authenticated, () -> cuts.nextInt(1, 6))).isEqualTo(whole);
      StringBuilder again = new StringBuilder();
      whole.forEach(words -> again.append(RespServerFixture.command(words.toArray(String[]::new))));
      assertThat(parse(again.toString(), true, again::length)).isEqualTo(whole);
    }
  }

  @Test
  void anyMixOfProtocolPiecesMeansTheSameHoweverItIsCut() {
    Random random = new Random(1);
    for (int round = 0; round < 5_000; round++) {
      StringBuilder text = new StringBuilder();
      random.ints(random.nextInt(20), 0, PIECES.size()).forEach(i -> text.append(PIECES.get(i)));
      fuzzerTestOneInput(text.toString().getBytes(ISO_8859_1));
    }
  }

  /** Gives each request's words, or its error as one word. */
  static List<List<String>> parse(String input, boolean authenticated, IntSupplier cuts) {
    RespParser parser = new RespParser(new MemoryBudget(1 << 20), new MemoryBudget(1 << 20));
    byte[] bytes = input.getBytes(ISO_8859_1);
    List<List<String>> found = new ArrayList<>();
    for (int fed = 0; fed < bytes.length; ) {
      int count = Math.min(bytes.length - fed, cuts.getAsInt());
      parser.feed(Unpooled.wrappedBuffer(bytes, fed, count));
      fed += count;
      for (Step step; (step = parser.next(authenticated)) != Step.NEEDS_INPUT; parser.consume()) {
        found.add(step == Step.REQUEST ? words(parser.request()) : List.of(parser.error()));
        if (step == Step.BROKEN) {
          return found;
        }
      }
    }
    return found;
  }

  private static List<String> words(CommandRequest request) {
    return IntStream.range(0, request.count()).mapToObj(i -> request.value(i).toString()).toList();
  }
}
