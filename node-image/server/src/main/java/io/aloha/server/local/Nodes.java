package io.aloha.server.local;

import java.util.List;

/** Where a local cluster's nodes run. */
interface Nodes extends AutoCloseable {
  /**
   * Starts those that are new. The others keep running, and take any change at their next start.
   */
  void run(List<Launch> launches);

  void stop(String name);

  /** Looks after the nodes, and names those that it found dead. Call it often. */
  List<String> tend();

  @Override
  void close();
}
