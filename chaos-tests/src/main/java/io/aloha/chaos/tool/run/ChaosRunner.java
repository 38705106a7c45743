package io.aloha.chaos.tool.run;

import io.aloha.chaos.history.Anomaly;
import io.aloha.chaos.history.CheckResult;
import io.aloha.chaos.history.HistoryChecker;
import io.aloha.chaos.history.ObservedTransaction;
import io.aloha.chaos.report.ChaosResult;
import io.aloha.chaos.report.FaultEpisode;
import io.aloha.chaos.report.HtmlReport;
import io.aloha.chaos.report.RequestCounts;
import io.aloha.chaos.report.ResourceTrend;
import io.aloha.chaos.tool.target.ChaosFault;
import io.aloha.chaos.tool.target.ChaosTarget;
import io.aloha.chaos.workload.HistoryRecorder;
import io.aloha.chaos.workload.RecordedRequest;
import io.aloha.chaos.workload.WorkloadClients;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** Attacks a cluster under load, judges what its clients saw, and writes the report. */
public final class ChaosRunner {
  /** Before each fault, so that it meets a cluster at work. */
  private static final Duration CALM = Duration.ofSeconds(2);

  private static final int SHOWN = 10;

  private final ChaosTarget target;
  private final ChaosPlan plan;
  private final HistoryRecorder recorder;
  private final WorkloadClients clients;
  private final RunMonitor monitor;
  private final RunFindings findings;
  private final SplittableRandom random;
  private final List<FaultEpisode> episodes = new ArrayList<>();
  private final Map<String, String> notRun = new TreeMap<>();

  private ChaosRunner(
      ChaosTarget target, ChaosPlan plan, HistoryRecorder recorder, PrintStream out) {
    this.target = target;
    this.plan = plan;
    this.recorder = recorder;
    clients = new WorkloadClients(target::frontEnds, recorder);
    monitor = new RunMonitor(target, recorder, out);
    findings = new RunFindings(plan.judgesTiming(), out);
    random = new SplittableRandom(plan.seed());
  }

