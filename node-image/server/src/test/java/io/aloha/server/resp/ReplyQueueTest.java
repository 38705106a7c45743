package io.aloha.server.resp;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.wire.Encoder;
import io.aloha.engine.session.ReplySlot;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ReplyQueueTest {
  private final ReplyQueue queue = new ReplyQueue(() -> {});
  private final StringBuilder sent = new StringBuilder();

  @Test
  void repliesLeaveInTheOrderOfTheRequestsHoweverTheyCome() {
    SplittableRandom random = new SplittableRandom(1);
    List<Runnable> open = new ArrayList<>();
    StringBuilder expected = new StringBuilder();
    for (int request = 0; request < 10_000 || !open.isEmpty(); request++) {
      if (request < 10_000) {
        open.add(reserve(request));
        expected.append(':').append(request).append("\r\n");
        if (random.nextBoolean()) {
          open.remove(open.size() - 1).run();
        }
      }
      if (!open.isEmpty() && random.nextBoolean()) {
        open.remove(random.nextInt(open.size())).run();
        send();
      }
    }
    send();

    assertThat(sent).hasToString(expected.toString());
    assertThat(queue.heldBytes()).isZero();
    assertThat(queue.isWaiting()).isFalse();
  }

  @Test
  void repliesThatComeAtOnceTakeMemoryButNotTheWindow() {
    Runnable first = reserve(1);
    for (int request = 0; request < 10_000; request++) {
      reserve(2).run();
    }
    assertThat(queue.isFull()).isFalse();
    assertThat(queue.heldBytes()).isEqualTo(10_000L * ":2\r\n".length());

    queue.failWaiting("UNKNOWN");
    first.run();
    send();
    assertThat(sent).hasToString("-UNKNOWN\r\n" + ":2\r\n".repeat(10_000));
  }

  private Runnable reserve(long reply) {
    ReplySlot response = queue.reserve();
    return () -> {
      response.begin(2).integer(reply);
      response.end();
    };
  }

  private void send() {
    Encoder ready = queue.takeReady();
    if (ready != null) {
      sent.append(new String(ready.take(), US_ASCII));
    }
  }
}
