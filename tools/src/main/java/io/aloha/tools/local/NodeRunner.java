package io.aloha.tools.local;

import java.util.List;

/** Where a local cluster's nodes run. */
interface NodeRunner extends AutoCloseable {
  /**
   * Starts those that are new. The others keep running, and take any change at their next start.
   */
  void run(List<NodeLaunch> launches);

  void stop(String name);

  /** Looks after the nodes, and names those that it found dead. Call it often. */
  List<String> supervise();

  @Override
  void close();
}
