package io.aloha.server.network;

import io.aloha.cluster.wire.MalformedException;
import io.aloha.engine.host.Frame;
import io.aloha.engine.host.Route;
import io.aloha.server.network.Handshake.Answer;
import io.aloha.server.network.Handshake.Hello;
import io.aloha.server.security.ThrottledWarnings;
import io.aloha.server.security.TlsChannel;
import io.vertx.core.AsyncResult;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.internal.net.NetSocketInternal;
import io.vertx.core.net.NetSocket;
import org.jspecify.annotations.Nullable;

/** A connection that this node dials. Its frames wait until the other side has accepted it. */
final class SocketConnection implements PeerConnection {
  private static final int SOCKET_QUEUE_BYTES = 512 << 10;

  /** The engine calls again at every tick, and a handshake costs both nodes milliseconds. */
  private static final long PAUSE_AFTER_TLS_FAILURE_MILLIS = 250;

  private final Vertx vertx;
  private final Route route;
  private final Owner owner;
  private final ThrottledWarnings warnings;
  private final FrameQueue queue = new FrameQueue();
  private final Handshake handshake = new Handshake();
  private @Nullable NetSocket socket;
  private @Nullable TlsChannel tls;
  private long deadline;
  private boolean accepted;
  private boolean closed;

  SocketConnection(Vertx vertx, Route route, Owner owner, ThrottledWarnings warnings) {
    this.vertx = vertx;
    this.route = route;
    this.owner = owner;
    this.warnings = warnings;
  }

  void dial(PeerSockets sockets, Hello hello) {
    deadline = vertx.setTimer(Handshake.TIMEOUT_MILLIS, id -> end(false));
    sockets.connect(route.address()).onComplete(result -> connected(result, sockets, hello));
  }

  @Override
  public void send(Frame frame) {
    queue.add(frame);
  }

  @Override
  public long queuedBytes() {
    return queue.weight();
  }

  @Override
  public void flush() {
    while (accepted && socket != null && !queue.isEmpty() && !socket.writeQueueFull()) {
      socket.write(queue.take());
    }
  }

  @Override
  public void close() {
    closed = true;
    queue.clear();
    vertx.cancelTimer(deadline);
    if (tls != null) {
      tls.abort();
    } else if (socket != null) {
      // NetSocket.close first waits for what was written, which a stalled peer never takes.
      var unused = ((NetSocketInternal) socket).channelHandlerContext().close();
    }
    socket = null;
  }

  private void connected(AsyncResult<NetSocket> result, PeerSockets sockets, Hello hello) {
    if (result.failed()) {
      end(PeerSockets.isRefusal(result.cause()));
    } else if (closed) {
      result.result().close();
    } else {
      socket = result.result();
      sockets.closeOnFailure(socket);
      tls = sockets.secureCall(socket, route);
      socket.setWriteQueueMaxSize(SOCKET_QUEUE_BYTES);
      socket.closeHandler(nothing -> lost());
      socket.drainHandler(nothing -> flush());
      socket.handler(bytes -> read(bytes, hello));
      socket.write(hello.encode());
    }
  }

  private void read(Buffer bytes, Hello hello) {
    if (closed) {
      return;
    }
    Answer answer;
    try {
      answer = handshake.readAnswer(bytes);
    } catch (MalformedException e) {
      answer = Answer.refusal(String.valueOf(e.getMessage()));
    }
    if (answer == null) {
      return;
    }
    if (answer.version() < hello.oldestVersion() || answer.version() > hello.newestVersion()) {
      String reason =
          answer.accepted() ? "it chose a protocol version that was not offered" : answer.reason();
      warnings.warn("cannot reach " + route.name() + " at " + route.address() + ": " + reason);
      end(true);
    } else {
      accepted = true;
      vertx.cancelTimer(deadline);
      flush();
    }
  }

  /**
   * Never a refusal: a node whose handshake fails is alive, and the fault may well be this one's.
   */
  private void lost() {
    if (!closed && !accepted && tls != null && tls.hasShakenHands()) {
      vertx.cancelTimer(deadline);
      deadline = vertx.setTimer(PAUSE_AFTER_TLS_FAILURE_MILLIS, id -> end(false));
    } else {
      end(false);
    }
  }

  private void end(boolean refused) {
    if (!closed) {
      close();
      owner.ended(this, refused);
    }
  }
}
