package io.aloha.chaos.tool.target;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * A cluster under test. Making one starts nothing. Faults run one at a time on the thread that
 * started it, while other threads call {@link #frontEnds} and {@link #sample}.
 */
public interface ChaosTarget extends AutoCloseable {
  /** One line for the report: where the cluster runs, and its shape. */
  String description();

  /** Every fault that it knows, also those that cannot run here. Works before the start. */
  List<ChaosFault> faults();

  /** Creates an empty cluster. The run then calls {@link #awaitWhole}. */
  void start() throws IOException;

  /**
   * Where clients connect. Each client stays with one name, and looks it up again whenever it
   * reconnects, so addresses may change. It must answer at once.
   */
  List<TargetFrontEnd> frontEnds();

  /** Waits until every node is back at full strength, and throws if that takes too long. */
  void awaitWhole();

  /** What each running node uses now. A node that cannot be measured is left out. */
  List<NodeUsage> sample();

  /** Puts the nodes' logs into an existing folder. Called once, also after a failed start. */
  void collectLogs(Path folder) throws IOException;

  /**
   * Undoes any fault and removes the cluster. It may be called twice, before the start, and on
   * Ctrl-C from another thread while a fault runs.
   */
  @Override
  void close();
}
