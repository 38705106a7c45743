package io.aloha.server.local;

import io.aloha.crds.NodeSet;
import io.aloha.crds.Units;
import io.aloha.engine.membership.Component;
import io.aloha.server.node.NodeOptions;
import io.aloha.server.node.Threads;
import java.util.ArrayList;
import java.util.List;

/** How one node is started: what it is told, and the options of its JVM if it gets its own. */
record Launch(NodeOptions options, List<String> jvmOptions) {
  /** The rest of a stated limit is left to the JVM itself and to network buffers. */
  private static final double HEAP_SHARE = 0.6;

  /** A JVM that is given two collectors does not start. */
  private static final String COLLECTOR = "-XX:\\+Use(Serial|Parallel|G1|Z|Shenandoah)GC";

  /** A front end and a partition's replicas are busy at once, and so are the clients. */
  private static final int BUSY_PROCESSES = 4;

  Launch {
    jvmOptions = List.copyOf(jvmOptions);
  }

  static Launch of(NodeOptions options, Resource resource, NodeSet set) {
    List<String> jvm = new ArrayList<>();
    jvm.add("-XX:+ExitOnOutOfMemoryError");
    jvm.add("-XX:-UsePerfData");
    jvm.add(Threads.optionForShare(BUSY_PROCESSES));
    if (resource.spec().jvmOptions.stream().noneMatch(flag -> flag.matches(COLLECTOR))) {
      // Only a back end's heap grows so large that collecting it all at once would stall epochs.
      jvm.add(set.component() == Component.BACKEND ? "-XX:+UseG1GC" : "-XX:+UseSerialGC");
    }
    if (set.component() == Component.BACKEND && "Linux".equals(System.getProperty("os.name"))) {
      // Keys lie all over the heap, so with small pages each lookup also misses the TLB.
      jvm.add("-XX:+UseTransparentHugePages");
    }
    if (set.component() == Component.EPOCH_MANAGER) {
      // It touches no key, so the optimizing compiler would cost more than it gains.
      jvm.add("-XX:TieredStopAtLevel=1");
    }
    if (resource.limited().contains(set.component())) {
      jvm.add("-Xmx" + (long) (Units.bytes(set.resources().limits.memory) * HEAP_SHARE));
    } else if (set.component() == Component.BACKEND) {
      jvm.add("-XX:MaxRAMPercentage=50");
    }
    jvm.addAll(resource.spec().jvmOptions);
    return new Launch(options, jvm);
  }

  String name() {
    return options.name();
  }
}
