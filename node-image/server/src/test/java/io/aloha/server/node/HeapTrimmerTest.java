package io.aloha.server.node;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.HotSpotDiagnosticMXBean;
import io.aloha.server.ChildJvms;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class HeapTrimmerTest {
  private static final int PAGE_BYTES = 64 << 10;
  private static final int PAGES = 4_000;

  /** Leaves every other page as garbage, so that no region is free until the rest has moved. */
  public static void main(String[] arguments) {
    HeapTrimmer.start();
    List<byte[]> pages = new ArrayList<>();
    for (int page = 0; page < PAGES; page++) {
      pages.add(new byte[PAGE_BYTES]);
    }
    for (int page = 0; page < PAGES; page += 2) {
      pages.set(page, new byte[0]);
    }
    await(() -> Runtime.getRuntime().totalMemory() < 3L * PAGES * PAGE_BYTES / 4);
    await(
        () ->
            option("G1PeriodicGCInterval").equals("0") && option("MinHeapFreeRatio").equals("40"));
    System.out.print(pages.size() + " pages, " + option("MaxHeapFreeRatio") + "% free");
  }

  private static String option(String name) {
    return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
        .getVMOption(name)
        .getValue();
  }

  private static void await(BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > 60e9) {
        throw new IllegalStateException("the heap has " + Runtime.getRuntime().totalMemory());
      }
      LockSupport.parkNanos(50_000_000);
    }
  }

  @Test
  void quietProcessGivesBackWhatItsGarbageTookAndThenLeavesTheCollectorAlone() throws Exception {
    ProcessBuilder builder = ChildJvms.running(HeapTrimmerTest.class, List.of());
    builder.command().addAll(builder.command().indexOf("-cp"), List.of("-Xms16m", "-Xmx1g"));
    builder.command().replaceAll(word -> word.replace("+UseSerialGC", "+UseG1GC"));
    Process process = builder.start();
    assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .endsWith("4000 pages, 70% free");
    assertThat(process.waitFor()).isZero();
  }
}
