package io.aloha.server.network;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.wire.MalformedException;
import io.aloha.engine.host.Frame;
import io.aloha.engine.host.Peer;
import io.aloha.engine.host.Route;
import io.aloha.server.CapturedStandardError;
import io.aloha.server.FreePorts;
import io.aloha.server.network.Handshake.Answer;
import io.aloha.server.network.Handshake.Hello;
import io.aloha.server.network.TestPeer.Closed;
import io.aloha.server.network.TestPeer.Received;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A node against plain sockets that send old, new, broken and no bytes. */
class PeerWireTest {
  private static final Peer CALLER = new Peer("caller", 7, "127.0.0.1:1");
  private static final Frame FRAME = new Frame(3, 4, 5, new byte[] {6, 7});

  @AutoClose
  private final TestPeer node = new TestPeer("bank", "node", new InProcessNetwork(), true);

  @Test
  void newerPeerSpeaksTheNewestCommonVersion() throws Exception {
    try (Socket socket = call()) {
      assertThat(greet(socket, 1, 9)).isEqualTo(new Answer(Levels.NEWEST, ""));
      socket.getOutputStream().write(bytesOf(FRAME));
      assertThat(node.next(Received.class).sender()).isEqualTo(callerAt(9));
    }
  }

  @Test
  void peerWithNoCommonVersionIsToldWhy() throws Exception {
    try (Socket socket = call()) {
      assertThat(greet(socket, 8, 9).reason())
          .isEqualTo(
              "the cluster is at level 8, but node knows only level %d; upgrade that node",
              Levels.NEWEST);
      assertThat(socket.getInputStream().read()).isEqualTo(-1);
    }
  }

  @Test
  void callerOfTheFirstReleaseIsKnownByItsHelloAlone() throws Exception {
    try (Socket socket = call()) {
      assertThat(greet(socket, 1, 1)).isEqualTo(new Answer(1, ""));
      write(socket, bytesOf(FRAME));
      Received received = node.next(Received.class);
      assertThat(received.sender()).isEqualTo(callerAt(1));
      assertThat(received.frame().message()).isEqualTo(FRAME.message());
    }
  }

  @Test
  void helloOffersTheLevelsFromTheOneInForceToTheNewest() throws Exception {
    assertThat(helloOfNode())
        .extracting(Hello::oldestVersion, Hello::newestVersion)
        .containsExactly(1, Levels.NEWEST);
    node.turn(() -> node.network.requireLevel(2));
    node.turn(() -> node.network.requireLevel(1));
    assertThat(helloOfNode())
        .extracting(Hello::oldestVersion, Hello::newestVersion)
        .containsExactly(2, Levels.NEWEST);
  }

  @Test
  void raisedLevelDropsAnOlderCallerAndTellsItWhy() throws Exception {
    try (Socket earlier = call()) {
      greet(earlier, 1, 1);
      node.turn(() -> node.network.requireLevel(2));
      write(earlier, bytesOf(FRAME));
      assertThat(earlier.getInputStream().read()).isEqualTo(-1);
    }
    String reason = "the cluster is at level 2, but caller knows only level 1; upgrade that node";
    try (Socket again = call()) {
      assertThat(greet(again, 1, 1)).isEqualTo(Answer.refusal(reason));
      assertThat(again.getInputStream().read()).isEqualTo(-1);
    }
    assertThat(node.inputs).isEmpty();
    assertThat(node.events.lines).singleElement().asString().contains(reason);
    try (Socket upgraded = call()) {
      assertThat(greet(upgraded, 1, 2)).isEqualTo(new Answer(2, ""));
    }
  }

  @Test
  void calleeThatAnswersBelowTheLevelGetsNoFrame() throws Exception {
    node.turn(() -> node.network.requireLevel(2));
    try (ServerSocket other = FreePorts.listen(0)) {
      node.send(new Route("other", "127.0.0.1:" + other.getLocalPort()), FRAME);
      try (Socket socket = other.accept()) {
        readHello(socket);
        write(socket, new Answer(1, "").encode().getBytes());
        assertThat(node.next(Closed.class).refused()).isTrue();
        assertThat(socket.getInputStream().read()).isEqualTo(-1);
      }
    }
  }

  @Test
  void garbageEndsOnlyItsOwnConnection() throws Exception {
    try (Socket good = call()) {
      greet(good, 1, 1);
      for (String garbage : List.of("GET / HTTP/1.1\r\n\r\n", "ALO?zz", "ALO?\1\0x")) {
        try (Socket bad = call()) {
          bad.getOutputStream().write(garbage.getBytes(US_ASCII));
          assertThat(bad.getInputStream().read()).isEqualTo(-1);
        }
      }
      try (Socket bad = call()) {
        greet(bad, 1, 1);
        bad.getOutputStream().write("z".repeat(FrameHeader.BYTES).getBytes(US_ASCII));
        assertThat(bad.getInputStream().read()).isEqualTo(-1);
      }
      good.getOutputStream().write(bytesOf(FRAME));
      assertThat(node.next(Received.class).frame().sequence()).isEqualTo(4);
    }
  }

  @Test
  void silenceEndsAHandshakeOnBothSides() throws Exception {
    try (Socket mute = call();
        ServerSocket frozen = FreePorts.listen(0)) {
      Route route = new Route("frozen", "127.0.0.1:" + frozen.getLocalPort());
      node.send(route, FRAME);
      assertThat(node.next(Closed.class)).isEqualTo(new Closed(route, false));
      assertThat(mute.getInputStream().read()).isEqualTo(-1);
    }
  }

