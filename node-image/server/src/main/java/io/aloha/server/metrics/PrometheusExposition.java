package io.aloha.server.metrics;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.commands.transaction.TransactionFailure;
import io.aloha.engine.host.Meters.Replicas;
import io.aloha.engine.host.Meters.Stage;
import io.aloha.engine.host.NodeStatus;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.model.registry.Collector;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot.HistogramDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Names a node's measurements, and has Micrometer write them out. */
final class PrometheusExposition {
  private static final String VERSION =
      Objects.requireNonNullElse(
          PrometheusExposition.class.getPackage().getImplementationVersion(), "");

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Map<String, MultiGauge> gauges = new HashMap<>();
  private final NodeMeters meters;

  PrometheusExposition(NodeMeters meters) {
    this.meters = meters;
    Map<Labels, DurationHistogram> stages = new HashMap<>();
    for (Stage stage : Stage.values()) {
      if (stage.component() == meters.component) {
        stages.put(Labels.of("stage", label(stage)), meters.stage(stage));
      }
    }
    histogram("aloha_stage_seconds", "The time of each stage of a batch or epoch", stages);
    histogram(
        "aloha_loop_delay_seconds",
        "How late the event loop ran its ticks",
        Map.of(Labels.EMPTY, meters.loopDelays));
    if (meters.component == Component.FRONTEND) {
      registerTransactions();
    } else if (meters.component == Component.EPOCH_MANAGER) {
      FunctionCounter.builder("aloha.epochs", meters.stage(Stage.CAP), DurationHistogram::count)
          .description("The epochs that it has committed")
          .register(registry);
    }
  }

  String text() {
    publishStanding();
    publishPartitions();
    meters.levels.forEach(
        (gauge, value) -> {
          GaugeMetric metric = GaugeMetric.of(gauge);
          gauge(metric.name(), metric.help(), value / metric.divisor());
        });
    if (meters.component == Component.FRONTEND) {
      gauge("aloha.clients", "The open connections of clients", meters.clients);
    }
    Map<Tags, Number> expiries = new HashMap<>();
    meters.certificates.forEach(
        (use, expiry) -> expiries.put(Tags.of("certificate", use), expiry.get().getEpochSecond()));
    gauges("aloha.certificate.expiry.timestamp.seconds", "When a certificate expires", expiries);
    return registry.scrape();
  }

  /** Every outcome starts at 0, since a rate misses the first value of a new series. */
  private void registerTransactions() {
    for (boolean writing : List.of(false, true)) {
      registerOutcome(writing, null);
      for (TransactionFailure failure : TransactionFailure.values()) {
        registerOutcome(writing, failure);
      }
    }
    histogram(
        "aloha_transaction_seconds",
        "From a transaction's arrival to its results",
        Map.of(Labels.of("kind", "read"), meters.reads, Labels.of("kind", "write"), meters.writes));
  }

  private void registerOutcome(boolean writing, @Nullable TransactionFailure failure) {
    FunctionCounter.builder("aloha.transactions", meters, all -> all.transactions(writing, failure))
        .description("The transactions that have ended")
        .tag("kind", writing ? "write" : "read")
        .tag("outcome", failure == null ? "ok" : label(failure))
        .register(registry);
  }

  private void publishStanding() {
    NodeStatus status = meters.status;
    Membership membership = status.membership();
    Member member = meters.member.orElse(null);
    Tags identity =
        Tags.of("node", meters.name, "component", meters.component.label(), "version", VERSION)
            .and("role", member == null ? "none" : member.role().label())
            .and(
                "partition",
                member == null || member.partition() == Member.NO_PARTITION
                    ? ""
                    : "" + member.partition());
    gauges("aloha.node.info", "What the node is", Map.of(identity, 1));
    gauge("aloha.ready", "1 while the node is a working member", status.ready() ? 1 : 0);
    gauge(
        "aloha.cluster.complete",
        "1 while the cluster serves and matches its topology",
        status.complete() ? 1 : 0);
    gauge(
        "aloha.membership.version",
        "The newest membership that it has adopted",
        membership == null ? 0 : (double) membership.version());
  }

  private void publishPartitions() {
    byPartition("aloha.replicas.wanted", "The replicas in the topology", Replicas::wanted);
    byPartition("aloha.replicas.in.sync", "The in-sync replicas that answer", Replicas::inSync);
    byPartition("aloha.replicas.learning", "The replicas that catch up", Replicas::learners);
    byPartition(
        "aloha.learner.lag.epochs", "How far the slowest learner is behind", Replicas::lagEpochs);
  }

  private void byPartition(String name, String help, ToLongFunction<Replicas> value) {
    List<Replicas> partitions = meters.partitions;
    Map<Tags, Number> values = new HashMap<>();
    for (int partition = 0; partition < partitions.size(); partition++) {
      values.put(
          Tags.of("partition", "" + partition), value.applyAsLong(partitions.get(partition)));
    }
    gauges(name, help, values);
  }

  private void gauge(String name, String help, double value) {
    gauges(name, help, Map.of(Tags.empty(), value));
  }

  /** Replaces all series of that name, so a former role or partition leaves none behind. */
  private void gauges(String name, String help, Map<Tags, Number> values) {
    gauges
        .computeIfAbsent(name, key -> MultiGauge.builder(name).description(help).register(registry))
        .register(
            values.entrySet().stream()
                .map(series -> MultiGauge.Row.of(series.getKey(), series.getValue()))
                .toList(),
            true);
  }

  private void histogram(String name, String help, Map<Labels, DurationHistogram> series) {
    Collector collector =
        () -> {
          HistogramSnapshot.Builder family = HistogramSnapshot.builder().name(name).help(help);
          series.forEach(
              (labels, durations) ->
                  family.dataPoint(
                      HistogramDataPointSnapshot.builder()
                          .labels(labels)
                          .classicHistogramBuckets(
                              ClassicHistogramBuckets.of(
                                  DurationHistogram.boundsSeconds(), durations.counts()))
                          .sum(durations.sumSeconds())
                          .build()));
          return family.build();
        };
    registry.getPrometheusRegistry().register(collector);
  }

  private static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
