package io.aloha.server.network;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.wire.MalformedException;
import io.aloha.engine.host.Frame;
import io.aloha.engine.host.Peer;
import io.aloha.server.network.Handshake.Answer;
import io.aloha.server.network.Handshake.Hello;
import io.vertx.core.buffer.Buffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** The readers of what another node sends: the handshake, then frames. */
public class PeerWireFuzzTest {
  private static final Peer CALLEE = new Peer("be", 1, "127.0.0.1:1");

  /** Takes the bytes for each half of a handshake, for frames, and for the messages in frames. */
  public static void fuzzerTestOneInput(byte[] input) {
    Random random = new Random(Arrays.hashCode(input));
    readHello(input, random)
        .ifPresent(
            hello -> {
              Answer answer = hello.answer("bank", CALLEE, 1);
              assertThat(readAnswer(answer.encode().getBytes(), random)).contains(answer);
              assertThat(!answer.accepted() || hello.cluster().equals("bank")).isTrue();
            });
    var unused = readAnswer(input, random);
    assertThat(readFrames(input, random)).isEqualTo(readFrames(input, random));
    assertOnlyWholeFramesArrive(input, random);
  }

  @Test
  void handshakeSurvivesAnyCuttingAndDamageIsOnlyMalformed() {
    Random random = new Random(1);
    for (int round = 0; round < 2_000; round++) {
      Peer sender =
          new Peer(
              "é".repeat(random.nextInt(99)), random.nextLong(), "[::1]:7400", random.nextInt(3));
      Hello hello = new Hello(random.nextInt(3), sender.level(), "bank", sender, "be");
      assertThat(readHello(hello.encode().getBytes(), random)).contains(hello);

      byte[] bytes =
          (round % 4 == 0 ? hello.answer("", CALLEE, 1).encode() : hello.encode()).getBytes();
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      fuzzerTestOneInput(bytes);
    }
  }

  private static void assertOnlyWholeFramesArrive(byte[] content, Random random) {
    List<String> sent = new ArrayList<>();
    List<Integer> ends = new ArrayList<>();
    Buffer stream = Buffer.buffer();
    for (int i = 0; i < 3; i++) {
      byte[] message = Arrays.copyOf(content, random.nextInt(content.length + 1));
      Frame frame = new Frame(random.nextLong(), random.nextLong(), random.nextLong(), message);
      stream.appendBytes(new FrameHeader().describe(frame).bytes()).appendBytes(message);
      sent.add(describe(frame));
      ends.add(stream.length());
    }
    byte[] bytes = stream.getBytes();
    assertThat(readFrames(bytes, random)).isEqualTo(sent);

    int flipped = random.nextInt(bytes.length);
    bytes[flipped] ^= (byte) random.nextInt(1, 256);
    int sound = (int) ends.stream().filter(end -> end <= flipped).count();
    assertThat(readFrames(bytes, random)).isEqualTo(sent.subList(0, sound));
  }

  private static Optional<Hello> readHello(byte[] bytes, Random random) {
    Handshake handshake = new Handshake();
    List<Hello> read = new ArrayList<>();
    feed(
        bytes, random, more -> Optional.ofNullable(handshake.readHello(more)).ifPresent(read::add));
    return read.stream().findFirst();
  }

  private static Optional<Answer> readAnswer(byte[] bytes, Random random) {
    Handshake handshake = new Handshake();
    List<Answer> read = new ArrayList<>();
    feed(
        bytes,
        random,
        more -> Optional.ofNullable(handshake.readAnswer(more)).ifPresent(read::add));
    return read.stream().findFirst();
  }

  private static List<String> readFrames(byte[] bytes, Random random) {
    List<String> frames = new ArrayList<>();
    feed(bytes, random, new FrameReader(frame -> frames.add(describe(frame)))::read);
    return frames;
  }

  private static void feed(byte[] bytes, Random random, Consumer<Buffer> reader) {
    try {
      for (int start = 0, end; start < bytes.length; start = end) {
        end = Math.min(bytes.length, start + random.nextInt(1, 60));
        reader.accept(Buffer.buffer(Arrays.copyOfRange(bytes, start, end)));
      }
    } catch (MalformedException closesTheConnection) {
      // What was read before it stands.
    }
  }

  private static String describe(Frame frame) {
    return List.of(frame.version(), frame.sequence(), frame.acknowledged())
        + Arrays.toString(frame.message());
  }
}
