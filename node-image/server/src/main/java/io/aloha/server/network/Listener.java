package io.aloha.server.network;

import io.aloha.engine.host.Peer;
import io.aloha.engine.wire.MalformedException;
import io.aloha.server.network.Handshake.Answer;
import io.aloha.server.network.Handshake.Hello;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetSocket;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Takes the connections that other processes dial, checks them, and passes on their frames. */
final class Listener {
  /** Beyond this the oldest is dropped, so idle strangers cannot lock out a real peer. */
  static final int MAX_STRANGERS = 256;

  private final Vertx vertx;
  private final String cluster;
  private final String name;
  private final Receiver receiver;
  private final Complaints complaints;
  private final Set<Caller> strangers = new LinkedHashSet<>();

  Listener(Vertx vertx, String cluster, String name, Receiver receiver, Complaints complaints) {
    this.vertx = vertx;
    this.cluster = cluster;
    this.name = name;
    this.receiver = receiver;
    this.complaints = complaints;
  }

  void accept(NetSocket socket) {
    if (strangers.size() >= MAX_STRANGERS) {
      strangers.iterator().next().drop();
    }
    Caller caller = new Caller(socket);
    strangers.add(caller);
    socket.closeHandler(nothing -> caller.endHandshake());
    socket.handler(caller::read);
  }

  private final class Caller {
    private final NetSocket socket;
    private final Handshake handshake = new Handshake();
    private final long deadline;
    private @Nullable FrameReader frames;
    private boolean dropped;

    Caller(NetSocket socket) {
      this.socket = socket;
      deadline = vertx.setTimer(Handshake.TIMEOUT_MILLIS, id -> drop());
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
        complaints.warn("dropped a connection from " + host() + ": " + e.getMessage());
        drop();
      }
    }

    private void greet(Hello hello) {
      Answer answer = hello.answer(cluster, name);
      Peer sender = hello.sender();
      socket.write(answer.encode());
      if (answer.accepted()) {
        endHandshake();
        frames = new FrameReader(frame -> receiver.receive(sender, frame));
      } else {
        complaints.warn(
            "refused a call from %s at %s for %s: %s"
                .formatted(sender.name(), host(), hello.wanted(), answer.reason()));
        drop();
      }
    }

    private String host() {
      return socket.remoteAddress() == null
          ? "a closed socket"
          : socket.remoteAddress().hostAddress();
    }

    void endHandshake() {
      strangers.remove(this);
      vertx.cancelTimer(deadline);
    }

    void drop() {
      dropped = true;
      endHandshake();
      socket.close();
    }
  }
}
