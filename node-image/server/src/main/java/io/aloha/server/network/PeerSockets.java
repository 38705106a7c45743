package io.aloha.server.network;

import io.aloha.engine.host.Route;
import io.aloha.server.security.TlsChannel;
import io.aloha.server.security.TlsFolder;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetClientOptions;
import io.vertx.core.net.NetServer;
import io.vertx.core.net.NetServerOptions;
import io.vertx.core.net.NetSocket;
import io.vertx.core.net.SocketAddress;
import java.io.IOException;
import java.net.ConnectException;
import org.jspecify.annotations.Nullable;

/** Makes a node's peer sockets. Whatever is true of them all, such as their options, is here. */
final class PeerSockets {
  private static final int CONNECT_TIMEOUT_MILLIS = 1_000;

  private final Context context;
  private final @Nullable TlsFolder tls;
  private final NetClient client;

  PeerSockets(Context context, @Nullable TlsFolder tls) {
    this.context = context;
    this.tls = tls;
    client =
        context
            .owner()
            .createNetClient(
                new NetClientOptions()
                    .setConnectTimeout(CONNECT_TIMEOUT_MILLIS)
                    .setTcpNoDelay(true)
                    .setTcpKeepAlive(true));
  }

  /**
   * Opens the socket in a task of its own, and never within another socket's event. Netty takes a
   * batch of events from epoll and finds their channels by descriptor, and the system reuses a
   * closed socket's descriptor at once. A socket opened in the middle of a batch could so get the
   * events of one just closed, before it has connected or has any handler. Tasks run only between
   * batches. Accepted sockets are safe, since Netty registers each of them by a task.
   */
  Future<NetSocket> connect(String address) {
    Promise<Void> betweenEvents = ((ContextInternal) context).promise();
    context.runOnContext(turn -> betweenEvents.complete());
    return betweenEvents
        .future()
        .compose(turn -> Future.fromCompletionStage(AddressResolver.resolve(address), context))
        .compose(found -> client.connect(SocketAddress.inetSocketAddress(found)));
  }

  NetServer server() {
    return context
        .owner()
        .createNetServer(new NetServerOptions().setTcpNoDelay(true).setTcpKeepAlive(true));
  }

  /** Puts TLS, if the node has it, beneath a socket that it dialed. */
  @Nullable TlsChannel secureCall(NetSocket socket, Route route) {
    return tls == null
        ? null
        : TlsChannel.call(tls, context, socket, route.name() + " at " + route.address());
  }

  /** Puts TLS, if the node has it, beneath a socket that it accepted. */
  @Nullable TlsChannel secureAnswer(NetSocket socket) {
    return tls == null ? null : TlsChannel.answer(tls, context, socket);
  }

  /** Closes a socket that fails. A failure that is not the connection's own ends the node. */
  void closeOnFailure(NetSocket socket) {
    socket.exceptionHandler(
        failure -> {
          socket.close();
          if (!(failure instanceof IOException)) {
            context.exceptionHandler().handle(failure);
          }
        });
  }

  /** Whether a connect met ECONNREFUSED. Timeouts and other errors have the same class. */
  static boolean isRefusal(Throwable failure) {
    String text = String.valueOf(failure.getMessage());
    return failure instanceof ConnectException
        && (text.contains("Connection refused") || text.contains("error(-111)"));
  }
}
