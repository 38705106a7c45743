package io.aloha.server.network;

import io.aloha.cluster.wire.MalformedException;
import io.aloha.engine.host.Peer;
import io.aloha.server.network.Handshake.Answer;
import io.aloha.server.network.Handshake.Hello;
import io.aloha.server.security.ThrottledWarnings;
import io.aloha.server.security.TlsChannel;
import io.aloha.server.security.UnauthenticatedConnections;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetSocket;
import org.jspecify.annotations.Nullable;

/** Takes the connections that other processes dial, checks them, and passes on their frames. */
final class PeerListener {
  static final int MAX_UNAUTHENTICATED = 256;

  private final String cluster;
  private final String name;
  private final PeerReceiver receiver;
  private final ThrottledWarnings warnings;
  private final UnauthenticatedConnections unauthenticated;

  PeerListener(
      Vertx vertx, String cluster, String name, PeerReceiver receiver, ThrottledWarnings warnings) {
    unauthenticated =
        new UnauthenticatedConnections(vertx, MAX_UNAUTHENTICATED, Handshake.TIMEOUT_MILLIS);
    this.cluster = cluster;
    this.name = name;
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
      Answer answer = hello.answer(cluster, name);
      Peer sender = hello.sender();
      socket.write(answer.encode());
      if (answer.accepted()) {
        place.leave();
        frames = new FrameReader(frame -> receiver.receive(sender, frame));
      } else {
        warnings.warn(
            "refused a call from %s at %s for %s: %s"
                .formatted(sender.name(), host(), hello.wanted(), answer.reason()));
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
