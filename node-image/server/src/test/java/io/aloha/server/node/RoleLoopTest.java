package io.aloha.server.node;

import static io.aloha.server.node.NodeGroupFixture.TIMEOUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.aloha.engine.host.Frame;
import io.aloha.engine.host.Node;
import io.aloha.engine.host.NodeStatus;
import io.aloha.engine.host.Peer;
import io.aloha.engine.host.Route;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RoleLoopTest {
  private static final Peer PEER = new Peer("peer", 1, "127.0.0.1:1");
  private static final Frame FRAME = new Frame(0, 0, 0, new byte[1]);

  private final EventLoops loops = EventLoops.create(0);
  private final CompletableFuture<Throwable> failure = new CompletableFuture<>();
  private final RoleLoop loop = new RoleLoop(loops.role(), failure::complete);
  private final List<String> calls = new CopyOnWriteArrayList<>();

  RoleLoopTest() {
    loop.drive(new Recorder(), () -> calls.add("written"));
  }

  @AfterEach
  void close() {
    loops.vertx().close().await();
  }

  @Test
  void inputsOfOneTurnShareOneFlush() {
    loop.execute(
        () -> {
          loop.receive(PEER, FRAME);
          loop.receive(PEER, FRAME);
        });
    await().atMost(TIMEOUT).until(() -> calls.contains("written"));
    passATurn();
    assertThat(calls).containsExactly("receive", "receive", "flush", "written");
  }

  @Test
  void everyTickIsFlushed() {
    loop.execute(() -> loop.startTicking(() -> {}));
    await().atMost(TIMEOUT).until(() -> calls.size() >= 8);
    assertThat(List.copyOf(calls)).containsSequence("tick", "flush", "written", "tick", "flush");
  }

  @Test
  void roleThatThrewIsNeverCalledAgain() {
    loop.execute(
        () -> {
          loop.receive(PEER, FRAME);
          loop.closed(PEER.route(), true);
          loop.receive(PEER, FRAME);
        });
    assertThat(failure).succeedsWithin(TIMEOUT).isInstanceOf(OutOfMemoryError.class);
    passATurn();
    assertThat(calls).containsExactly("receive");
  }

  @Test
  void exceptionInAnyHandlerOfTheRolesContextEndsIt() {
    loops.role().runOnContext(turn -> new Recorder().closed(PEER.route(), true));
    assertThat(failure).succeedsWithin(TIMEOUT).isInstanceOf(OutOfMemoryError.class);
  }

  @Test
  void probesAnswerWhileTheRoleIsBusy() {
    CompletableFuture<Boolean> probed = new CompletableFuture<>();
    loop.execute(
        () -> {
          loops.health().runOnContext(turn -> probed.complete(true));
          probed.join();
        });
    try {
      assertThat(probed).succeedsWithin(TIMEOUT);
    } finally {
      probed.complete(false);
    }
  }

  private void passATurn() {
    CompletableFuture<Boolean> passed = new CompletableFuture<>();
    loops.role().runOnContext(turn -> passed.complete(true));
    passed.join();
  }

  private final class Recorder implements Node {
    @Override
    public void start() {
      calls.add("start");
    }

    @Override
    public void receive(Peer sender, Frame frame) {
      calls.add("receive");
    }

    @Override
    public void closed(Route route, boolean refused) {
      throw new OutOfMemoryError("planted");
    }

    @Override
    public void tick() {
      calls.add("tick");
    }

    @Override
    public void flush() {
      calls.add("flush");
    }

    @Override
    public NodeStatus status() {
      return new NodeStatus(null, false, false, "");
    }

    @Override
    public void leave() {
      calls.add("leave");
    }

    @Override
    public boolean mayStop() {
      return true;
    }
  }
}
