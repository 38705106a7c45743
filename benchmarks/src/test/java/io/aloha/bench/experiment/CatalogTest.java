package io.aloha.bench.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.bench.load.Pressure;
import io.aloha.bench.report.Machine;
import io.aloha.bench.report.Report;
import io.aloha.bench.report.Result;
import io.aloha.bench.report.Results;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CatalogTest {
  private final Catalog catalog = new Catalog();
  private final Report report =
      catalog.report(
          new Settings(
              Path.of(""),
              1_000_000,
              new Settings.Timing(1, Duration.ZERO, Duration.ZERO, Duration.ZERO),
              new Pressure(0, 0, 0),
              new Settings.Cluster(Path.of(""), Map.of(), List.of(), false)));

  private Results resultsOf(String experiment) {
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
    Results results = Results.none(new Machine("any", 2, 8, "ext4", "17"));
    catalog
        .points(List.of(experiment))
        .forEach(point -> results.succeeded(point.id(), new Result("keys", "", List.of(run))));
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
  void bothSidesOfEveryTargetAreInOneHeat() {
    Map<String, String> heats =
        catalog.points(List.of("targets")).stream()
            .collect(Collectors.toMap(Point::id, Point::heat));
    assertThat(report.targets())
        .filteredOn(target -> target.rival() != null)
        .isNotEmpty()
        .allSatisfy(
            target ->
                assertThat(
                        Stream.of(target.own(), target.rival().figure())
                            .flatMap(figure -> figure.ids().stream())
                            .map(heats::get)
                            .distinct())
                    .hasSize(1));
  }

  @Test
  void newestServerGoesOnWithAllWhoShareItsNextWork() {
    List<Point> left = catalog.points(List.of("multi", "ten-keys"));
    assertThat(Plan.nextHeat(left, List.of()))
        .extracting(Point::id)
        .containsExactly("aloha/put-1000", "redis/put-1000");
    assertThat(Plan.nextHeat(left, List.of(Setup.ALOHA, Setup.POSTGRES)))
        .extracting(Point::heat)
        .hasSize(6)
        .containsOnly("ten-keys");
  }

  @Test
  void idleComesBeforeAnyLoadWhateverIsAskedFirst() {
    assertThat(Plan.nextHeat(catalog.points(List.of("large", "memory", "idle")), List.of()))
        .extracting(Point::id)
        .containsExactly("aloha/idle");
  }
}
