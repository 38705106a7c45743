package io.aloha.server.network;

import io.aloha.engine.host.Frame;
import io.aloha.engine.host.Peer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** A connection within one process: each flush hands its frames to the other node's loop. */
final class LocalConnection implements PeerConnection {
  /** The node that sends. */
  record Caller(Peer self, Owner owner) {}

  private final Caller caller;
  private final InProcessNetwork.Line callee;
  private final AtomicLong queuedBytes = new AtomicLong();
  private List<Frame> unflushed = new ArrayList<>();
  private volatile boolean closed;

  LocalConnection(Caller caller, InProcessNetwork.Line callee) {
    this.caller = caller;
    this.callee = callee;
  }

  @Override
  public void send(Frame frame) {
    unflushed.add(frame);
    queuedBytes.addAndGet(PeerConnection.weight(frame));
  }

  @Override
  public long queuedBytes() {
    return queuedBytes.get();
  }

  @Override
  public void flush() {
    if (!closed && !unflushed.isEmpty()) {
      List<Frame> frames = unflushed;
      unflushed = new ArrayList<>();
      callee.loop().execute(() -> frames.forEach(this::deliver));
    }
  }

  @Override
  public void close() {
    closed = true;
  }

  boolean isClosed() {
    return closed;
  }

  /** Ends the connection from the callee's side, on any thread. */
  void hangUp() {
    if (!closed) {
      closed = true;
      caller.owner().ended(this, false);
    }
  }

  private void deliver(Frame frame) {
    queuedBytes.addAndGet(-PeerConnection.weight(frame));
    if (!closed) {
      callee.receiver().receive(caller.self(), frame);
    }
  }
}
