package io.aloha.chaos.tool.run;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aloha.chaos.redis.RedisTestCluster;
import io.aloha.chaos.tool.target.ChaosFault;
import io.aloha.chaos.tool.target.ChaosTarget;
import io.aloha.chaos.tool.target.NodeUsage;
import io.aloha.chaos.tool.target.TargetFrontEnd;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.UnaryOperator;

/** A sound cluster behind a proxy, with which a test makes it look like a faulty one. */
final class MisbehavingTarget implements ChaosTarget {
  static final String FRONT_END = "proxy";

  /** Sees what clients send, and may change it, hold it up, or throw to hang up. */
  volatile UnaryOperator<String> commandRewriter = UnaryOperator.identity();

  private final List<ChaosFault> faults = new ArrayList<>();
  private final RedisTestCluster cluster;
  private final ServerSocket listener = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private boolean closed;

  MisbehavingTarget(Path data) throws IOException {
    cluster = new RedisTestCluster(data);
  }

  void add(ChaosFault fault) {
    faults.add(fault);
  }

  @Override
  public String description() {
    return "a cluster behind a proxy";
  }

  @Override
  public List<ChaosFault> faults() {
    return faults;
  }

  @Override
  public void start() {
    int port = cluster.awaitPort(0);
    var unused = threads.submit(() -> accept(port));
  }

  @Override
  public List<TargetFrontEnd> frontEnds() {
    String host = listener.getInetAddress().getHostAddress();
    return List.of(new TargetFrontEnd(FRONT_END, host, listener.getLocalPort(), null));
  }

  @Override
  public void awaitWhole() {
    cluster.awaitPort(0);
  }

  /** The nodes share the test's process, so they have no figures or logs of their own. */
  @Override
  public List<NodeUsage> sample() {
    return List.of();
  }

  @Override
  public void collectLogs(Path folder) {}

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      try (cluster;
          listener) {
        threads.shutdownNow();
      } catch (IOException e) {
        throw new AssertionError(e);
      }
    }
  }

  private Void accept(int port) throws IOException {
    while (true) {
      Socket client = listener.accept();
      Socket server = new Socket(InetAddress.getLoopbackAddress(), port);
      client.setTcpNoDelay(true);
      server.setTcpNoDelay(true);
      var unusedCommands =
          threads.submit(() -> pump(client, server, sent -> commandRewriter.apply(sent)));
      var unusedReplies = threads.submit(() -> pump(server, client, UnaryOperator.identity()));
    }
  }

  private static Void pump(Socket from, Socket to, UnaryOperator<String> change)
      throws IOException {
    byte[] bytes = new byte[64 << 10];
    try (from;
        to) {
      for (int count; (count = from.getInputStream().read(bytes)) > 0; ) {
        String text = change.apply(new String(bytes, 0, count, ISO_8859_1));
        to.getOutputStream().write(text.getBytes(ISO_8859_1));
      }
    }
    return null;
  }
}
