package io.aloha.server.network;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.engine.host.Frame;
import io.aloha.engine.host.Route;
import io.aloha.server.FreePorts;
import io.aloha.server.network.TestPeer.Closed;
import io.aloha.server.network.TestPeer.Received;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What the engine may count on, however two nodes are connected. */
@ParameterizedClass
@EnumSource
class PeerNetworkTest {
  enum Path {
    NATIVE_SOCKETS,
    NIO_SOCKETS,
    ONE_PROCESS
  }

  private static final Frame NOTICE = new Frame(0, 0, 0, new byte[] {1});

  private final Path path;
  private final InProcessNetwork shared = new InProcessNetwork();
  private final List<TestPeer> peers = new ArrayList<>();
  private final TestPeer caller;
  private final TestPeer callee;

  PeerNetworkTest(Path path) {
    this.path = path;
    caller = peer("bank", "caller");
    callee = peer("bank", "callee");
  }

  @AfterEach
  void closePeers() {
    peers.forEach(TestPeer::close);
  }

  @Test
  void framesOfEverySizeArriveInOrder() throws Exception {
    Random random = new Random(1);
    List<Frame> frames = new ArrayList<>();
    for (int i = 0; i < 3_000; i++) {
      byte[] message = new byte[i == 1_000 ? 20 << 20 : i % 7 == 0 ? 0 : random.nextInt(2_000)];
      random.nextBytes(message);
      frames.add(new Frame(random.nextLong(), i, random.nextLong(), message));
    }
    for (int i = 0; i < frames.size(); i += 500) {
      List<Frame> burst = frames.subList(i, i + 500);
      caller.turn(() -> burst.forEach(frame -> caller.network.send(callee.self.route(), frame)));
    }
    for (Frame sent : frames) {
      Received got = callee.next(Received.class);
      Frame frame = got.frame();
      assertThat(got.sender()).isEqualTo(caller.self);
      assertThat(new Frame(frame.version(), frame.sequence(), frame.acknowledged(), sent.message()))
          .isEqualTo(sent);
      assertThat(Arrays.mismatch(frame.message(), sent.message())).isEqualTo(-1);
      assertThat(frame.message() == sent.message())
          .as("handed over")
          .isEqualTo(path == Path.ONE_PROCESS);
    }
  }

  @Test
  void stoppedNodeIsNoticedUnaskedAndThenRefuses() throws Exception {
    Route route = callee.self.route();
    caller.send(route, NOTICE);
    callee.next(Received.class);
    callee.close();
    assertThat(caller.next(Closed.class)).isEqualTo(new Closed(route, false));
    caller.send(route, NOTICE);
    assertThat(caller.next(Closed.class)).isEqualTo(new Closed(route, true));
  }

  @Test
  void hostNamesAreResolved() throws Exception {
    caller.send(new Route("callee", "localhost:" + callee.port), NOTICE);
    assertThat(callee.next(Received.class).sender()).isEqualTo(caller.self);
  }

  @Test
  void unusableAddressIsClosedButNotRefused() throws Exception {
    for (String address : List.of("", "no port", "127.0.0.1:x", "127.0.0.1:70000", "[zz]:1")) {
      Route route = new Route("callee", address);
      caller.send(route, NOTICE);
      assertThat(caller.next(Closed.class)).isEqualTo(new Closed(route, false));
    }
  }

  @Test
  void wrongNameIsRefusedAndLoggedOnce() throws Exception {
    Route route = new Route("somebody", callee.self.address());
    for (int i = 0; i < 5; i++) {
      caller.send(route, NOTICE);
      assertThat(caller.next(Closed.class)).isEqualTo(new Closed(route, true));
    }
    assertThat(caller.events.lines).singleElement().asString().endsWith("address is callee");
    assertThat(callee.inputs).isEmpty();
  }

  @Test
  void wrongTokenIsRefused() throws Exception {
    TestPeer foreign = peer("shop", "caller");
    foreign.send(callee.self.route(), NOTICE);
    assertThat(foreign.next(Closed.class).refused()).isTrue();
    assertThat(foreign.events.lines).singleElement().asString().contains("--cluster tokens");
    assertThat(callee.inputs).isEmpty();
  }

  @Test
  void disconnectDropsWhatIsQueuedWithoutACallback() throws Exception {
    Route route = callee.self.route();
    Route nowhere = new Route("nobody", "127.0.0.1:" + FreePorts.next());
    caller.send(route, NOTICE);
    callee.next(Received.class);
    caller.turn(
        () -> {
          caller.network.send(route, new Frame(1, 1, 0, NOTICE.message()));
          caller.network.disconnect(route);
          caller.network.send(route, new Frame(1, 2, 0, NOTICE.message()));
        });
    assertThat(callee.next(Received.class).frame().sequence()).isEqualTo(2);
    caller.send(nowhere, NOTICE);
    assertThat(caller.next(Closed.class).route()).isEqualTo(nowhere);
  }

  @Test
  void queueBeyondItsBoundClosesTheConnection() throws Exception {
    Route route = callee.self.route();
    Frame large = new Frame(0, 0, 0, new byte[1 << 20]);
    caller.turn(
        () -> {
          for (long sent = 0; sent <= PeerConnection.MAX_QUEUED_BYTES; sent += 1 << 20) {
            caller.network.send(route, large);
          }
        });
    assertThat(caller.next(Closed.class)).isEqualTo(new Closed(route, false));
    caller.send(route, NOTICE);
    assertThat(callee.next(Received.class).frame().message()).hasSize(1);
  }

  private TestPeer peer(String cluster, String name) {
    InProcessNetwork inProcess = path == Path.ONE_PROCESS ? shared : new InProcessNetwork();
    peers.add(new TestPeer(cluster, name, inProcess, path != Path.NIO_SOCKETS));
    return peers.get(peers.size() - 1);
  }
}
