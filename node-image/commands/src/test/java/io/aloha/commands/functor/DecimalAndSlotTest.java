package io.aloha.commands.functor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.store.ByteWindow;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The code that takes several bytes at a step, against code that takes one. */
class DecimalAndSlotTest {
  private final Random random = new Random(1);

  @Test
  void numbersOfEveryLengthAreSpelledAsJavaDoes() {
    LongStream edges =
        LongStream.iterate(1, power -> 10 * power)
            .limit(19)
            .flatMap(power -> LongStream.of(power - 1, power, 1 - power, -power));
    LongStream others = random.longs(2_000).map(bits -> bits >> random.nextInt(Long.SIZE));
    LongStream.concat(
            LongStream.of(Long.MIN_VALUE, Long.MAX_VALUE), LongStream.concat(edges, others))
        .forEach(
            number -> {
              byte[] buffer = new byte[Decimal.MAX_BYTES + 1];
              int start = Decimal.format(number, buffer, Decimal.MAX_BYTES);
              assertThat(new String(buffer, start, buffer.length - start, ISO_8859_1))
                  .isEqualTo(number + "\0")
                  .hasSize(Decimal.length(number) + 1);
            });
  }

  @Test
  void slotsOfKeysOfEveryLengthWithBracesAnywhere() {
    for (int round = 0; round < 20_000; round++) {
      byte[] bytes = new byte[2 + random.nextInt(24)];
      random.nextBytes(bytes);
      for (int brace = random.nextInt(4); brace > 0; brace--) {
        bytes[random.nextInt(bytes.length)] = (byte) (random.nextBoolean() ? '{' : '}');
      }
      ByteWindow key = new ByteWindow().wrap(bytes, 1, bytes.length - 2);
      assertThat(KeySlots.of(key)).as("%s", key).isEqualTo(slotOf(key.toString()));
    }
  }

  private static int slotOf(String key) {
    int open = key.indexOf('{');
    int close = open < 0 ? -1 : key.indexOf('}', open);
    int crc = 0;
    for (byte next :
        (close > open + 1 ? key.substring(open + 1, close) : key).getBytes(ISO_8859_1)) {
      crc ^= (next & 0xFF) << 8;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc & 0x8000) == 0 ? crc << 1 : (crc << 1) ^ 0x1021;
      }
    }
    return crc & 16_383;
  }
}
