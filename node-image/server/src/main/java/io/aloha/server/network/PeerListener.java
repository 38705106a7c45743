package io.aloha.server.network;

import io.aloha.cluster.wire.MalformedException;
import io.aloha.engine.host.Frame;
import io.aloha.engine.host.Peer;
import io.aloha.server.network.Handshake.Answer;
import io.aloha.server.network.Handshake.Hello;
import io.aloha.server.security.ThrottledWarnings;
import io.aloha.server.security.TlsChannel;
import io.aloha.server.security.UnauthenticatedConnections;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetSocket;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Takes the connections that other processes dial, checks them, and passes on their frames. */
final class PeerListener {
  static final int MAX_UNAUTHENTICATED = 256;

  private final String cluster;
  private final Peer self;
  private final IntSupplier levelInForce;
  private final PeerReceiver receiver;
  private final ThrottledWarnings warnings;
  private final UnauthenticatedConnections unauthenticated;

  PeerListener(
      Vertx vertx,
      String cluster,
      Peer self,
      IntSupplier levelInForce,
      PeerReceiver receiver,
      ThrottledWarnings warnings) {
    unauthenticated =
        new UnauthenticatedConnections(vertx, MAX_UNAUTHENTICATED, Handshake.TIMEOUT_MILLIS);
    this.cluster = cluster;
    this.self = self;
    this.levelInForce = levelInForce;
    this.receiver = receiver;
    this.warnings = warnings;
  }

  void accept(NetSocket socket, @Nullable TlsChannel tls) {
    Caller caller = new Caller(socket, tls);
    socket.closeHandler(nothing -> caller.place.leave());
    socket.handler(caller::read);
  }

  private final class Caller {
    private final NetSocket socket;
    private final Handshake handshake = new Handshake();
    private final @Nullable TlsChannel tls;
    private final UnauthenticatedConnections.Pending place;
    private @Nullable FrameReader frames;
    private boolean dropped;

    Caller(NetSocket socket, @Nullable TlsChannel tls) {
      this.socket = socket;
      this.tls = tls;
      place = unauthenticated.add(UnauthenticatedConnections.host(socket), this::drop);
    }

    void read(Buffer bytes) {
      if (dropped) {
        return;
      }
      try {
        if (frames != null) {
          frames.read(bytes);
        } else {
          Hello hello = handshake.readHello(bytes);
          if (hello != null) {
            greet(hello);
          }
        }
      } catch (MalformedException e) {
        warnings.warn("dropped a connection from " + host() + ": " + e.getMessage());
        drop();
      }
    }

    private void greet(Hello hello) {
      Answer answer = hello.answer(cluster, self, levelInForce.getAsInt());
      Peer sender = hello.sender();
      socket.write(answer.encode());
      if (answer.accepted()) {
        place.leave();
        frames = new FrameReader(frame -> deliver(sender, frame));
      } else {
        warnings.warn(
            "refused a call from %s at %s for %s: %s"
                .formatted(sender.name(), host(), hello.wanted(), answer.reason()));
        drop();
      }
    }

    /**
     * A caller that the level has since overtaken is dropped, and is told why when it dials again.
     */
    private void deliver(Peer sender, Frame frame) {
      if (sender.level() >= levelInForce.getAsInt()) {
        receiver.receive(sender, frame);
      } else if (!dropped) {
        drop();
      }
    }

    private String host() {
      return UnauthenticatedConnections.host(socket);
    }

    private void drop() {
      dropped = true;
      place.leave();
      if (tls == null || tls.isSecured()) {
        socket.close();
      } else {
        tls.abort();
      }
    }
  }
}
