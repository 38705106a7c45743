package io.aloha.bench.experiment;

import io.aloha.bench.process.Usage;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A work during whose runs every thread of the servers and of the generator is on one core. */
final class Pinned {
  private static final long SELF = ProcessHandle.current().pid();

  private Pinned() {}

  static Work of(Work work) {
    return new Work(
        work.name() + "@1-core",
        work.heat(),
        stand -> {
          Trial trial = work.prepare().apply(stand);
          return trial.withRun(() -> run(stand, trial));
        });
  }

  private static Map<String, Double> run(Stand stand, Trial trial) {
    String cores = Usage.cores(SELF);
    try {
      pin(stand, cores.replaceFirst("\\D.*", ""));
      return trial.run();
    } finally {
      pin(stand, cores);
    }
  }

  private static void pin(Stand stand, String cores) {
    Stream.concat(Stream.of(SELF), stand.server().processes().values().stream())
        .map(pid -> List.of("taskset", "--all-tasks", "--pid", "--cpu-list", cores, "" + pid))
        .forEach(command -> stand.server().workspace().start("taskset", command).finish());
  }
}
