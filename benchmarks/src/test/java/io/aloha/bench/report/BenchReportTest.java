package io.aloha.bench.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchReportTest {
  private static final MachineDescription MACHINE =
      new MachineDescription("any", 2, 8, "ext4", "17");
  private static final BenchReport PLAIN = new BenchReport(List.of(), List.of(), List.of(), null);

  private final BenchResults results = BenchResults.none(MACHINE);

  private void measured(String id, double... rates) {
    var runs =
        DoubleStream.of(rates).mapToObj(rate -> Map.of(PointResult.THROUGHPUT, rate)).toList();
    results.succeeded(id, new PointResult("keys", "1 × 1", runs));
  }

  private List<String> row(boolean atLeast, double bound, String... rivals) {
    PerformanceTarget.Rival rival =
        new PerformanceTarget.Rival(
            "Peer", new MedianLookup(List.of(rivals), PointResult.THROUGHPUT, "/s"));
    return new PerformanceTarget(
            "Work",
            MedianLookup.of("own", PointResult.THROUGHPUT, "/s"),
            rival,
            true,
            atLeast,
            bound)
        .row(results)
        .orElseThrow();
  }

  @Test
  void medianIsHeldAgainstTheRivalsBestWay() {
    measured("own", 9_000, 3_000, 1);
    measured("slow", 1_000);
    measured("fast", 1_000, 3_000);
    assertThat(row(true, 2, "slow", "fast"))
        .containsExactly("Work", "3,000/s", "Peer: 2,000/s", "1.5×", "≥ 2×", "**missed**");
    assertThat(row(true, 2, "slow")).endsWith("met");
    assertThat(row(false, 2, "slow")).endsWith("≤ 2×", "**missed**");
    assertThat(row(true, 2, "slow", "unmeasured")).endsWith("not compared");
  }

  @Test
  void workingTreeIsDividedByThePeerCommitWhereBothWereMeasured() {
    measured("aloha/put", 9_000, 3_000, 1_000);
    measured("aloha@0123456/put", 1_000, 3_000);
    measured("aloha/get", 5);
    measured("aloha@fedcba9/get", 5);
    BenchReport report =
        new BenchReport(List.of(), List.of(), List.of(), new CommitComparison("0123456"));

    assertThat(report.peerTable(results).lines())
        .filteredOn(line -> line.contains("`"))
        .containsExactly(
            "| `aloha/put` | throughput | 3,000 (1k to 9k) | 2,000 (1k to 3k) | 1.5× |");
  }

  @Test
  void failureReplacesAnEarlierResultAndStaysText() {
    measured("own", 5);
    results.failed("own", "a | b\n<i>");
    assertThat(results.points()).isEmpty();
    assertThat(PLAIN.markdown(results)).contains("| `own` | a \\| b &lt;i> |");
  }

  @Test
  void resultsAreReadBackOnlyOnTheirMachine(@TempDir Path folder) throws IOException {
    measured("own", 5, 6);
    PLAIN.write(results, folder);
    assertThat(BenchResults.read(folder, MACHINE)).isEqualTo(results);
    assertThatThrownBy(
            () -> BenchResults.read(folder, new MachineDescription("any", 4, 8, "ext4", "17")))
        .hasMessageContaining("another machine");
    Files.writeString(folder.resolve(BenchResults.FILE), "{");
    assertThatThrownBy(() -> BenchResults.read(folder, MACHINE))
        .hasMessageContaining("not a file of results");
  }

  @Test
  void figuresHaveThreeDigits() {
    assertThat(DoubleStream.of(0, 0.0001, 0.12345, 99.96, 1_234_567).mapToObj(NumberFormatting::of))
        .containsExactly("0", "0.0001", "0.123", "100", "1,230,000");
  }

  @Test
  void scalesCoverTheirValuesWithRoundTicks() {
    assertThat(ChartAxis.covering(3, 47, false).ticks())
        .containsExactly(0.0, 10.0, 20.0, 30.0, 40.0, 50.0);
    ChartAxis logarithmic = ChartAxis.covering(30, 470, true);
    assertThat(logarithmic.ticks()).containsExactly(10.0, 100.0, 1_000.0);
    assertThat(logarithmic.share(100)).isEqualTo(0.5);
  }
}
