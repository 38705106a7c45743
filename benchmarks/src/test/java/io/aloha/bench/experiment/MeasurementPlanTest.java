package io.aloha.bench.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.bench.load.LoadIntensity;
import io.aloha.tools.release.CommitBuilder;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class MeasurementPlanTest {
  private static final PeerCommit PEER =
      new PeerCommit(new CommitBuilder(Path.of(""), step -> {}), "0123456789abcdef");

  private static MeasurementPlan plan(String experiment, String... done) {
    BenchSettings settings =
        new BenchSettings(
            Path.of(""),
            1_000_000,
            new BenchSettings.Timing(1, Duration.ZERO, Duration.ZERO, Duration.ZERO),
            new LoadIntensity(0, 0, 0),
            new BenchSettings.Cluster(Path.of(""), Map.of(), List.of(), false, PEER));
    return new MeasurementPlan(
        new ExperimentCatalog(),
        List.of(experiment),
        (product, id) -> true,
        Set.of(done)::contains,
        settings,
        new PrintWriter(new StringWriter()));
  }

  @Test
  void onlyAlohasPointsAlternateWithATwinOnThePeerCommit() {
    List<MeasurementPoint> group = MeasurementPlan.nextGroup(plan("multi").points(), List.of());

    assertThat(group)
        .extracting(MeasurementPoint::id)
        .containsExactly("aloha/put-1000", "aloha@0123456/put-1000", "redis/put-1000");
    assertThat(group).extracting(point -> point.setup().commit()).containsExactly(null, PEER, null);
  }

  @Test
  void pointThatEditsItsClusterAlternatesOnlyWithItsTwin() {
    List<MeasurementPoint> group =
        MeasurementPlan.nextGroup(plan("durability").points(), List.of());

    assertThat(group)
        .extracting(MeasurementPoint::id)
        .containsExactly("aloha-disk/put-1000@3r", "aloha-disk@0123456/put-1000@3r");
    assertThat(group.get(1).edits()).isEqualTo(Map.of(ServerSetup.REPLICAS, "3"));
    assertThat(group.get(1).setup().spec()).isEqualTo(group.get(0).setup().spec());
  }

  @Test
  void resumingMeasuresAPointAgainIfItsTwinIsMissing() {
    MeasurementPlan plan =
        plan(
            "multi",
            "aloha/put-1000",
            "aloha@0123456/put-1000",
            "aloha/get-1000",
            "redis/put-1000");

    assertThat(plan.ids())
        .containsExactly("aloha/get-1000", "aloha@0123456/get-1000", "redis/get-1000");
  }
}
