package io.aloha.server.node;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.VMOption;
import io.aloha.server.thread.DaemonThreads;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/**
 * Has G1 give back the room that it took under load, once the process is quiet. G1's periodic
 * collections do that concurrently. They are on only for a while: all the time, they would keep an
 * idle node busy, and a tight heap would slow a loaded one.
 */
final class HeapTrimmer {
  private static final long CHECK_MILLIS = 2_000;
  private static final long QUIET_NANOS = TimeUnit.MILLISECONDS.toNanos(CHECK_MILLIS) / 10;
  private static final long WORTHWHILE_BYTES = 64 << 20;

  /** Finding the garbage, moving the rest together and shrinking are separate collections. */
  private static final int CHECKS_WITHOUT_GAIN = 3;

  private record Option(String name, String value) {}

  /** In an order in which the JVM takes them. */
  private static final List<Option> TRIMMING =
      List.of(
          new Option("MinHeapFreeRatio", "0"),
          new Option("MaxHeapFreeRatio", "5"),
          new Option("G1PeriodicGCInterval", "1000"));

  private final HotSpotDiagnosticMXBean jvm;
  private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
  private final List<Option> usual = new ArrayList<>();
  private long trimmedBytes = Runtime.getRuntime().totalMemory();
  private long leastBytes;
  private long workedNanos;
  private int checksLeft;

  private HeapTrimmer(HotSpotDiagnosticMXBean jvm) {
    this.jvm = jvm;
    TRIMMING.forEach(
        option -> usual.add(0, new Option(option.name, jvm.getVMOption(option.name).getValue())));
  }

  /** Does nothing with another collector, or if the user has set one of its options. */
  static void start() {
    HotSpotDiagnosticMXBean jvm =
        ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    if (applies(jvm)) {
      var unused =
          Executors.newSingleThreadScheduledExecutor(DaemonThreads.factory("aloha-heap"))
              .scheduleWithFixedDelay(
                  new HeapTrimmer(jvm)::check, 0, CHECK_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  private static boolean applies(HotSpotDiagnosticMXBean jvm) {
    try {
      return Boolean.parseBoolean(jvm.getVMOption("UseG1GC").getValue())
          && TRIMMING.stream()
              .allMatch(
                  option -> jvm.getVMOption(option.name).getOrigin() == VMOption.Origin.DEFAULT);
    } catch (IllegalArgumentException notHotSpot) {
      return false;
    }
  }

  private void check() {
    // The collector's own threads are not among these.
    long worked = Arrays.stream(threads.getAllThreadIds()).map(threads::getThreadCpuTime).sum();
    boolean quiet = Math.abs(worked - workedNanos) < QUIET_NANOS;
    workedNanos = worked;
    long heapBytes = Runtime.getRuntime().totalMemory();
    long heapAndUsedBytes = 2 * heapBytes - Runtime.getRuntime().freeMemory();
    if (checksLeft == 0) {
      trimmedBytes = Math.min(trimmedBytes, heapBytes);
      if (quiet && heapBytes - trimmedBytes >= WORTHWHILE_BYTES) {
        leastBytes = heapAndUsedBytes;
        checksLeft = CHECKS_WITHOUT_GAIN;
        set(TRIMMING);
      }
    } else if (!quiet) {
      checksLeft = 0;
      set(usual);
    } else if (heapAndUsedBytes < leastBytes - leastBytes / 100) {
      leastBytes = heapAndUsedBytes;
      checksLeft = CHECKS_WITHOUT_GAIN;
    } else if (--checksLeft == 0) {
      trimmedBytes = heapBytes;
      set(usual);
    }
  }

  private void set(List<Option> options) {
    options.forEach(option -> jvm.setVMOption(option.name, option.value));
  }
}
