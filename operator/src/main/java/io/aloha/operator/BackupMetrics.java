package io.aloha.operator;

import io.aloha.crds.AlohaCluster;
import io.aloha.operator.election.Term;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Publishes the time of each cluster's last complete backup, 0 if it should have one and has none.
 */
@Singleton
final class BackupMetrics implements ResourceEventHandler<AlohaCluster> {
  private final MultiGauge gauge;

  /** Seconds by namespace and name. */
  private final Map<Tags, Long> successes = new ConcurrentHashMap<>();

  BackupMetrics(MeterRegistry registry) {
    this.gauge =
        MultiGauge.builder("aloha.backup.last.success.timestamp")
            .baseUnit("seconds")
            .description("The time of the data in a cluster's newest complete AlohaBackup")
            .register(registry);
  }

  void start(@Observes Term term) {
    term.watch(AlohaCluster.class, this);
  }

  @Override
  public void onAdd(AlohaCluster cluster) {
    String time = cluster.getStatus() == null ? null : cluster.getStatus().lastBackupTime();
    if (time == null && cluster.getSpec().backup == null) {
      successes.remove(tags(cluster));
    } else {
      successes.put(tags(cluster), time == null ? 0 : Instant.parse(time).getEpochSecond());
    }
    publish();
  }

  @Override
  public void onUpdate(AlohaCluster before, AlohaCluster cluster) {
    onAdd(cluster);
  }

  @Override
  public void onDelete(AlohaCluster cluster, boolean finalStateUnknown) {
    successes.remove(tags(cluster));
    publish();
  }

  private synchronized void publish() {
    List<MultiGauge.Row<?>> rows = new ArrayList<>();
    successes
        .keySet()
        .forEach(tags -> rows.add(MultiGauge.Row.of(tags, () -> successes.getOrDefault(tags, 0L))));
    gauge.register(rows);
  }

  private static Tags tags(AlohaCluster cluster) {
    return Tags.of(
        "namespace",
        cluster.getMetadata().getNamespace(),
        "cluster",
        cluster.getMetadata().getName());
  }
}
