package io.aloha.bench.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.bench.load.LoadIntensity;
import io.aloha.bench.report.BenchReport;
import io.aloha.bench.report.BenchResults;
import io.aloha.bench.report.MachineDescription;
import io.aloha.bench.report.PointResult;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExperimentCatalogTest {
  private final ExperimentCatalog catalog = new ExperimentCatalog();
  private final BenchReport report =
      catalog.report(
          new BenchSettings(
              Path.of(""),
              1_000_000,
              new BenchSettings.Timing(1, Duration.ZERO, Duration.ZERO, Duration.ZERO),
              new LoadIntensity(0, 0, 0),
              new BenchSettings.Cluster(Path.of(""), Map.of(), List.of(), false, null)));

  private BenchResults resultsOf(String experiment) {
    Map<String, Double> run =
        Stream.of(
                "throughput",
                "throughputPerCore",
                "p50",
                "p99",
                "bytesPerKey",
                "during",
                "between",
                "busiestPercent",
                "writtenBytes")
            .collect(Collectors.toMap(name -> name, name -> 7.0));
    BenchResults results = BenchResults.none(new MachineDescription("any", 2, 8, "ext4", "17"));
    catalog
        .points(List.of(experiment))
        .forEach(point -> results.succeeded(point.id(), new PointResult("keys", "", List.of(run))));
    return results;
  }

  @Test
  void targetsExperimentJudgesEveryTarget() {
    assertThat(report.targetTable(resultsOf("targets")).lines())
        .filteredOn(line -> line.endsWith("| met |") || line.endsWith("| **missed** |"))
        .hasSameSizeAs(report.targets());
  }

  @Test
  void chartsExperimentDrawsEveryChartAndTargetsNone(@TempDir Path folder) throws Exception {
    report.write(resultsOf("charts"), folder);
    for (String name : List.of("size", "contention", "epoch", "durability")) {
      var svg =
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(folder.resolve(name + ".svg").toFile());
      assertThat(svg.getElementsByTagName("polyline").getLength()).isGreaterThanOrEqualTo(2);
    }
    report.write(resultsOf("targets"), folder);
    assertThat(folder).isDirectoryNotContaining("glob:**.svg");
  }

  @Test
  void bothSidesOfEveryTargetAreInOneGroup() {
    Map<String, String> groups =
        catalog.points(List.of("targets")).stream()
            .collect(Collectors.toMap(MeasurementPoint::id, MeasurementPoint::group));
    assertThat(report.targets())
        .filteredOn(target -> target.rival() != null)
        .isNotEmpty()
        .allSatisfy(
            target ->
                assertThat(
                        Stream.of(target.own(), target.rival().figure())
                            .flatMap(figure -> figure.ids().stream())
                            .map(groups::get)
                            .distinct())
                    .hasSize(1));
  }

  @Test
  void newestServerGoesOnWithAllWhoShareItsNextWork() {
    List<MeasurementPoint> left = catalog.points(List.of("multi", "ten-keys"));
    assertThat(MeasurementPlan.nextGroup(left, List.of()))
        .extracting(MeasurementPoint::id)
        .containsExactly("aloha/put-1000", "redis/put-1000");
    assertThat(MeasurementPlan.nextGroup(left, List.of(ServerSetup.ALOHA, ServerSetup.POSTGRES)))
        .extracting(MeasurementPoint::group)
        .hasSize(6)
        .containsOnly("ten-keys");
  }

  @Test
  void idleComesBeforeAnyLoadWhateverIsAskedFirst() {
    assertThat(
            MeasurementPlan.nextGroup(
                catalog.points(List.of("large", "memory", "idle")), List.of()))
        .extracting(MeasurementPoint::id)
        .containsExactly("aloha/idle");
  }
}
