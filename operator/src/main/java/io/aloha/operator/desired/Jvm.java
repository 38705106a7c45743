package io.aloha.operator.desired;

import java.util.ArrayList;
import java.util.List;

/** Sizes a node's JVM from its pod's memory limit. */
final class Jvm {
  /** Classes, compiled code, thread stacks and the collector's fixed tables. */
  private static final long RUNTIME_MEBIBYTES = 160;

  /** Below this heap a full collection is short, and G1's own memory is not worth paying. */
  private static final long G1_HEAP_MEBIBYTES = 192;

  /** Huge pages speed up lookups all over a large heap, and would waste much of a small pod. */
  private static final long HUGE_PAGES_HEAP_MEBIBYTES = 512;

  private Jvm() {}

  /** The user's options come last, where they override. */
  static List<String> options(long limitBytes, List<String> chosenByUser) {
    long spare = (limitBytes >> 20) - RUNTIME_MEBIBYTES;
    long heap = spare * 7 / 10;
    List<String> options = new ArrayList<>();
    options.add("-Xmx" + heap + "m");
    options.add("-XX:MaxDirectMemorySize=" + spare / 4 + "m");
    // A JVM that is given two collectors does not start.
    if (chosenByUser.stream()
        .noneMatch(option -> option.matches("-XX:\\+Use(Serial|Parallel|G1|Z|Shenandoah)GC"))) {
      options.add(heap < G1_HEAP_MEBIBYTES ? "-XX:+UseSerialGC" : "-XX:+UseG1GC");
    }
    if (heap >= HUGE_PAGES_HEAP_MEBIBYTES) {
      options.add("-XX:+UseTransparentHugePages");
    }
    options.add("-XX:+ExitOnOutOfMemoryError");
    options.addAll(chosenByUser);
    return options;
  }
}
