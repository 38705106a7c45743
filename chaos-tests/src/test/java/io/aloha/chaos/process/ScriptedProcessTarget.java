package io.aloha.chaos.process;

import io.aloha.chaos.tool.target.ChaosFault;
import io.aloha.chaos.tool.target.ChaosTarget;
import io.aloha.chaos.tool.target.NodeUsage;
import io.aloha.chaos.tool.target.TargetFrontEnd;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A cluster of processes that goes through a test's own steps in place of the usual faults. */
record ScriptedProcessTarget(ProcessTarget processes, List<ChaosFault> faults)
    implements ChaosTarget {
  @Override
  public String description() {
    return processes.description();
  }

  @Override
  public void start() throws IOException {
    processes.start();
  }

  @Override
  public List<TargetFrontEnd> frontEnds() {
    return processes.frontEnds();
  }

  @Override
  public void awaitWhole() {
    processes.awaitWhole();
  }

  /** Trends in memory and threads mean nothing across restarts on another build. */
  @Override
  public List<NodeUsage> sample() {
    return List.of();
  }

  @Override
  public void collectLogs(Path folder) throws IOException {
    processes.collectLogs(folder);
  }

  @Override
  public void close() {
    processes.close();
  }
}
