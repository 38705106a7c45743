package io.aloha.tools.local;

import io.aloha.engine.host.EventLog;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A process for each node. */
final class ProcessPerNodeRunner implements NodeRunner {
  private final DataFolder folder;
  private final EventLog events;
  private final Map<String, LocalNodeProcess> processes = new LinkedHashMap<>();

  ProcessPerNodeRunner(DataFolder folder, EventLog events) {
    this.folder = folder;
    this.events = events;
  }

  @Override
  public void run(List<NodeLaunch> launches) {
    for (NodeLaunch launch : launches) {
      processes
          .computeIfAbsent(launch.name(), name -> new LocalNodeProcess(launch, folder, events))
          .use(launch);
    }
  }

  @Override
  public void stop(String name) {
    LocalNodeProcess process = processes.remove(name);
    if (process != null) {
      LocalNodeProcess.stop(List.of(process));
    }
  }

  @Override
  public List<String> supervise() {
    List<String> dead = new ArrayList<>();
    processes.forEach(
        (name, process) -> {
          if (process.supervise()) {
            dead.add(name);
          }
        });
    return dead;
  }

  @Override
  public void close() {
    LocalNodeProcess.stop(processes.values());
  }
}
