package io.aloha.server.resp;

import io.aloha.cluster.wire.Encoder;
import io.aloha.commands.transaction.TransactionFailure;
import io.aloha.engine.session.ClientSession;
import io.aloha.engine.session.ClientSessions;
import io.aloha.engine.session.MemoryBudget;
import io.aloha.server.security.UnauthenticatedConnections;
import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One client: it runs requests while there is room for their replies, and stops reading if not. */
final class RespConnection implements ClientPipe.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(RespConnection.class);

  /** Generous, because many clients write a whole pipeline before they read any of it. */
  private static final int MAX_UNREAD_BYTES = 64 << 20;

  private static final int UNAUTHENTICATED_UNREAD_BYTES = 4 << 10;

  private final RespConnections all;
  private final ClientPipe transport;
  private final ClientSessions sessions;
  private final ClientSession session;
  private final RespParser parser;
  private final MemoryBudget.Share replyMemory;
  private final ReplyQueue replies = new ReplyQueue(this::needFlush);

  /** Held until the client has first authenticated. */
  private UnauthenticatedConnections.@Nullable Pending place;

  /** No more input is taken, but what has been read still runs. */
  private boolean inputEnded;

  /** No more requests run. */
  private boolean stopped;

  private boolean paused;
  private boolean flushDue;
  private boolean closed;

  RespConnection(
      RespConnections all, ClientPipe transport, ClientSessions sessions, String address) {
    this.all = all;
    this.transport = transport;
    this.sessions = sessions;
    session = sessions.open(address);
    parser = new RespParser(all.requestMemory, all.unauthenticatedMemory);
    replyMemory = all.replyMemory.share();
  }

  void awaitAuthentication(UnauthenticatedConnections.Pending held) {
    place = held;
  }

  /**
   * Lifts the bounds on unauthenticated clients, if the client has given the password or needs
   * none.
   */
  private void admitIfAuthenticated() {
    if (place != null && session.isAuthenticated()) {
      leavePlace();
      transport.admit();
    }
  }

  /** Answers with that error, and runs nothing. */
  void turnAway(String error) {
    session.refuse(error, replies.reserve());
    stop();
    run();
  }

  void dropUnauthenticated() {
    sessions.statistics().droppedUnauthenticated();
    abort();
  }

  private void leavePlace() {
    if (place != null) {
      place.leave();
      place = null;
    }
  }

  @Override
  public void secured() {
    admitIfAuthenticated();
  }

  @Override
  public void received(ByteBuf bytes) {
    sessions.statistics().received(bytes.readableBytes());
    if (!inputEnded && !stopped) {
      parser.feed(bytes);
      run();
    }
  }

  @Override
  public void inputEnded() {
    inputEnded = true;
    run();
  }

  @Override
  public void drained() {
    needFlush();
    all.requestFlush();
  }

  @Override
  public void closed() {
    closed = true;
    leavePlace();
    stop();
    replyMemory.hold(0);
    session.close();
    all.remove(this);
  }

  /** Runs the requests that have arrived, as far as there is room. */
  void run() {
    paused = false;
    sessions.beginRequests();
    while (!stopped && !paused && step()) {
      all.requestFlush();
    }
    if (stopped) {
      needFlush();
      all.requestFlush();
    } else {
      transport.setReading(!paused && !inputEnded);
    }
  }

  /** Sends the replies that are ready. */
  void flush() {
    flushDue = false;
    boolean behind = transport.isBehind();
    Encoder ready = replies.takeReady();
    if (closed) {
      return;
    }
    if (ready != null) {
      sessions.statistics().sent(ready.size());
      transport.send(ready);
    }
    replyMemory.hold(unreadBytes());
    if (behind && !session.isAuthenticated()) {
      abort();
    } else if (behind && ready != null && replyMemory.isFarOver()) {
      LOG.warn("Closing a client's connection: it left {} bytes of replies unread", unreadBytes());
      abort();
    } else if (stopped && !replies.isWaiting()) {
      transport.finish();
    } else if (paused && hasRoom() && !session.isBusy()) {
      all.resumeLater(this);
    }
  }

  /** Gives up on the database, and says so for each command that it has not answered. */
  void giveUp() {
    stop();
    replies.failWaiting(TransactionFailure.UNKNOWN.error());
    flush();
  }

  void abort() {
    stop();
    transport.abort();
  }

  /** Returns whether a request was taken. */
  private boolean step() {
    if (!hasRoom()) {
      paused = true;
      return false;
    }
    switch (parser.next(session.isAuthenticated())) {
      case REQUEST -> {
        return execute();
      }
      case REFUSED -> session.refuse(parser.error(), replies.reserve());
      case BROKEN -> {
        session.refuse(parser.error(), replies.reserve());
        stop();
      }
      case NEEDS_INPUT, ADVANCED -> {
        if (inputEnded) {
          stop();
        }
        return false;
      }
    }
    return true;
  }

  private boolean execute() {
    if (session.isBusy()) {
      // The reply that it waits for resumes it.
      paused = true;
      return false;
    }
    if (all.database.saturated() && session.maySubmit(parser.request())) {
      paused = true;
      all.awaitDatabase(this);
      return false;
    }
    session.execute(parser.handOver(), replies.reserve());
    parser.consume();
    admitIfAuthenticated();
    if (session.isQuitting()) {
      stop();
    }
    return true;
  }

  private boolean hasRoom() {
    long unread = unreadBytes();
    return !replies.isFull()
        && unread < (session.isAuthenticated() ? MAX_UNREAD_BYTES : UNAUTHENTICATED_UNREAD_BYTES)
        && replyMemory.hold(unread);
  }

  private long unreadBytes() {
    return replies.heldBytes() + transport.unsentBytes();
  }

  private void stop() {
    stopped = true;
    parser.release();
  }

  private void needFlush() {
    if (!flushDue) {
      flushDue = true;
      all.flushLater(this);
    }
  }
}