  @Test
  void anotherProgramAtTheAddressIsARefusal() throws Exception {
    try (ServerSocket other = FreePorts.listen(0)) {
      node.send(new Route("other", "127.0.0.1:" + other.getLocalPort()), FRAME);
      try (Socket socket = other.accept()) {
        socket.getOutputStream().write("-ERR unknown command\r\n".getBytes(US_ASCII));
        assertThat(node.next(Closed.class).refused()).isTrue();
      }
    }
  }

  @Test
  void disconnectClosesTheSocketOfAPeerThatReadsNothing() throws Exception {
    try (ServerSocket stalled = FreePorts.listen(0)) {
      Route route = new Route("stalled", "127.0.0.1:" + stalled.getLocalPort());
      node.send(route, new Frame(1, 1, 0, new byte[32 << 20]));
      try (Socket socket = stalled.accept()) {
        socket.getOutputStream().write(new Answer(1, "").encode().getBytes());
        socket.getInputStream().skipNBytes(8192);
        node.turn(() -> node.network.disconnect(route));
        await()
            .atMost(Duration.ofMinutes(1))
            .untilAsserted(
                () ->
                    assertThatThrownBy(() -> socket.getOutputStream().write(0))
                        .isInstanceOf(IOException.class));
      }
    }
  }

  /**
   * The system gives a new socket the descriptor that was just freed. If that happens while the
   * loop still holds an event of the old socket, the new one gets that event before it has
   * connected: Netty warns that an exception reached the tail of the pipeline.
   */
  @Test
  void connectionThatReplacesAnotherInOneTurnGetsNoneOfItsEvents() throws Exception {
    try (CapturedStandardError libraries = new CapturedStandardError();
        ServerSocket other = FreePorts.listen(0);
        Socket caller = call()) {
      other.setSoTimeout(120_000);
      Route route = new Route("other", "127.0.0.1:" + other.getLocalPort());
      greet(caller, 1, 1);
      node.send(route, FRAME);
      try (Socket first = other.accept()) {
        assertThat(first.getInputStream().read()).as("the start of the hello").isEqualTo('A');
        node.onFrame =
            () -> {
              node.network.disconnect(route);
              node.network.send(route, FRAME);
            };
        // Both sockets become readable while the loop is busy, so one poll finds them, in order.
        node.turn(
            () -> {
              write(caller, bytesOf(FRAME));
              write(first, new Answer(1, "").encode().getBytes());
            });
        node.next(Received.class);
        try (Socket second = other.accept()) {
          assertThat(second.getInputStream().read()).as("the start of the hello").isEqualTo('A');
          assertThat(node.inputs).isEmpty();
          assertThat(libraries.warnings()).isEmpty();
        }
      }
    }
  }

  @Test
  void framesMayBeSplitAnywhere() {
    List<Frame> frames = new ArrayList<>();
    FrameReader reader = new FrameReader(frames::add);
    for (byte next : bytesOf(FRAME, new Frame(8, 0, 9, new byte[0]))) {
      reader.read(Buffer.buffer().appendByte(next));
    }
    assertThat(frames).extracting(Frame::acknowledged).containsExactly(5L, 9L);
    assertThat(frames.get(0).message()).containsExactly(6, 7);
  }

  @Test
  void everyFlippedBitOfAFrameIsNoticed() {
    for (int bit = 0; bit < Byte.SIZE * bytesOf(FRAME).length; bit++) {
      byte[] bytes = bytesOf(FRAME);
      bytes[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
      assertThatThrownBy(() -> new FrameReader(frame -> {}).read(Buffer.buffer(bytes)))
          .isInstanceOf(MalformedException.class);
    }
  }

  private Socket call() throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), node.port);
    socket.setSoTimeout(120_000);
    return socket;
  }

  private static Answer greet(Socket socket, int oldest, int newest) throws IOException {
    Hello hello = new Hello(oldest, newest, "bank", CALLER, "node");
    socket.getOutputStream().write(hello.encode().getBytes());
    Handshake handshake = new Handshake();
    return read(socket, handshake::readAnswer);
  }

  private static Peer callerAt(int level) {
    return new Peer(CALLER.name(), CALLER.incarnation(), CALLER.address(), level);
  }

  private Hello helloOfNode() throws IOException {
    try (ServerSocket other = FreePorts.listen(0)) {
      Route route = new Route("other", "127.0.0.1:" + other.getLocalPort());
      node.send(route, FRAME);
      try (Socket socket = other.accept()) {
        Hello hello = readHello(socket);
        node.turn(() -> node.network.disconnect(route));
        return hello;
      }
    }
  }

  private static Hello readHello(Socket socket) throws IOException {
    Handshake handshake = new Handshake();
    return read(socket, handshake::readHello);
  }

  /** Feeds a reader byte by byte, until it has its message. */
  private static <T> T read(Socket socket, Function<Buffer, T> reader) throws IOException {
    T message = null;
    while (message == null) {
      byte[] next = socket.getInputStream().readNBytes(1);
      assertThat(next).as("the handshake's next byte").isNotEmpty();
      message = reader.apply(Buffer.buffer(next));
    }
    return message;
  }

  private static void write(Socket socket, byte[] bytes) {
    try {
      socket.getOutputStream().write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] bytesOf(Frame... frames) {
    FrameQueue queue = new FrameQueue();
    List.of(frames).forEach(queue::add);
    return queue.take().getBytes();
  }
}
