package io.aloha.bench.load;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import org.junit.jupiter.api.Test;

class ReplySummaryTest {
  private final ReplySummary answer = new ReplySummary();

  private void read(int replies, String text) {
    answer.expect(replies);
    assertThat(answer.read(RequestBuffer.allocate(256).put(text.getBytes(US_ASCII)).flip()))
        .isTrue();
  }

  @Test
  void repliesCutAnywhereAmountToTheSame() {
    byte[] replies =
        "+OK\r\n*3\r\n$8\r\nab\r\nefgh\r\n*1\r\n:-5\r\n$2\r\n\r\n\r\n".getBytes(US_ASCII);
    for (int cut = 0; cut < replies.length; cut++) {
      answer.expect(2);
      ByteBuffer in = RequestBuffer.allocate(256).put(replies, 0, cut).flip();
      assertThat(answer.read(in)).isFalse();
      in.compact().put(replies, cut, replies.length - cut).put((byte) '+').flip();
      assertThat(answer.read(in)).isTrue();
      assertThat(in.remaining()).isOne();
      answer.require(1, 3);
      assertThat(answer.word(0)).isEqualTo(0x6867_6665_0A0D_6261L);
    }
  }

  @Test
  void missingValueFails() {
    read(1, "*2\r\n$8\r\n12345678\r\n$-1\r\n");
    assertThatThrownBy(() -> answer.require(2, 0)).hasMessageContaining("1 values of 8 bytes");
  }

  @Test
  void errorInsideABlockFails() {
    read(1, "*2\r\n:1\r\n-OOM full\r\n");
    assertThatThrownBy(() -> answer.require(0, 1)).hasMessage("the server answered OOM full");
  }

  @Test
  void onlyANilArrayIsAVoidedBlock() {
    read(2, "+OK\r\n*-1\r\n");
    assertThat(answer.isVoided()).isTrue();
    read(2, "$-1\r\n*0\r\n");
    assertThat(answer.isVoided()).isFalse();
  }

  @Test
  void requestsAreRespHoweverLargeTheyGrow() throws IOException {
    RequestBuffer out = new RequestBuffer();
    for (int command = 0; command < 1_000; command++) {
      out.encoded(RequestBuffer.head(3, "MGET"));
      out.word(0x6867_6665_6463_6261L);
      out.numbered("stock:".getBytes(US_ASCII), 1_000);
      out.argument("xyz".getBytes(US_ASCII), 2);
    }
    ByteArrayOutputStream sent = new ByteArrayOutputStream();
    assertThat(out.sendTo(Channels.newChannel(sent))).isTrue();
    assertThat(sent.toString(US_ASCII))
        .isEqualTo(
            "*4\r\n$4\r\nMGET\r\n$8\r\nabcdefgh\r\n$10\r\nstock:1000\r\n$2\r\nxy\r\n"
                .repeat(1_000));
  }
}
