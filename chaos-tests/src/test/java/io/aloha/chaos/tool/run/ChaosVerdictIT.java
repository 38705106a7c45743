package io.aloha.chaos.tool.run;

import static io.aloha.chaos.tool.target.ChaosFault.Promise.DELAY;
import static io.aloha.chaos.tool.target.ChaosFault.Promise.SHORT_PAUSE;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.report.ChaosResult;
import io.aloha.chaos.tool.target.ChaosFault;
import io.aloha.chaos.tool.target.FaultContext;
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
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** A run can fail, for each of its reasons. */
@Tag("long")
@Isolated
class ChaosVerdictIT {
  private static final Duration PAUSE_LIMIT = Duration.ofMillis(300);

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private MisbehavingTarget target;

  @BeforeEach
  void openCluster() throws IOException {
    target = new MisbehavingTarget(folder.resolve("data"));
  }

  @AfterEach
  void closeCluster() {
    target.close();
  }

  @Test
  void staleReadsAreAViolationAndTheReportShowsTheSmallestCycle() throws IOException {
    target.add(
        new ChaosFault("stale", "Reads of the empty database", DELAY, this::serveStaleReads));

    ChaosResult result = run(ChaosPlan.DEFAULT_RATE);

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
    target.add(
        new ChaosFault("idle", "Nothing", DELAY, context -> context.strike("nothing", List.of())));
    target.add(new ChaosFault("rough", "A stall, then a reset", SHORT_PAUSE, this::stallAndHangUp));
    target.add(
        new ChaosFault("absent", "", DELAY, context -> {}).unless(Optional.of("no such device")));

    ChaosResult result = run(ChaosPlan.DEFAULT_RATE);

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
    ChaosResult result = run(1);

    assertThat(result.verdict()).isEqualTo("Failed");
    assertThat(result.failures())
        .hasSameSizeAs(result.workloads())
        .allMatch(failure -> failure.startsWith("hardly anything committed"));
  }

  /** A list that was never written looks like one from before the first append. */
  private void serveStaleReads(FaultContext context) {
    AtomicInteger staleReads = new AtomicInteger();
    context.strike("reads of lists diverted", List.of());
    target.commandRewriter =
        sent -> {
          if (sent.contains("MULTI") || !sent.contains("chaos:list:")) {
            return sent;
          }
          staleReads.incrementAndGet();
          return sent.replace("chaos:list:", "chaos:none:");
        };
    context.await("stale reads", () -> staleReads.get() >= 20);
    target.commandRewriter = UnaryOperator.identity();
    context.tookEffect(staleReads + " reads were diverted");
  }

  private void stallAndHangUp(FaultContext context) {
    CompletableFuture<Boolean> over = new CompletableFuture<>();
    AtomicInteger held = new AtomicInteger();
    context.strike("every command held up, then dropped", List.of());
    target.commandRewriter =
        sent -> {
          held.incrementAndGet();
          over.join();
          throw new IllegalStateException("dropped");
        };
    context.await("commands to be held up", () -> held.get() >= 8);
    context.hold(PAUSE_LIMIT.multipliedBy(3));
    target.commandRewriter = UnaryOperator.identity();
    over.complete(true);
    context.tookEffect(held + " commands were dropped");
    context.disturbed("a member was displaced");
  }

  private ChaosResult run(int rate) {
    List<String> all = target.faults().stream().map(ChaosFault::name).toList();
    ChaosPlan plan = new ChaosPlan(1, all, Duration.ZERO, rate, PAUSE_LIMIT, folder, "a test");
    return ChaosRunner.execute(target, plan, System.out);
  }
}
