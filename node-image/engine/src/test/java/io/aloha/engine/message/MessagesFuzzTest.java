package io.aloha.engine.message;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.aloha.cluster.wire.MalformedException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The decoder of everything that nodes say to each other and that a back end logs. */
public class MessagesFuzzTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final String KINDS = "io.aloha.engine.message.RandomMessages#kinds";

  /** Room for a slot map and an exception. */
  private static final long BASE_BYTES = 128 << 10;

  private static final long BYTES_PER_INPUT_BYTE = 128;

  private final Random random = new Random(1);
  private final RandomMessages messages = new RandomMessages(random);

  /** Any bytes are malformed or a message that survives encoding, and cost little memory. */
  public static void fuzzerTestOneInput(byte[] input) {
    decode(input).ifPresent(MessagesFuzzTest::assertRoundTrips);
    // Measured the second time, when no class is left to load.
    long before = THREADS.getCurrentThreadAllocatedBytes();
    var unused = decode(input);
    assertThat(THREADS.getCurrentThreadAllocatedBytes() - before)
        .isLessThan(BASE_BYTES + BYTES_PER_INPUT_BYTE * input.length);
  }

  @ParameterizedTest
  @MethodSource(KINDS)
  void everyKindRoundTripsAndNoPrefixOfItDecodes(Class<?> kind) {
    for (int round = 0; round < 100; round++) {
      Message message = messages.next(kind);
      assertRoundTrips(message);
      byte[] bytes = MessageCodec.encode(message);
      assertThat(decode(Arrays.copyOf(bytes, random.nextInt(bytes.length)))).isEmpty();
    }
  }

  @ParameterizedTest
  @MethodSource(KINDS)
  void damagedMessageIsMalformedOrAnotherMessage(Class<?> kind) {
    for (int round = 0; round < 200; round++) {
      byte[] bytes = MessageCodec.encode(messages.next(kind));
      for (int flips = random.nextInt(3); flips >= 0; flips--) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      }
      fuzzerTestOneInput(bytes);
    }
  }

  private static void assertRoundTrips(Message message) {
    byte[] bytes = MessageCodec.encode(message);
    Message decoded = MessageCodec.decode(bytes);
    // Slices compare by identity, so the text vouches for the fields and the bytes for the slices.
    assertThat(decoded).hasSameClassAs(message).hasToString(message.toString());
    assertThat(MessageCodec.encode(decoded)).isEqualTo(bytes);
  }

  private static Optional<Message> decode(byte[] bytes) {
    try {
      return Optional.of(MessageCodec.decode(bytes));
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }
}
