package io.aloha.bench;

import io.aloha.bench.experiment.BenchSettings;
import io.aloha.bench.experiment.PeerCommit;
import io.aloha.bench.load.LoadIntensity;
import io.aloha.bench.report.NumberFormatting;
import io.aloha.bench.workload.TenKeysWorkload;
import io.aloha.tools.release.CommitBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The flags that say how each point is measured. */
final class SettingsFlags {
  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Runs of each point, of which the median counts (default: ${DEFAULT-VALUE}).")
  private int runs = 3;

  @Option(
      names = "--duration",
      paramLabel = "SECONDS",
      description = "The length of a run (default: ${DEFAULT-VALUE}).")
  private double duration = 2;

  @Option(
      names = "--warmup",
      paramLabel = "SECONDS",
      description =
          "Load before each point, repeated while a JVM is compiling (default: ${DEFAULT-VALUE}).")
  private double warmUp = 1;

  @Option(
      names = "--max-warmup",
      paramLabel = "SECONDS",
      description = "When to stop repeating it (default: ${DEFAULT-VALUE}).")
  private double longestWarmUp = 60;

  @Option(
      names = "--keys",
      paramLabel = "N",
      description =
          "Keys to draw from; memory, large and checkpoint have ten times as many (default: ${DEFAULT-VALUE}).")
  private int keys = 1_000_000;

  @Option(
      names = "--connections",
      paramLabel = "N",
      description = "Connections (default: the workload's).")
  private int connections;

  @Option(
      names = "--pipeline",
      paramLabel = "N",
      description = "Unanswered transactions on each (default: the workload's).")
  private int pipeline;

  @Option(
      names = "--rate",
      paramLabel = "N",
      description =
          "Transactions a second, with latencies counted from when each was due (default: as many as are answered).")
  private double rate;

  @Option(
      names = "--spread",
      description = "Connect to all of ALOHA's front ends, not only to the first.")
  private boolean spread;

  @Option(
      names = "--set",
      paramLabel = "FIELD=VALUE",
      description = "A field of ALOHA's spec, such as history.retention=0s. Repeatable.")
  private Map<String, String> fields = new TreeMap<>();

  @Option(
      names = "--jvm",
      paramLabel = "OPTION",
      description = "An option for the JVMs of ALOHA's nodes. Repeatable.")
  private List<String> jvmOptions = new ArrayList<>();

  @Option(
      names = "--peer",
      paramLabel = "COMMIT",
      description =
          "Compare with this commit of the repository, in alternating runs of ALOHA's points.")
  private @Nullable String peer;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description =
          "Where the servers' temporary folders go, on the disk to measure (default: ${DEFAULT-VALUE}).")
  private Path data = Path.of("/var/tmp");

  BenchSettings settings(CommandLine command) {
    require(command, "--runs", runs, 1, 1_000);
    require(command, "--duration", duration, 0.01, 3_600);
    require(command, "--warmup", warmUp, 0.01, 3_600);
    require(command, "--max-warmup", longestWarmUp, 0, 3_600);
    require(command, "--keys", keys, TenKeysWorkload.FEWEST_COUNTERS, 100_000_000);
    require(command, "--connections", connections, 0, 1_000);
    require(command, "--pipeline", pipeline, 0, 10_000);
    require(command, "--rate", rate, 0, 100_000_000);
    for (String field : fields.keySet()) {
      if (!field.matches("\\p{Alpha}+(\\.\\p{Alpha}+)*")
          || fields.keySet().stream().anyMatch(other -> other.startsWith(field + "."))) {
        throw new ParameterException(
            command, "--set: '%s' is not a field with a value".formatted(field));
      }
    }
    Path root = Path.of(System.getProperty("aloha.root", "")).toAbsolutePath();
    Path jar = root.resolve("tools/target/aloha-server.jar");
    return new BenchSettings(
        data,
        keys,
        new BenchSettings.Timing(runs, seconds(duration), seconds(warmUp), seconds(longestWarmUp)),
        new LoadIntensity(connections, pipeline, rate),
        new BenchSettings.Cluster(jar, fields, jvmOptions, spread, peerCommit(root, command)));
  }

  boolean hasPeer() {
    return peer != null;
  }

  private @Nullable PeerCommit peerCommit(Path root, CommandLine command) {
    if (peer == null) {
      return null;
    }
    CommitBuilder builder = new CommitBuilder(root, command.getOut()::println);
    try {
      return new PeerCommit(builder, builder.resolve(peer));
    } catch (IOException e) {
      throw new ParameterException(command, "--peer: " + e.getMessage());
    }
  }

  private static void require(
      CommandLine command, String flag, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new ParameterException(
          command,
          "%s must be from %s to %s"
              .formatted(flag, NumberFormatting.of(least), NumberFormatting.of(most)));
    }
  }

  private static Duration seconds(double seconds) {
    return Duration.ofNanos(Math.round(seconds * 1e9));
  }
}
