package io.aloha.server.security;

import io.vertx.core.Vertx;
import io.vertx.core.net.NetSocket;
import io.vertx.core.net.SocketAddress;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * Bounds the number and the time of one port's connections that have not authenticated. A newcomer
 * is never turned away: the oldest from the host that has the most makes room, so one host's flood
 * displaces only itself. Use it on one loop.
 */
public final class UnauthenticatedConnections {
  private final Vertx vertx;
  private final int limit;
  private final long timeoutMillis;
  private final Map<String, Set<Pending>> byHost = new LinkedHashMap<>();
  private int count;

  public UnauthenticatedConnections(Vertx vertx, int limit, long timeoutMillis) {
    this.vertx = vertx;
    this.limit = limit;
    this.timeoutMillis = timeoutMillis;
  }

  public static String host(NetSocket socket) {
    SocketAddress address = socket.remoteAddress();
    return address == null ? "a closed socket" : address.hostAddress();
  }

  /** Counts a connection in. {@code close} ends it when its time or its place is up. */
  public Pending add(String host, Runnable close) {
    if (count >= limit) {
      makeRoom();
    }
    Pending pending = new Pending(host, close);
    byHost.computeIfAbsent(host, first -> new LinkedHashSet<>()).add(pending);
    count++;
    return pending;
  }

  /** Closes one connection, and says whether there was any. */
  public boolean makeRoom() {
    boolean any = count > 0;
    byHost.values().stream()
        .max(Comparator.comparingInt(Set::size))
        .ifPresent(ofHost -> ofHost.iterator().next().drop());
    return any;
  }

  /** One connection's place. */
  public final class Pending {
    private final String host;
    private final Runnable close;
    private final long deadline;

    private Pending(String host, Runnable close) {
      this.host = host;
      this.close = close;
      deadline = vertx.setTimer(timeoutMillis, id -> drop());
    }

    /** Frees the place, because the connection has authenticated or ended. */
    public void leave() {
      Set<Pending> ofHost = byHost.get(host);
      if (ofHost != null && ofHost.remove(this)) {
        count--;
        vertx.cancelTimer(deadline);
        if (ofHost.isEmpty()) {
          byHost.remove(host);
        }
      }
    }

    private void drop() {
      leave();
      close.run();
    }
  }
}
