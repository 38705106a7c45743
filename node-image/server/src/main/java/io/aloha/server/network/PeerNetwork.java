package io.aloha.server.network;

import io.aloha.cluster.membership.Levels;
import io.aloha.engine.host.EventLog;
import io.aloha.engine.host.Frame;
import io.aloha.engine.host.Network;
import io.aloha.engine.host.Peer;
import io.aloha.engine.host.Route;
import io.aloha.server.network.Handshake.Hello;
import io.aloha.server.security.ThrottledWarnings;
import io.aloha.server.security.TlsFolder;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.net.SocketAddress;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * One node's connections to all others. It is made and used on the node's context, whose exception
 * handler must be set. Its sockets close with that context's Vert.x.
 */
public final class PeerNetwork implements Network {
  private final Context context;
  private final String cluster;
  private final Peer self;
  private final InProcessNetwork inProcess;
  private final PeerReceiver receiver;
  private final ThrottledWarnings warnings;
  private final PeerSockets sockets;
  private final Map<Route, PeerConnection> connections = new HashMap<>();
  private final Set<PeerConnection> unflushed = new LinkedHashSet<>();
  private int levelInForce = Levels.FIRST;

  public PeerNetwork(
      Context context,
      String cluster,
      Peer self,
      InProcessNetwork inProcess,
      @Nullable TlsFolder tls,
      PeerReceiver receiver,
      EventLog events) {
    this.context = context;
    this.cluster = cluster;
    this.self = self;
    this.inProcess = inProcess;
    this.receiver = receiver;
    warnings = new ThrottledWarnings(events);
    sockets = new PeerSockets(context, tls);
  }

  /** Starts taking calls. Until then, callers are refused. */
  public Future<?> listen(SocketAddress address) {
    PeerListener listener =
        new PeerListener(context.owner(), cluster, self, () -> levelInForce, receiver, warnings);
    inProcess.add(cluster, self.route(), new InProcessNetwork.Line(this::post, receiver));
    return sockets
        .server()
        .connectHandler(
            socket -> {
              sockets.closeOnFailure(socket);
              listener.accept(socket, sockets.secureAnswer(socket));
            })
        .listen(address);
  }

  @Override
  public void send(Route route, Frame frame) {
    PeerConnection connection = connections.get(route);
    if (connection == null) {
      connection = open(route);
      connections.put(route, connection);
    }
    connection.send(frame);
    unflushed.add(connection);
    if (connection.queuedBytes() > PeerConnection.MAX_QUEUED_BYTES) {
      overflow(route, connection);
    }
  }

  @Override
  public void disconnect(Route route) {
    PeerConnection connection = connections.remove(route);
    if (connection != null) {
      connection.close();
    }
  }

  @Override
  public void requireLevel(int level) {
    levelInForce = Math.max(levelInForce, level);
  }

  /** Writes what was sent since the last call. */
  public void flush() {
    unflushed.forEach(PeerConnection::flush);
    unflushed.clear();
  }

  /** Ends the connections that this node dialed, and those from its own process. */
  public void close() {
    inProcess.remove(cluster, self.route());
    connections.values().forEach(PeerConnection::close);
    connections.clear();
  }

  private PeerConnection open(Route route) {
    // Always by a task of its own, since a connection can end inside a call from the role.
    PeerConnection.Owner owner =
        (connection, refused) -> post(() -> ended(route, connection, refused));
    PeerConnection local =
        inProcess.connect(cluster, route, new LocalConnection.Caller(self, owner));
    if (local != null) {
      return local;
    }
    SocketConnection remote = new SocketConnection(context.owner(), route, owner, warnings);
    remote.dial(sockets, new Hello(levelInForce, self.level(), cluster, self, route.name()));
    return remote;
  }

  private void overflow(Route route, PeerConnection connection) {
    warnings.warn("closed the connection to " + route.name() + ", which takes no frames");
    connection.close();
    post(() -> ended(route, connection, false));
  }

  private void ended(Route route, PeerConnection connection, boolean refused) {
    if (connections.remove(route, connection)) {
      receiver.closed(route, refused);
    }
  }

  private void post(Runnable task) {
    try {
      context.runOnContext(nothing -> task.run());
    } catch (RejectedExecutionException stopped) {
      // This node's loop has ended. A sender learns that from the in-process network.
    }
  }
}
