package io.aloha.server;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.atomic.AtomicInteger;

/** Loopback ports from below the system's own range, so that no outgoing connection takes one. */
public final class FreePorts {
  private static final int COUNT = 800;

  /** Test JVMs that run at the same time have different numbers, and so different ranges. */
  private static final int FIRST = 22_200 + Integer.getInteger("aloha.fork", 0) % 8 * COUNT;

  private static final AtomicInteger NEXT =
      new AtomicInteger((int) (ProcessHandle.current().pid() * 97 % COUNT));

  private FreePorts() {}

  public static int next() {
    IOException last = null;
    for (int tries = 0; tries < COUNT; tries++) {
      try (ServerSocket probe = listen(FIRST + NEXT.getAndIncrement() % COUNT)) {
        return probe.getLocalPort();
      } catch (IOException taken) {
        last = taken;
      }
    }
    throw new UncheckedIOException(last);
  }

  public static ServerSocket listen(int port) throws IOException {
    return new ServerSocket(port, 50, InetAddress.getLoopbackAddress());
  }
}
