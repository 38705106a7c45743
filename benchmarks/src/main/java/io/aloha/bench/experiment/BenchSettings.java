package io.aloha.bench.experiment;

import io.aloha.bench.load.LoadIntensity;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user has chosen for all points.
 *
 * @param data where the servers' folders are made
 * @param keys of most workloads; the large ones have ten times as many
 * @param intensity a 0 leaves that field to the workload
 */
public record BenchSettings(
    Path data, int keys, Timing timing, LoadIntensity intensity, Cluster cluster) {
  /** The warm-up is repeated, up to its longest, while a JVM is busy compiling. */
  public record Timing(int runs, Duration run, Duration warmUp, Duration longestWarmUp) {}

  /**
   * What only concerns ALOHA.
   *
   * @param spread whether the generator uses every front end, and not only the first
   * @param peer a past commit on which each of ALOHA's points is measured too
   */
  public record Cluster(
      Path jar,
      Map<String, String> spec,
      List<String> jvmOptions,
      boolean spread,
      @Nullable PeerCommit peer) {}

  int largeKeys() {
    return 10 * keys;
  }

  LoadIntensity intensity(int connections, int depth) {
    return new LoadIntensity(
        intensity.connections() == 0 ? connections : intensity.connections(),
        intensity.depth() == 0 ? depth : intensity.depth(),
        intensity.rate());
  }

  /** For a workload that has one transaction at a time on a connection. */
  LoadIntensity unpipelined(int connections) {
    return new LoadIntensity(intensity(connections, 1).connections(), 1, intensity.rate());
  }
}
