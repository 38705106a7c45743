package io.aloha.server.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.aloha.engine.host.Frame;
import io.aloha.engine.host.Peer;
import io.aloha.server.network.Handshake.Hello;
import io.aloha.server.network.TestPeer.Closed;
import io.aloha.server.network.TestPeer.Received;
import io.aloha.server.security.TestCa;
import io.aloha.server.security.TestCa.Leaf;
import io.aloha.server.security.TestSockets;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A node with mutual TLS, against other nodes and against sockets that lack something. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PeerTlsTest {
  private static final TestCa CA = new TestCa();
  private static final TestCa OTHER_CA = new TestCa();
  private static final String TLS_13 = "TLSv1.3";
  private static final Frame FRAME = new Frame(3, 4, 5, new byte[] {6, 7});
  private static final byte[] HELLO =
      new Hello(1, 1, "bank", new Peer("stranger", 7, "127.0.0.1:1"), "node").encode().getBytes();

  @AutoClose private final TestSockets testSockets = new TestSockets();
  private final List<TestPeer> peers = new ArrayList<>();
  @TempDir private Path folder;
  private TestPeer node;

  @BeforeEach
  void startNode() throws IOException {
    node = start("node", CA.issue(), CA.pem);
  }

  @AfterEach
  void stopNodes() {
    peers.forEach(TestPeer::close);
  }

  @Test
  void largeFramesCrossWhole() throws Exception {
    byte[] message = new byte[3 << 20];
    new Random(1).nextBytes(message);
    TestPeer friend = start("friend", CA.issue(TestCa.keys("RSA")), CA.pem);
    friend.send(node.self.route(), new Frame(1, 1, 0, message));
    assertThat(node.next(Received.class).frame().message()).isEqualTo(message);
    assertThat(node.events.lines).isEmpty();
    assertThat(friend.events.lines).isEmpty();
  }

  @Test
  void callerWithoutAGoodCertificateGetsNoAnswer() throws Exception {
    assertAnswered(testSockets.tls(CA.showing(CA.issue()), TLS_13, node.port));
    TestSockets.assertDropped(testSockets.plain(node.port), HELLO);
    TestSockets.assertDropped(testSockets.tls(CA.showing(CA.issue()), "TLSv1.2", node.port), HELLO);
    for (SSLContext caller :
        List.of(
            CA.anonymous(),
            CA.showing(OTHER_CA.issue()),
            CA.showing(CA.expired()),
            CA.showing(CA.forServersOnly()))) {
      TestSockets.assertDropped(testSockets.tls(caller, TLS_13, node.port), HELLO);
    }
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () ->
                assertThat(node.events.lines)
                    .map(line -> line.replace("WARN TLS with a caller at 127.0.0.1 failed: ", ""))
                    .containsExactlyInAnyOrder(
                        "it does not speak TLS",
                        "it offers no version or cipher that is allowed here",
                        "it showed no certificate from a trusted CA",
                        "its certificate is not from a trusted CA",
                        "its certificate has expired",
                        "its certificate is not meant for this use"));
  }

  @Test
  void failedHandshakeIsNeverTakenForADeadNode() throws Exception {
    TestPeer foreign = start("foreign", OTHER_CA.issue(), OTHER_CA.pem);
    TestPeer distrusted = start("distrusted", OTHER_CA.issue(), CA.pem + OTHER_CA.pem);
    TestPeer plain = new TestPeer("bank", "plain", new InProcessNetwork(), true);
    peers.add(plain);
    for (TestPeer other : List.of(foreign, distrusted, plain)) {
      assertFails(node, other);
      assertFails(other, node);
      assertThat(other.inputs).isEmpty();
    }
    assertThat(node.inputs).isEmpty();
    assertThat(plain.events.lines).singleElement().asString().contains("no --peer-tls");
    foreign.close();
    node.send(foreign.self.route(), FRAME);
    assertThat(node.next(Closed.class).refused()).isTrue();
  }

  @Test
  void expiredNodeSaysSoOnceAndRecoversWhenRenewed() throws Exception {
    TestPeer late = start("late", CA.expired(), CA.pem);
    for (int i = 0; i < 2; i++) {
      late.tls.poll();
      assertFails(late, node);
      assertFails(node, late);
    }
    assertThat(late.events.lines).singleElement().asString().contains("tls.crt expired at");
    CA.issue().mount(folder.resolve("late"), CA.pem);
    late.tls.poll();
    late.send(node.self.route(), FRAME);
    assertThat(node.next(Received.class).sender()).isEqualTo(late.self);
  }

  @Test
  void withdrawnCaEndsItsConnectionsAndItsSessions() throws Exception {
    TestPeer friend = start("friend", CA.issue(), CA.pem);
    friend.send(node.self.route(), FRAME);
    node.next(Received.class);
    SSLContext resuming = CA.showing(CA.issue());
    assertAnswered(testSockets.tls(resuming, TLS_13, node.port));

    OTHER_CA.issue().mount(folder.resolve("node"), OTHER_CA.pem);
    node.tls.poll();
    friend.send(node.self.route(), FRAME);
    assertThat(friend.next(Closed.class).refused()).isFalse();
    assertThat(node.inputs).isEmpty();
    TestSockets.assertDropped(testSockets.tls(resuming, TLS_13, node.port), HELLO);
  }

  @Test
  void floodsOfBytesAreCutShort() throws Exception {
    byte[] noise = new byte[16 << 10];
    new Random(2).nextBytes(noise);
    byte[] endlessHello = noise.clone();
    System.arraycopy(
        new byte[] {0x16, 3, 3, 0x3F, (byte) 0xFB, 1, -1, -1, -1}, 0, endlessHello, 0, 9);
    for (byte[] bytes : List.of(noise, endlessHello)) {
      assertThat(TestSockets.flood(testSockets.plain(node.port), bytes, 1L << 30))
          .isLessThan(32 << 20);
    }
    assertAnswered(testSockets.tls(CA.showing(CA.issue()), TLS_13, node.port));
  }

  @Test
  void floodFromOneHostDisplacesOnlyItself() throws Exception {
    SSLContext friend = CA.showing(CA.issue());
    Socket early = testSockets.tls(friend, TLS_13, node.port);
    Socket first = testSockets.from(2, node.port);
    for (int i = 0; i < PeerListener.MAX_UNAUTHENTICATED + 20; i++) {
      testSockets.from(2, node.port).getOutputStream().write(0x16);
    }
    TestSockets.assertDropped(first, new byte[0]);
    assertAnswered(early);
    assertAnswered(testSockets.tls(friend, TLS_13, node.port));
  }

  private TestPeer start(String name, Leaf leaf, String authorities) throws IOException {
    Path tls = leaf.mount(folder.resolve(name), authorities);
    TestPeer peer = new TestPeer("bank", name, new InProcessNetwork(), true, tls);
    peers.add(peer);
    peer.tls.warmUp();
    return peer;
  }

  private static void assertAnswered(Socket socket) throws IOException {
    socket.getOutputStream().write(HELLO);
    byte[] accepted = new Handshake.Answer(1, "").encode().getBytes();
    assertThat(socket.getInputStream().readNBytes(accepted.length)).isEqualTo(accepted);
  }

  private static void assertFails(TestPeer caller, TestPeer callee) throws InterruptedException {
    caller.send(callee.self.route(), FRAME);
    assertThat(caller.next(Closed.class)).isEqualTo(new Closed(callee.self.route(), false));
  }
}
