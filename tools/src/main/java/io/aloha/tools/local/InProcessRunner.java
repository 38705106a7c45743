package io.aloha.tools.local;

import io.aloha.cluster.HaltException;
import io.aloha.server.node.NodeGroup;
import io.aloha.server.node.NodeOptions;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Every node in this process. If one of them fails, the whole cluster ends. */
final class InProcessRunner implements NodeRunner {
  private final DataFolder folder;
  private final NodeOutput output;
  private final NodeGroup group;
  private final Set<String> running = new HashSet<>();

  InProcessRunner(DataFolder folder, NodeOutput output) {
    this.folder = folder;
    this.output = output;
    group = new NodeGroup(output::accept);
  }

  @Override
  public void run(List<NodeLaunch> launches) {
    List<NodeOptions> added =
        launches.stream()
            .map(NodeLaunch::options)
            .filter(node -> running.add(node.name()))
            .toList();
    try {
      added.forEach(node -> folder.writePid(node.name(), ProcessHandle.current().pid()));
      group.start(added);
    } catch (HaltException notStarted) {
      // Too late to refuse an edit: the topology is already written.
      group.failure().complete(notStarted.getMessage());
    }
  }

  @Override
  public void stop(String name) {
    group.stop(name);
    running.remove(name);
    folder.deletePid(name);
  }

  @Override
  public List<String> supervise() {
    if (group.failure().isDone()) {
      throw new HaltException(group.failure().join());
    }
    return List.of();
  }

  @Override
  public void close() {
    output.mute();
    group.close();
    running.forEach(folder::deletePid);
  }
}
