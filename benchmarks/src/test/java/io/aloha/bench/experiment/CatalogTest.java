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
  void footprintsComeBeforeAnyLoadWhateverIsAskedFirst() {
    assertThat(catalog.points(List.of("large", "memory", "idle")))
        .extracting(Point::id)
        .startsWith("aloha/idle", "aloha-large/memory");
  }
}
