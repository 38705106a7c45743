package io.aloha.server.network;

import io.aloha.engine.host.Route;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The listening nodes of one process, which reach each other without sockets. Thread-safe. */
public final class InProcessNetwork {
  /** A listening node and the loop on which it takes frames. */
  record Line(Executor loop, PeerReceiver receiver) {}

  private record Key(String cluster, Route route) {}

  private record Entry(Line line, Set<LocalConnection> callers) {}

  private final Map<Key, Entry> entries = new HashMap<>();

  synchronized void add(String cluster, Route route, Line line) {
    entries.put(new Key(cluster, route), new Entry(line, new HashSet<>()));
  }

  /** Ends the connections to a node. Whoever calls it next finds its port closed. */
  synchronized void remove(String cluster, Route route) {
    Entry entry = entries.remove(new Key(cluster, route));
    if (entry != null) {
      entry.callers().forEach(LocalConnection::hangUp);
    }
  }

  /** Connects to a node of this process, or returns null if none listens on that route. */
  synchronized @Nullable PeerConnection connect(
      String cluster, Route route, LocalConnection.Caller caller) {
    Entry entry = entries.get(new Key(cluster, route));
    if (entry == null) {
      return null;
    }
    entry.callers().removeIf(LocalConnection::isClosed);
    LocalConnection connection = new LocalConnection(caller, entry.line());
    entry.callers().add(connection);
    return connection;
  }
}
