package io.aloha.chaos.tool.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.report.RequestCounts;
import io.aloha.chaos.report.ResourceTrend;
import io.aloha.chaos.report.UsageSample;
import io.aloha.chaos.tool.target.NodeUsage;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunFindingsTest {
  private static final int HALF_AN_HOUR = 1800;
  private static final long MEBIBYTE = 1 << 20;

  private final RunFindings findings =
      new RunFindings(false, new PrintStream(OutputStream.nullOutputStream()));

  @ParameterizedTest
  @CsvSource({
    "memory, 5, 0, 0, 0",
    "threads, 0, 1, 0, 0",
    "file descriptors, 0, 0, 2, 0",
    "disk, 0, 0, 0, 2"
  })
  void steadyGrowthOnOneNodeFailsTheRun(
      String resource, long memory, long threads, long descriptors, long disk) {
    judge(
        HALF_AN_HOUR,
        second -> {
          long minute = second / 60;
          return usage(
              100 + memory * minute,
              20 + threads * minute,
              50 + descriptors * minute,
              10 + disk * minute);
        });

    assertThat(findings.failures)
        .singleElement()
        .asString()
        .startsWith("not level: " + resource)
        .contains(" of watched rose");
  }

  @Test
  void sawTeethAndALateSpikeAreLevel() {
    List<ResourceTrend> levels =
        judge(
            HALF_AN_HOUR,
            second -> usage(100 + second % 200, second > 1750 ? 90 : 20, 50, 10 + second % 30));

    assertThat(levels).hasSize(4);
    assertThat(findings.failures).isEmpty();
  }

  @Test
  void aNodeThatStartsJustBeforeHalfTimeIsNotHeldToItsFirstSeconds() {
    List<UsageSample> samples = new ArrayList<>();
    for (int second = HALF_AN_HOUR / 2 - 5; second < HALF_AN_HOUR; second += 5) {
      samples.add(
          new UsageSample(second, usage(second <= HALF_AN_HOUR / 2 ? 10 : 100, 20, 50, 10)));
    }

    assertThat(ResourceTrend.of(samples, HALF_AN_HOUR)).isEmpty();
  }

  @Test
  void aShortRunSaysNothingAboutLevels() {
    assertThat(judge(300, second -> usage(100 + second, 20, 50, 10))).isEmpty();
  }

  @Test
  void aLongerRunMustCommitMore() {
    RequestCounts counts = new RequestCounts("lists", 100, 5_000, 5_000, 5_000);

    findings.judge(counts, 60);
    assertThat(findings.failures).isEmpty();
    findings.judge(counts, HALF_AN_HOUR);
    assertThat(findings.failures).singleElement().asString().startsWith("hardly anything");
  }

  @Test
  void timingIsOnlyARemarkWithoutAPauseLimit() {
    findings.failOnTiming("slow");

    assertThat(findings.failures).isEmpty();
    assertThat(findings.remarks).containsExactly("slow");
  }

  private List<ResourceTrend> judge(int seconds, LongFunction<NodeUsage> watched) {
    List<UsageSample> samples = new ArrayList<>();
    for (int second = 0; second < seconds; second += 5) {
      samples.add(
          new UsageSample(second, new NodeUsage("large", 900 * MEBIBYTE, 99, 999, 900 * MEBIBYTE)));
      samples.add(new UsageSample(second, watched.apply(second)));
    }
    List<ResourceTrend> levels = ResourceTrend.of(samples, seconds);
    levels.forEach(findings::judge);
    return levels;
  }

  private static NodeUsage usage(
      long memoryMebibytes, long threads, long files, long diskMebibytes) {
    return new NodeUsage(
        "watched", memoryMebibytes * MEBIBYTE, threads, files, diskMebibytes * MEBIBYTE);
  }
}
