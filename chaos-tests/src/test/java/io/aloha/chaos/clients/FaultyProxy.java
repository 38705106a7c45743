package io.aloha.chaos.clients;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aloha.tools.client.FrontEndEndpoint;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Stands before each front end, and lets a fault befall the next command of a given name. */
final class FaultyProxy implements AutoCloseable {
  enum Fault {
    /** The command runs, and then its connection breaks without the reply. */
    LOSE_REPLY,
    /** The connection breaks, and the command arrives only at {@link #deliverHeld}. */
    HOLD,
    /** The command runs, and that front end never says anything again. */
    FALL_SILENT,
    /** The proxy answers with an error in the front end's place. */
    REFUSE
  }

  private final Map<String, Fault> planned = new ConcurrentHashMap<>();
  private final Set<Integer> silentPorts = ConcurrentHashMap.newKeySet();
  private final Set<Closeable> sockets = ConcurrentHashMap.newKeySet();
  private final CompletableFuture<Callable<?>> held = new CompletableFuture<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<String> addresses = new ArrayList<>();

  FaultyProxy(ClientTestCluster cluster) throws IOException {
    for (int i = 0; i < ClientTestCluster.FRONT_ENDS; i++) {
      ServerSocket listener = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
      sockets.add(listener);
      addresses.add(FrontEndEndpoint.local(listener.getLocalPort()).toString());
      int port = cluster.port(i);
      var unused = threads.submit(() -> accept(listener, port));
    }
  }

  String[] addresses() {
    return addresses.toArray(String[]::new);
  }

  void plan(String command, Fault fault) {
    planned.put(command, fault);
  }

  boolean allStruck() {
    return planned.isEmpty();
  }

  /** Sends the held command on its old connection, and waits until it has been answered. */
  void deliverHeld() {
    try {
      held.join().call();
    } catch (Exception e) {
      throw new AssertionError("the held command was not delivered", e);
    }
  }

  @Override
  public void close() throws IOException {
    for (Closeable socket : sockets) {
      socket.close();
    }
    threads.shutdownNow();
  }

  private Void accept(ServerSocket listener, int port) throws IOException {
    while (true) {
      Socket client = listener.accept();
      Socket server = new Socket(InetAddress.getLoopbackAddress(), port);
      sockets.addAll(List.of(client, server));
      Relay relay = new Relay(client, server);
      Future<?> replies = threads.submit(relay::passReplies);
      var unused = threads.submit(() -> relay.passCommands(replies));
    }
  }

  private final class Relay {
    private final Socket client;
    private final Socket server;
    private volatile boolean muted;

    Relay(Socket client, Socket server) {
      this.client = client;
      this.server = server;
    }

    Void passReplies() throws IOException {
      byte[] bytes = new byte[8192];
      for (int count; (count = server.getInputStream().read(bytes)) >= 0; ) {
        synchronized (this) {
          if (!muted && !silentPorts.contains(server.getPort())) {
            client.getOutputStream().write(bytes, 0, count);
          }
        }
      }
      return null;
    }

    Void passCommands(Future<?> replies) throws Exception {
      InputStream in = new BufferedInputStream(client.getInputStream());
      while (true) {
        String command = readCommand(in);
        Fault fault = planned.remove(command.split("\r\n", 4)[2]);
        if (fault == Fault.REFUSE) {
          write(client, "-ERR refused\r\n");
        } else if (fault == Fault.LOSE_REPLY || fault == Fault.HOLD) {
          breakAt(command, fault, replies);
          return null;
        } else {
          if (fault == Fault.FALL_SILENT) {
            silentPorts.add(server.getPort());
          }
          write(server, command);
        }
      }
    }

    private void breakAt(String command, Fault fault, Future<?> replies) throws Exception {
      synchronized (this) {
        muted = true;
      }
      Callable<?> delivery =
          () -> {
            write(server, command + "QUIT\r\n");
            return replies.get();
          };
      if (fault == Fault.HOLD) {
        held.complete(delivery);
      } else {
        delivery.call();
      }
      client.close();
    }
  }

  private static void write(Socket socket, String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(ISO_8859_1));
  }

  private static String readCommand(InputStream in) throws IOException {
    StringBuilder command = new StringBuilder();
    for (int words = readLength(in, command); words > 0; words--) {
      int length = readLength(in, command);
      command.append(new String(in.readNBytes(length + 2), ISO_8859_1));
    }
    return command.toString();
  }

  private static int readLength(InputStream in, StringBuilder command) throws IOException {
    int start = command.length();
    for (int next = 0; next != '\n'; command.append((char) next)) {
      next = in.read();
      if (next < 0) {
        throw new IOException("the client has gone");
      }
    }
    return Integer.parseInt(command.substring(start + 1).strip());
  }
}
