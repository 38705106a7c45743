package io.aloha.server.node;

import io.aloha.cluster.HaltException;
import io.vertx.core.Future;
import io.vertx.core.net.SocketAddress;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.function.Function;

/** The address on which a node's ports listen. A port that cannot be had halts the node. */
record ListenAddress(InetAddress bind) {
  /** Looks the host up, which may block. */
  static ListenAddress on(String host) {
    try {
      return new ListenAddress(InetAddress.getAllByName(host)[0]);
    } catch (UnknownHostException e) {
      throw new HaltException("cannot listen on " + host + ": no such host; change --bind");
    }
  }

  Future<Void> listen(String purpose, int port, Function<SocketAddress, Future<?>> server) {
    return server
        .apply(SocketAddress.inetSocketAddress(new InetSocketAddress(bind, port)))
        .<Void>mapEmpty()
        .recover(failure -> Future.failedFuture(refusal(purpose, port, failure)));
  }

  private HaltException refusal(String purpose, int port, Throwable failure) {
    String where = purpose + " port " + port + " on " + bind.getHostAddress();
    String reason = String.valueOf(failure.getMessage());
    return new HaltException(
        reason.contains("already in use")
            ? where + " is in use; stop what listens there, or choose another port"
            : "cannot listen on " + where + ": " + reason);
  }
}
