package io.aloha.bench.load;

import java.time.Duration;

/** Puts load on a server. */
public interface LoadGenerator extends AutoCloseable {
  /** Starts transactions for about so long, and waits for the last of them. */
  RunStatistics run(Duration duration);

  @Override
  void close();
}
