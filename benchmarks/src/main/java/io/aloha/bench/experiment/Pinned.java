package io.aloha.bench.experiment;

import io.aloha.bench.process.Usage;
import io.aloha.bench.report.Result;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A trial during whose runs every thread of the servers and of the generator is on one core. */
record Pinned(Stand stand, Trial inner) implements Trial {
  private static final long SELF = ProcessHandle.current().pid();

  static Work of(Work work) {
    return new Work(
        work.name() + "@1-core",
        work.heat(),
        stand -> new Pinned(stand, work.prepare().apply(stand)));
  }

  @Override
  public void warmUp() {
    inner.warmUp();
  }

  @Override
  public Map<String, Double> run() {
    String cores = Usage.cores(SELF);
    try {
      pin(cores.replaceFirst("\\D.*", ""));
      return inner.run();
    } finally {
      pin(cores);
    }
  }

  @Override
  public Result finish(List<Map<String, Double>> runs) {
    return inner.finish(runs);
  }

  @Override
  public void close() {
    inner.close();
  }

  private void pin(String cores) {
    Stream.concat(Stream.of(SELF), stand.server().processes().values().stream())
        .map(pid -> List.of("taskset", "--all-tasks", "--pid", "--cpu-list", cores, "" + pid))
        .forEach(command -> stand.server().workspace().start("taskset", command).finish());
  }
}
