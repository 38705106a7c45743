package io.aloha.bench.report;

import io.aloha.bench.process.BenchException;
import io.aloha.bench.process.ProcessUsage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What the figures were measured on. */
public record MachineDescription(
    String processor, int cores, long memoryGibibytes, String fileSystem, String java) {
  /** This one, with the servers' data in that folder. */
  public static MachineDescription here(Path data) {
    String memory =
        ProcessUsage.field(Path.of("/proc/meminfo"), "MemTotal")
            .orElseThrow(() -> new BenchException("the benchmarks need Linux's /proc"));
    try {
      return new MachineDescription(
          ProcessUsage.field(Path.of("/proc/cpuinfo"), "model name")
              .orElse(System.getProperty("os.arch")),
          Runtime.getRuntime().availableProcessors(),
          Math.round(Double.parseDouble(memory.replace(" kB", "")) / (1 << 20)),
          Files.getFileStore(data).type(),
          System.getProperty("java.version"));
    } catch (IOException e) {
      throw new BenchException("cannot use " + data + " for the servers' data", e);
    }
  }

  String describe() {
    return "%s, %d cores, %d GiB, data on %s, Java %s"
        .formatted(processor, cores, memoryGibibytes, fileSystem, java);
  }
}
