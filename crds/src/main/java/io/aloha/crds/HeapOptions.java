package io.aloha.crds;

import java.util.ArrayList;
import java.util.List;

/** How a node's JVM keeps its heap, in a pod and as a local process alike. */
public final class HeapOptions {
  /** As the size of a heap. */
  public static final long UNLIMITED = 0;

  /** Only a JVM for Linux knows this option. */
  public static final String HUGE_PAGES = "-XX:+UseTransparentHugePages";

  /** Below this heap a full collection is short, and G1's own memory is not worth paying. */
  private static final long BACK_END_G1_BYTES = 192L << 20;

  /** The other roles keep little, unless they were given the room for large requests. */
  private static final long OTHER_G1_BYTES = 1L << 30;

  /** Huge pages speed up lookups all over a large heap, and would waste much of a small one. */
  private static final long HUGE_PAGES_BYTES = 512L << 20;

  private static final String COLLECTOR = "-XX:\\+Use(Serial|Parallel|G1|Z|Shenandoah)GC";

  private HeapOptions() {}

  /** Names no collector if the user does, since a JVM that is given two does not start. */
  public static List<String> of(boolean backEnd, long heapBytes, List<String> chosenByUser) {
    boolean grows = backEnd && heapBytes == UNLIMITED;
    List<String> options = new ArrayList<>();
    if (chosenByUser.stream().noneMatch(option -> option.matches(COLLECTOR))) {
      boolean large = grows || heapBytes >= (backEnd ? BACK_END_G1_BYTES : OTHER_G1_BYTES);
      options.add(large ? "-XX:+UseG1GC" : "-XX:+UseSerialGC");
    }
    if (grows || (backEnd && heapBytes >= HUGE_PAGES_BYTES)) {
      options.add(HUGE_PAGES);
    }
    return options;
  }
}
