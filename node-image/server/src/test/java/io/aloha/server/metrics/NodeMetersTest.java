package io.aloha.server.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.Component;
import io.aloha.commands.transaction.TransactionFailure;
import io.aloha.engine.host.Meters.Gauge;
import io.aloha.engine.host.Meters.Replicas;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class NodeMetersTest {
  @Test
  void firstScrapeHasAllThatCameBeforeIt() {
    NodeMeters meters = new NodeMeters("fe", Component.FRONTEND);
    meters.ended(40, true, null, meters.now() - Duration.ofSeconds(31).toNanos());
    meters.ended(2, true, TransactionFailure.UNKNOWN, meters.now());
    assertThat(meters.scrape().lines())
        .contains(
            "aloha_transactions_total{kind=\"write\",outcome=\"ok\"} 40.0",
            "aloha_transactions_total{kind=\"write\",outcome=\"unknown\"} 2.0",
            "aloha_transactions_total{kind=\"read\",outcome=\"unknown\"} 0.0",
            "aloha_transaction_seconds_bucket{kind=\"write\",le=\"30.0\"} 0",
            "aloha_transaction_seconds_bucket{kind=\"write\",le=\"120.0\"} 40",
            "aloha_transaction_seconds_count{kind=\"write\"} 40");
  }

  @Test
  void removedPartitionLeavesNoSeries() {
    NodeMeters meters = new NodeMeters("em", Component.EPOCH_MANAGER);
    meters.partitions(List.of(new Replicas(2, 2, 0, 0), new Replicas(2, 1, 1, 7)));
    assertThat(meters.scrape()).contains("aloha_learner_lag_epochs{partition=\"1\"} 7.0");
    meters.partitions(List.of(new Replicas(2, 1, 0, 0)));
    assertThat(meters.scrape())
        .contains("aloha_replicas_in_sync{partition=\"0\"} 1.0")
        .doesNotContain("partition=\"1\"");
  }

  @Test
  void millisecondsArePublishedAsSeconds() {
    NodeMeters meters = new NodeMeters("be", Component.BACKEND);
    meters.level(Gauge.CHECKPOINT_AGE_MILLIS, 1_500);
    assertThat(meters.scrape().lines()).contains("aloha_checkpoint_age_seconds 1.5");
  }
}
