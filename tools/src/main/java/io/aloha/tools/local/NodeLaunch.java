package io.aloha.tools.local;

import io.aloha.cluster.membership.Component;
import io.aloha.crds.HeapOptions;
import io.aloha.crds.NodeSet;
import io.aloha.crds.SpecUnits;
import io.aloha.server.node.NodeOptions;
import io.aloha.server.node.ThreadBudget;
import java.util.ArrayList;
import java.util.List;

/** How one node is started: what it is told, and the options of its JVM if it gets its own. */
record NodeLaunch(NodeOptions options, List<String> jvmOptions) {
  /** The rest of a stated limit is left to the JVM itself and to network buffers. */
  private static final double HEAP_SHARE = 0.6;

  /** A front end and a partition's replicas are busy at once, and so are the clients. */
  private static final int BUSY_PROCESSES = 4;

  NodeLaunch {
    jvmOptions = List.copyOf(jvmOptions);
  }

  static NodeLaunch of(NodeOptions options, LocalResource resource, NodeSet set) {
    List<String> jvm = new ArrayList<>();
    jvm.add("-XX:+ExitOnOutOfMemoryError");
    jvm.add("-XX:-UsePerfData");
    jvm.add(ThreadBudget.optionForShare(BUSY_PROCESSES));
    if (set.component() == Component.EPOCH_MANAGER) {
      // It touches no key, so the optimizing compiler would cost more than it gains.
      jvm.add("-XX:TieredStopAtLevel=1");
    }
    boolean backEnd = set.component() == Component.BACKEND;
    long heapBytes = HeapOptions.UNLIMITED;
    if (resource.limited().contains(set.component())) {
      heapBytes = (long) (SpecUnits.bytes(set.resources().limits.memory) * HEAP_SHARE);
      jvm.add("-Xmx" + heapBytes);
    } else if (backEnd) {
      jvm.add("-XX:MaxRAMPercentage=50");
    }
    jvm.addAll(HeapOptions.of(backEnd, heapBytes, resource.spec().jvmOptions));
    if (!"Linux".equals(System.getProperty("os.name"))) {
      jvm.remove(HeapOptions.HUGE_PAGES);
    }
    jvm.addAll(resource.spec().jvmOptions);
    return new NodeLaunch(options, jvm);
  }

  String name() {
    return options.name();
  }
}
