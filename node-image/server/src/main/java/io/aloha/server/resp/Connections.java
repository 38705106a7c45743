package io.aloha.server.resp;

import io.aloha.engine.command.Budget;
import io.aloha.engine.transaction.Database;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A front end's connections: the memory they share, and which of them have work after a flush. */
final class Connections {
  private static final int STRANGER_BYTES = 1 << 20;

  final Budget strangerMemory = new Budget(STRANGER_BYTES);
  final Database database;
  final Budget requestMemory;
  final Budget replyMemory;

  private final Runnable flush;
  private final Set<Connection> open = new LinkedHashSet<>();
  private final Deque<Connection> toFlush = new ArrayDeque<>();
  private final Set<Connection> toResume = new LinkedHashSet<>();
  private final Set<Connection> awaitingDatabase = new LinkedHashSet<>();
  private boolean flushRequested;

  /** The shares are small because both are copied several times on their way through the node. */
  Connections(Database database, Runnable flush, long heapBytes) {
    this.database = database;
    this.flush = flush;
    requestMemory = new Budget(heapBytes / 6);
    replyMemory = new Budget(heapBytes / 5);
  }

  int count() {
    return open.size();
  }

  List<Connection> list() {
    return List.copyOf(open);
  }

  void add(Connection connection) {
    open.add(connection);
  }

  void remove(Connection connection) {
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

  void flushLater(Connection connection) {
    toFlush.addLast(connection);
  }

  void resumeLater(Connection connection) {
    if (!awaitingDatabase.contains(connection)) {
      toResume.add(connection);
    }
  }

  void awaitDatabase(Connection connection) {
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

  private static void runFirst(Set<Connection> waiting) {
    Connection first = waiting.iterator().next();
    waiting.remove(first);
    first.run();
  }
}
