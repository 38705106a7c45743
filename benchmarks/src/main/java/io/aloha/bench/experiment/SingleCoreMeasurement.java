package io.aloha.bench.experiment;

import io.aloha.bench.process.ProcessUsage;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A measurement during whose runs every thread of the servers and of the generator is on one core.
 */
final class SingleCoreMeasurement {
  private static final long SELF = ProcessHandle.current().pid();

  private SingleCoreMeasurement() {}

  static Measurement of(Measurement measurement) {
    return new Measurement(
        measurement.name() + "@1-core",
        measurement.group(),
        subject -> {
          Trial trial = measurement.prepare().apply(subject);
          return trial.withRun(() -> run(subject, trial));
        });
  }

  private static Map<String, Double> run(ServerUnderTest subject, Trial trial) {
    String cores = ProcessUsage.cores(SELF);
    try {
      pin(subject, cores.replaceFirst("\\D.*", ""));
      return trial.run();
    } finally {
      pin(subject, cores);
    }
  }

  private static void pin(ServerUnderTest subject, String cores) {
    Stream.concat(Stream.of(SELF), subject.server().processes().values().stream())
        .map(pid -> List.of("taskset", "--all-tasks", "--pid", "--cpu-list", cores, "" + pid))
        .forEach(command -> subject.server().workspace().start("taskset", command).finish());
  }
}
