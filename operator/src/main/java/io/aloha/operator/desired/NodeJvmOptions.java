package io.aloha.operator.desired;

import io.aloha.crds.HeapOptions;
import java.util.ArrayList;
import java.util.List;

/** Sizes a node's JVM from its pod's memory limit. */
final class NodeJvmOptions {
  /** Classes, compiled code, thread stacks and the collector's fixed tables. */
  private static final long RUNTIME_MEBIBYTES = 160;

  private NodeJvmOptions() {}

  /** The user's options come last, where they override. */
  static List<String> options(boolean backEnd, long limitBytes, List<String> chosenByUser) {
    long spare = (limitBytes >> 20) - RUNTIME_MEBIBYTES;
    long heap = spare * 7 / 10;
    List<String> options = new ArrayList<>();
    options.add("-Xmx" + heap + "m");
    options.add("-XX:MaxDirectMemorySize=" + spare / 4 + "m");
    options.addAll(HeapOptions.of(backEnd, heap << 20, chosenByUser));
    options.add("-XX:+ExitOnOutOfMemoryError");
    options.addAll(chosenByUser);
    return options;
  }
}