  /**
   * Starts the target, runs the plan and closes the target. An interrupt ends the run early, still
   * with a report. A cluster that does not start is an exception.
   */
  public static ChaosResult execute(ChaosTarget target, ChaosPlan plan, PrintStream out) {
    try (target) {
      List<ChaosFault> faults = plan.faults().stream().map(name -> find(target, name)).toList();
      Path logs = Files.createDirectories(plan.out().resolve("logs"));
      try {
        out.println("Starting " + target.description());
        target.start();
        target.awaitWhole();
        try (HistoryRecorder recorder =
            new HistoryRecorder(plan.out().resolve("history.jsonl.gz"))) {
          return new ChaosRunner(target, plan, recorder, out).run(faults);
        }
      } finally {
        collectLogs(target, logs, out);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ChaosFault find(ChaosTarget target, String name) {
    return target.faults().stream()
        .filter(fault -> fault.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("there is no fault named " + name));
  }

  private static void collectLogs(ChaosTarget target, Path folder, PrintStream out) {
    Thread.interrupted();
    try {
      target.collectLogs(folder);
    } catch (IOException | RuntimeException e) {
      out.println("Could not collect the logs: " + e);
    }
  }

  private ChaosResult run(List<ChaosFault> faults) throws IOException {
    faults.forEach(fault -> fault.obstacle().ifPresent(reason -> notRun.put(fault.name(), reason)));
    List<ChaosFault> possible =
        faults.stream().filter(fault -> fault.obstacle().isEmpty()).toList();
    if (possible.isEmpty() && !faults.isEmpty()) {
      findings.fail("none of the chosen faults can run here: " + notRun);
    }
    try (monitor;
        clients) {
      clients.start(random.nextLong(), plan.rate());
      monitor.start();
      attack(possible);
      monitor.say("reading everything back");
      clients.verify();
    } catch (IOException | InterruptedException | RuntimeException e) {
      boolean interrupted = Thread.interrupted() || e instanceof InterruptedException;
      findings.fail(
          "the run ended before its final reads: " + (interrupted ? "interrupted" : e.toString()));
    }
    for (ChaosFault fault : possible) {
      if (episodes.stream().noneMatch(episode -> episode.fault().equals(fault.name()))) {
        notRun.put(fault.name(), "the run ended before its turn");
      }
    }
    return conclude(recorder.nowNanos() / 1e9);
  }

  private void attack(List<ChaosFault> faults) throws IOException, InterruptedException {
    FaultSchedule<ChaosFault> schedule = new FaultSchedule<>(faults, random.nextLong());
    boolean once = plan.duration().isZero();
    long endNanos = recorder.nowNanos() + plan.duration().toNanos();
    TimeUnit.NANOSECONDS.sleep(CALM.toNanos());
    while (recorder.violations().isEmpty()
        && (once ? episodes.size() < faults.size() : recorder.nowNanos() < endNanos)) {
      if (!faults.isEmpty()) {
        inflict(once ? faults.get(episodes.size()) : schedule.next());
      }
      TimeUnit.NANOSECONDS.sleep(CALM.toNanos());
    }
    target.awaitWhole();
  }

  private void inflict(ChaosFault fault) throws IOException {
    target.awaitWhole();
    ActiveFault active =
        new ActiveFault(fault, random.split(), recorder, findings, clients.frontEnds());
    active.awaitCommits();
    monitor.say("%d. %s".formatted(episodes.size() + 1, fault.name()));
    try {
      fault.script().inflict(active);
      target.awaitWhole();
      active.awaitCommitsOn(clients.frontEnds());
    } finally {
      episodes.add(active.measure());
    }
    FaultEpisode episode = episodes.get(episodes.size() - 1);
    monitor.say("  %s: paused %d ms".formatted(episode.what(), episode.pauseMillis()));
    active.judge(episode, plan.pauseLimit());
  }

  private ChaosResult conclude(double seconds) throws IOException {
    // An append whose client has not yet recorded it would look like garbage.
    List<ObservedTransaction> history = clientsHaveEnded() ? recorder.attempts() : List.of();
    monitor.say("checking " + history.size() + " list transactions");
    List<String> violations = new ArrayList<>(describe(HistoryChecker.check(history)));
    violations.addAll(first(recorder.violations()));
    List<RecordedRequest> operations = recorder.operations(0);
    List<RequestCounts> requestCounts =
        clients.workloads().stream().map(name -> RequestCounts.of(name, operations)).toList();
    requestCounts.forEach(counts -> findings.judge(counts, seconds));
    List<ResourceTrend> levels = ResourceTrend.of(monitor.samples(), seconds);
    levels.forEach(findings::judge);
    ChaosResult result =
        new ChaosResult(
            target.description(),
            plan.command(),
            seconds,
            violations,
            findings.failures,
            findings.remarks,
            history.size(),
            requestCounts,
            episodes,
            notRun,
            levels);
    result.writeJson(plan.out().resolve("summary.json"));
    Files.writeString(
        plan.out().resolve("report.html"), HtmlReport.of(result, operations, monitor.samples()));
    return result;
  }

  private boolean clientsHaveEnded() {
    try {
      if (clients.abort()) {
        return true;
      }
      findings.fail("the history was not checked, because some clients did not stop");
    } catch (InterruptedException e) {
      findings.fail("the history was not checked: interrupted");
    }
    return false;
  }

  /** The smallest cycle comes first. */
  private static List<String> describe(CheckResult result) {
    if (result.anomalies().isEmpty() && !result.strictlySerializable()) {
      return List.of(result.toString());
    }
    return first(
        result.anomalies().stream()
            .sorted(Comparator.comparing(anomaly -> anomaly.kind() != Anomaly.Kind.CYCLE))
            .toList());
  }

  private static List<String> first(List<?> findings) {
    List<String> shown = new ArrayList<>();
    for (Object finding : findings.subList(0, Math.min(SHOWN, findings.size()))) {
      shown.add(finding.toString());
    }
    if (findings.size() > SHOWN) {
      shown.add("and " + (findings.size() - SHOWN) + " more");
    }
    return shown;
  }
}
