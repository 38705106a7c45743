package io.aloha.chaos.tool.run;

import io.aloha.chaos.report.UsageSample;
import io.aloha.chaos.tool.target.ChaosTarget;
import io.aloha.chaos.workload.HistoryRecorder;
import io.aloha.chaos.workload.RecordedRequest;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Samples the nodes' resources and prints the progress, in the background. */
final class RunMonitor implements AutoCloseable {
  private static final int SAMPLE_SECONDS = 5;
  private static final int PROGRESS_SECONDS = 10;

  private final ChaosTarget target;
  private final HistoryRecorder recorder;
  private final PrintStream out;
  private final Queue<UsageSample> samples = new ConcurrentLinkedQueue<>();
  private final ScheduledExecutorService timer = Executors.newScheduledThreadPool(2);
  private int reported;

  RunMonitor(ChaosTarget target, HistoryRecorder recorder, PrintStream out) {
    this.target = target;
    this.recorder = recorder;
    this.out = out;
  }

  void start() {
    reported = recorder.count();
    var unusedSampling =
        timer.scheduleWithFixedDelay(this::sample, 0, SAMPLE_SECONDS, TimeUnit.SECONDS);
    var unusedProgress =
        timer.scheduleAtFixedRate(
            this::progress, PROGRESS_SECONDS, PROGRESS_SECONDS, TimeUnit.SECONDS);
  }

  /** Prints a line after the run's time. */
  void say(String line) {
    long seconds = TimeUnit.NANOSECONDS.toSeconds(recorder.nowNanos());
    out.printf(Locale.ROOT, "%3d:%02d %s%n", seconds / 60, seconds % 60, line);
  }

  List<UsageSample> samples() {
    return List.copyOf(samples);
  }

  @Override
  public void close() {
    timer.shutdown();
  }

  private void sample() {
    try {
      double seconds = recorder.nowNanos() / 1e9;
      target.sample().forEach(usage -> samples.add(new UsageSample(seconds, usage)));
    } catch (RuntimeException e) {
      say("  could not measure the nodes: " + e.getMessage());
    }
  }

  private void progress() {
    List<RecordedRequest> recent = recorder.operations(reported);
    reported += recent.size();
    say(
        "  %d commits a second and %d errors in the last %d s"
            .formatted(
                recent.stream().filter(RecordedRequest::committed).count() / PROGRESS_SECONDS,
                recent.stream().filter(RecordedRequest::failed).count(),
                PROGRESS_SECONDS));
  }
}
