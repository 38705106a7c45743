package io.aloha.server.local;

import io.aloha.engine.host.Events;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A process for each node. */
final class OwnProcesses implements Nodes {
  private final DataFolder folder;
  private final Events events;
  private final Map<String, NodeProcess> processes = new LinkedHashMap<>();

  OwnProcesses(DataFolder folder, Events events) {
    this.folder = folder;
    this.events = events;
  }

  @Override
  public void run(List<Launch> launches) {
    for (Launch launch : launches) {
      processes
          .computeIfAbsent(launch.name(), name -> new NodeProcess(launch, folder, events))
          .use(launch);
    }
  }

  @Override
  public void stop(String name) {
    NodeProcess process = processes.remove(name);
    if (process != null) {
      NodeProcess.stop(List.of(process));
    }
  }

  @Override
  public List<String> tend() {
    List<String> dead = new ArrayList<>();
    processes.forEach(
        (name, process) -> {
          if (process.tend()) {
            dead.add(name);
          }
        });
    return dead;
  }

  @Override
  public void close() {
    NodeProcess.stop(processes.values());
  }
}
