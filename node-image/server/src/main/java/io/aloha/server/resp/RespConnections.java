package io.aloha.server.resp;

import io.aloha.commands.transaction.Database;
import io.aloha.engine.session.MemoryBudget;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A front end's connections: the memory they share, and which of them have work after a flush. */
final class RespConnections {
  private static final int UNAUTHENTICATED_BYTES = 1 << 20;

  final MemoryBudget unauthenticatedMemory = new MemoryBudget(UNAUTHENTICATED_BYTES);
  final Database database;
  final MemoryBudget requestMemory;
  final MemoryBudget replyMemory;

  private final Runnable flush;
  private final Set<RespConnection> open = new LinkedHashSet<>();
  private final Deque<RespConnection> toFlush = new ArrayDeque<>();
  private final Set<RespConnection> toResume = new LinkedHashSet<>();
  private final Set<RespConnection> awaitingDatabase = new LinkedHashSet<>();
  private boolean flushRequested;

  /** The shares are small because both are copied several times on their way through the node. */
  RespConnections(Database database, Runnable flush, long heapBytes) {
    this.database = database;
    this.flush = flush;
    requestMemory = new MemoryBudget(heapBytes / 6);
    replyMemory = new MemoryBudget(heapBytes / 5);
  }

  int count() {
    return open.size();
  }

  List<RespConnection> list() {
    return List.copyOf(open);
  }

  void add(RespConnection connection) {
    open.add(connection);
  }

  void remove(RespConnection connection) {
    open.remove(connection);
    toResume.remove(connection);
    awaitingDatabase.remove(connection);
  }

  void requestFlush() {
    if (!flushRequested) {
      flushRequested = true;
      flush.run();
    }
  }

  void flushLater(RespConnection connection) {
    toFlush.addLast(connection);
  }

  void resumeLater(RespConnection connection) {
    if (!awaitingDatabase.contains(connection)) {
      toResume.add(connection);
    }
  }

  void awaitDatabase(RespConnection connection) {
    awaitingDatabase.add(connection);
  }

  /** Writes what is ready, and returns whether any connection can now {@link #resume}. */
  boolean flushed() {
    flushRequested = false;
    while (!toFlush.isEmpty()) {
      toFlush.removeFirst().flush();
    }
    return !toResume.isEmpty() || (!awaitingDatabase.isEmpty() && !database.saturated());
  }

  /** Those that have waited longest for the database go first, so none starves. */
  void resume() {
    while (!awaitingDatabase.isEmpty() && !database.saturated()) {
      runFirst(awaitingDatabase);
    }
    while (!toResume.isEmpty()) {
      runFirst(toResume);
    }
  }

  private static void runFirst(Set<RespConnection> waiting) {
    RespConnection first = waiting.iterator().next();
    waiting.remove(first);
    first.run();
  }
}
