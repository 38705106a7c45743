package io.aloha.chaos.tool.run;

import static io.aloha.chaos.tool.target.Fault.Promise.DELAY;
import static io.aloha.chaos.tool.target.Fault.Promise.SHORT_PAUSE;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.report.Result;
import io.aloha.chaos.tool.target.Fault;
import io.aloha.chaos.tool.target.Scene;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** A run can fail, for each of its reasons. */
class VerdictIT {
  private static final Duration PAUSE_LIMIT = Duration.ofMillis(300);

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private MeddledTarget target;

  @BeforeEach
  void openCluster() throws IOException {
    target = new MeddledTarget(folder.resolve("data"));
  }

  @AfterEach
  void closeCluster() {
    target.close();
  }

  @Test
  void staleReadsAreAViolationAndTheReportShowsTheSmallestCycle() throws IOException {
    target.add(new Fault("stale", "Reads of the empty database", DELAY, this::serveStaleReads));

    Result result = run(Plan.DEFAULT_RATE);

    assertThat(result.verdict()).isEqualTo("Violation");
    assertThat(result.violations().get(0))
        .startsWith("CYCLE")
        .contains("rw: ")
        .as("a heading, then two transactions with a reason each")
        .hasLineCount(5);
    assertThat(Files.readString(folder.resolve("report.html")))
        .contains("<h1>Violation</h1>", result.violations().get(0));
    assertThat(folder.resolve("summary.json")).content().contains("\"passed\" : false");
  }

  @Test
  void aFaultFailsTheRunWithoutAnEffectOrWithALongPauseErrorsOrADisturbance() {
    target.add(new Fault("idle", "Nothing", DELAY, scene -> scene.strike("nothing", List.of())));
    target.add(new Fault("rough", "A stall, then a reset", SHORT_PAUSE, this::stallAndHangUp));
    target.add(new Fault("absent", "", DELAY, scene -> {}).unless(Optional.of("no such device")));

    Result result = run(Plan.DEFAULT_RATE);

    assertThat(result.violations()).isEmpty();
    assertThat(result.verdict()).isEqualTo("Failed");
    assertThat(result.failures())
        .satisfiesExactly(
            first -> assertThat(first).isEqualTo("idle did not take effect"),
            second -> assertThat(second).isEqualTo("rough: a member was displaced"),
            third -> assertThat(third).matches("rough: clients .* not struck got \\d+ errors.*"),
            fourth -> assertThat(fourth).matches("rough: clients paused .* limit is 300 ms"));
    assertThat(result.notRun()).containsOnlyKeys("absent");
  }

  @Test
  void aRunInWhichHardlyAnythingCommitsFails() {
    Result result = run(1);

    assertThat(result.verdict()).isEqualTo("Failed");
    assertThat(result.failures())
        .hasSameSizeAs(result.workloads())
        .allMatch(failure -> failure.startsWith("hardly anything committed"));
  }

  /** A list that was never written looks like one from before the first append. */
  private void serveStaleReads(Scene scene) {
    AtomicInteger staleReads = new AtomicInteger();
    scene.strike("reads of lists diverted", List.of());
    target.meddler =
        sent -> {
          if (sent.contains("MULTI") || !sent.contains("chaos:list:")) {
            return sent;
          }
          staleReads.incrementAndGet();
          return sent.replace("chaos:list:", "chaos:none:");
        };
    scene.await("stale reads", () -> staleReads.get() >= 20);
    target.meddler = UnaryOperator.identity();
    scene.tookEffect(staleReads + " reads were diverted");
  }

  private void stallAndHangUp(Scene scene) {
    CompletableFuture<Boolean> over = new CompletableFuture<>();
    AtomicInteger held = new AtomicInteger();
    scene.strike("every command held up, then dropped", List.of());
    target.meddler =
        sent -> {
          held.incrementAndGet();
          over.join();
          throw new IllegalStateException("dropped");
        };
    scene.await("commands to be held up", () -> held.get() >= 8);
    scene.hold(PAUSE_LIMIT.multipliedBy(3));
    target.meddler = UnaryOperator.identity();
    over.complete(true);
    scene.tookEffect(held + " commands were dropped");
    scene.disturbed("a member was displaced");
  }

  private Result run(int rate) {
    List<String> all = target.faults().stream().map(Fault::name).toList();
    Plan plan = new Plan(1, all, Duration.ZERO, rate, PAUSE_LIMIT, folder, "a test");
    return Run.execute(target, plan, System.out);
  }
}
