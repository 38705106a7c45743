package io.aloha.chaos.tool.run;

import io.aloha.chaos.report.FaultEpisode;
import io.aloha.chaos.tool.target.ChaosFault;
import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.chaos.workload.HistoryRecorder;
import io.aloha.chaos.workload.RecordedRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;

/** One fault under way: it serves the script, and measures what the clients saw meanwhile. */
final class ActiveFault implements FaultContext {
  private static final Duration PATIENCE = Duration.ofMinutes(3);
  private static final Duration POLL = Duration.ofMillis(20);

  private final ChaosFault fault;
  private final RandomGenerator random;
  private final HistoryRecorder recorder;
  private final RunFindings findings;
  private final List<String> frontEnds;
  private final List<String> spared;
  private final List<String> deeds = new ArrayList<>();
  private final List<String> evidence = new ArrayList<>();
  private final int firstOperation;
  private long startNanos;

  ActiveFault(
      ChaosFault fault,
      RandomGenerator random,
      HistoryRecorder recorder,
      RunFindings findings,
      List<String> frontEnds) {
    this.fault = fault;
    this.random = random;
    this.recorder = recorder;
    this.findings = findings;
    this.frontEnds = frontEnds;
    spared = new ArrayList<>(frontEnds);
    firstOperation = recorder.count();
    startNanos = recorder.nowNanos();
  }

  @Override
  public RandomGenerator random() {
    return random;
  }

  @Override
  public void strike(String what, Collection<String> struck) {
    if (deeds.isEmpty()) {
      startNanos = recorder.nowNanos();
    }
    deeds.add(what);
    spared.removeAll(struck);
  }

  @Override
  public void tookEffect(String proof) {
    evidence.add(proof);
  }

  @Override
  public void violated(String what) {
    recorder.violated(fault.name() + ": " + what);
  }

  @Override
  public void disturbed(String what) {
    findings.failOnTiming(fault.name() + ": " + what);
  }

  @Override
  public void await(String what, BooleanSupplier condition) {
    long deadline = recorder.nowNanos() + PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      if (recorder.nowNanos() > deadline) {
        throw new IllegalStateException(
            "waited %d s in vain for: %s".formatted(PATIENCE.toSeconds(), what));
      }
      hold(POLL);
    }
  }

  @Override
  public void awaitCommits() {
    awaitCommitsOn(spared);
  }

  @Override
  public void hold(Duration time) {
    try {
      TimeUnit.NANOSECONDS.sleep(time.toNanos());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }

  void awaitCommitsOn(List<String> names) {
    long now = recorder.nowNanos();
    for (String name : names) {
      await("a write to commit through " + name, () -> recorder.committedSince(name, now));
    }
  }

  /** Measures from the strike until now. */
  FaultEpisode measure() {
    long endNanos = recorder.nowNanos();
    List<RecordedRequest> seen = operations();
    List<List<String>> groups =
        spared.isEmpty() ? List.of(frontEnds) : spared.stream().map(List::of).toList();
    long pauseNanos =
        groups.stream().mapToLong(group -> longestGap(seen, group, endNanos)).max().orElse(0);
    return new FaultEpisode(
        fault.name(),
        String.join("; ", deeds),
        String.join("; ", evidence),
        startNanos / 1e9,
        endNanos / 1e9,
        TimeUnit.NANOSECONDS.toMillis(pauseNanos),
        errors().size());
  }

  /** Holds an episode that ran to its end against its fault's promise. */
  void judge(FaultEpisode episode, Duration pauseLimit) {
    if (deeds.isEmpty() || evidence.isEmpty()) {
      findings.fail(fault.name() + " did not take effect");
    }
    if (fault.promise() != ChaosFault.Promise.OUTAGE && episode.errors() > 0) {
      RecordedRequest first = errors().get(0);
      disturbed(
          "clients of front ends that were not struck got %d errors, the first through %s: %s"
              .formatted(episode.errors(), first.frontEnd(), first.error()));
    }
    if (fault.promise() == ChaosFault.Promise.SHORT_PAUSE
        && !pauseLimit.isZero()
        && episode.pauseMillis() >= pauseLimit.toMillis()) {
      disturbed(
          "clients paused for %d ms, and the limit is %d ms"
              .formatted(episode.pauseMillis(), pauseLimit.toMillis()));
    }
  }

  private List<RecordedRequest> operations() {
    return recorder.operations(firstOperation).stream()
        .filter(operation -> operation.endedNanos() >= startNanos)
        .toList();
  }

  private List<RecordedRequest> errors() {
    return operations().stream()
        .filter(operation -> operation.failed() && spared.contains(operation.frontEnd()))
        .toList();
  }

  private long longestGap(List<RecordedRequest> seen, List<String> group, long endNanos) {
    long[] commits =
        seen.stream()
            .filter(
                operation ->
                    operation.committed()
                        && operation.write()
                        && group.contains(operation.frontEnd()))
            .mapToLong(RecordedRequest::endedNanos)
            .sorted()
            .toArray();
    long longest = 0;
    long previous = startNanos;
    for (long commit : commits) {
      longest = Math.max(longest, commit - previous);
      previous = commit;
    }
    return Math.max(longest, endNanos - previous);
  }
}
