package io.aloha.tools.local;

import io.aloha.cluster.HaltException;
import io.aloha.tools.client.FailureMessages;
import io.aloha.tools.client.FrontEndEndpoint;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.SocketChannel;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Loopback ports that stay a cluster's own while its nodes come and go.
 *
 * <p>Each is held by a socket that is bound but does not listen. Linux then gives the port to no
 * outgoing connection and to nobody who asks for any free port, yet lets the node listen on it, and
 * refuses callers while the node is down.
 */
public final class ReservedPorts implements AutoCloseable {
  public static final int HIGHEST = 65_535;

  private final Map<Integer, SocketChannel> held = new HashMap<>();

  /** Holds a port that the system picks. */
  int any() {
    return hold(0);
  }

  /** Holds a run of ports that starts at one the system picks, and gives the first. */
  public int anyRun(int length) {
    while (true) {
      int first = any();
      if (IntStream.range(first + 1, first + length).allMatch(this::take)) {
        return first;
      }
    }
  }

  /** Holds the given port, unless a server listens on it. */
  boolean take(int port) {
    if (!free(port)) {
      return false;
    }
    if (!held.containsKey(port)) {
      hold(port);
    }
    return true;
  }

  /** Whether a server could listen on the port now. */
  static boolean free(int port) {
    return free(InetAddress.getLoopbackAddress(), port);
  }

  static boolean free(InetAddress address, int port) {
    if (port > HIGHEST) {
      return false;
    }
    try (ServerSocket probe = new ServerSocket()) {
      probe.setReuseAddress(true);
      probe.bind(new InetSocketAddress(address, port));
      return true;
    } catch (IOException e) {
      if (e instanceof BindException && String.valueOf(e.getMessage()).contains("in use")) {
        return false;
      }
      throw new HaltException(
          "cannot listen on port %d of %s: %s; choose another --port or --bind"
              .formatted(port, address.getHostAddress(), e.getMessage()));
    }
  }

  private int hold(int wanted) {
    try {
      SocketChannel socket = SocketChannel.open(StandardProtocolFamily.INET);
      socket.setOption(StandardSocketOptions.SO_REUSEADDR, true);
      socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), wanted));
      int port = socket.socket().getLocalPort();
      held.put(port, socket);
      if (!free(port)) {
        // This system does not let a node listen beside the holder.
        socket.close();
      }
      return port;
    } catch (IOException e) {
      throw FailureMessages.of("cannot reserve a port on " + FrontEndEndpoint.LOOPBACK, e);
    }
  }

  @Override
  public void close() {
    try {
      for (SocketChannel socket : held.values()) {
        socket.close();
      }
    } catch (IOException e) {
      throw FailureMessages.of("cannot release a port", e);
    }
  }
}
