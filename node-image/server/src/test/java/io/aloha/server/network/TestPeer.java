package io.aloha.server.network;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.engine.host.Frame;
import io.aloha.engine.host.Peer;
import io.aloha.engine.host.Route;
import io.aloha.server.FreePorts;
import io.aloha.server.RecordedEvents;
import io.aloha.server.security.TlsFolder;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.internal.VertxInternal;
import io.vertx.core.net.SocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** A node's network on a loop of its own, with its inputs in a queue. */
final class TestPeer implements PeerReceiver, AutoCloseable {
  record Received(Peer sender, Frame frame) {}

  record Closed(Route route, boolean refused) {}

  final int port = FreePorts.next();
  final RecordedEvents events = new RecordedEvents();
  final BlockingQueue<Object> inputs = new LinkedBlockingQueue<>();
  final Peer self;
  final TlsFolder tls;
  final PeerNetwork network;
  private final List<Throwable> failures = new CopyOnWriteArrayList<>();
  private final Vertx vertx;
  private final Context context;
  private boolean closed;

  /** Runs on the loop, within the call that delivers a frame, as a role would. */
  volatile Runnable onFrame = () -> {};

  TestPeer(String cluster, String name, InProcessNetwork inProcess, boolean nativeTransport) {
    this(cluster, name, inProcess, nativeTransport, null);
  }

  TestPeer(
      String cluster,
      String name,
      InProcessNetwork inProcess,
      boolean nativeTransport,
      Path tlsFolder) {
    tls = tlsFolder == null ? null : TlsFolder.forPeers(tlsFolder, events);
    self = new Peer(name, port, "127.0.0.1:" + port);
    vertx =
        Vertx.vertx(
            new VertxOptions()
                .setEventLoopPoolSize(1)
                .setMaxEventLoopExecuteTime(Long.MAX_VALUE)
                .setPreferNativeTransport(nativeTransport));
    context = ((VertxInternal) vertx).createEventLoopContext().exceptionHandler(failures::add);
    network = get(() -> new PeerNetwork(context, cluster, self, inProcess, tls, this, events));
    get(() -> network.listen(SocketAddress.inetSocketAddress(port, "127.0.0.1"))).await();
  }

  @Override
  public void receive(Peer sender, Frame frame) {
    inputs.add(new Received(sender, frame));
    onFrame.run();
  }

  @Override
  public void closed(Route route, boolean refused) {
    inputs.add(new Closed(route, refused));
  }

  /** Runs one turn of the node. */
  void turn(Runnable work) {
    get(
        () -> {
          work.run();
          network.flush();
          return true;
        });
  }

  void send(Route route, Frame frame) {
    turn(() -> network.send(route, frame));
  }

  <T> T next(Class<T> kind) throws InterruptedException {
    Object input = inputs.poll(2, TimeUnit.MINUTES);
    assertThat(input).isInstanceOf(kind);
    return kind.cast(input);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      turn(network::close);
      vertx.close().await();
      assertThat(failures).isEmpty();
    }
  }

  private <T> T get(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, task -> context.runOnContext(turn -> task.run()))
        .join();
  }
}
