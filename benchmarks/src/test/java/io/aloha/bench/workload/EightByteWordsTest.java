package io.aloha.bench.workload;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class EightByteWordsTest {
  private static String text(long word) {
    return new String(EightByteWords.bytes(word), US_ASCII);
  }

  @Test
  void packedNumbersComeBackAndArePrintable() {
    new SplittableRandom(1)
        .longs(1_000, 0, 1L << 48)
        .forEach(
            number -> {
              assertThat(EightByteWords.unpack(EightByteWords.pack(number))).isEqualTo(number);
              assertThat(text(EightByteWords.pack(number))).matches("[0-o]{8}");
            });
    assertThat(text(EightByteWords.key('k', 65))).isEqualTo("k1100000");
  }

  @Test
  void decimalsAreWhatIncrWrites() {
    assertThat(text(EightByteWords.decimal(10_203_049))).isEqualTo("10203049");
    assertThat(EightByteWords.parseDecimal(EightByteWords.of("10203049".getBytes(US_ASCII))))
        .isEqualTo(10_203_049);
  }
}
