package io.aloha.server.node;

import io.aloha.engine.host.NodeClock;
import java.util.concurrent.TimeUnit;

/** This machine's two clocks. */
final class SystemClock implements NodeClock {
  private final long originNanos = System.nanoTime();

  @Override
  public long elapsedMillis() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - originNanos);
  }

  @Override
  public long wallMillis() {
    return System.currentTimeMillis();
  }
}
