package io.aloha.operator;

import io.aloha.crds.AlohaCluster;
import io.aloha.crds.AlohaClusterStatus;
import io.aloha.operator.election.LeadershipStarted;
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
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Publishes the times in each cluster's status that alerts go by. */
@Singleton
final class ClusterStatusMetrics implements ResourceEventHandler<AlohaCluster> {
  private final Times backups;
  private final Times expiries;

  ClusterStatusMetrics(MeterRegistry registry) {
    backups =
        new Times(
            registry,
            "aloha.backup.last.success.timestamp",
            "The time of the data in a cluster's newest complete AlohaBackup");
    expiries =
        new Times(
            registry,
            "aloha.certificate.expiry.timestamp",
            "When the first of the certificates that a cluster's nodes use expires");
  }

  void start(@Observes LeadershipStarted leadership) {
    leadership.watch(AlohaCluster.class, this);
  }

  /** A cluster that should have a backup and has none gets the time 0. */
  @Override
  public void onAdd(AlohaCluster cluster) {
    Optional<AlohaClusterStatus> status = Optional.ofNullable(cluster.getStatus());
    backups.set(
        cluster,
        status
            .map(AlohaClusterStatus::lastBackupTime)
            .map(Instant::parse)
            .orElse(cluster.getSpec().backup == null ? null : Instant.EPOCH));
    expiries.set(
        cluster,
        status.map(AlohaClusterStatus::certificateExpiry).map(Instant::parse).orElse(null));
  }

  @Override
  public void onUpdate(AlohaCluster before, AlohaCluster cluster) {
    onAdd(cluster);
  }

  @Override
  public void onDelete(AlohaCluster cluster, boolean finalStateUnknown) {
    backups.set(cluster, null);
    expiries.set(cluster, null);
  }

  /** A gauge with a row for each cluster that has the time. */
  private static final class Times {
    private final MultiGauge gauge;
    private final Map<Tags, Long> seconds = new ConcurrentHashMap<>();

    Times(MeterRegistry registry, String name, String description) {
      gauge =
          MultiGauge.builder(name).baseUnit("seconds").description(description).register(registry);
    }

    /** With a list of namespaces, each has a watch and a thread of its own. */
    synchronized void set(AlohaCluster cluster, @Nullable Instant time) {
      if (time == null) {
        seconds.remove(tags(cluster));
      } else {
        seconds.put(tags(cluster), time.getEpochSecond());
      }
      List<MultiGauge.Row<?>> rows = new ArrayList<>();
      seconds
          .keySet()
          .forEach(tags -> rows.add(MultiGauge.Row.of(tags, () -> seconds.getOrDefault(tags, 0L))));
      gauge.register(rows);
    }
  }

  private static Tags tags(AlohaCluster cluster) {
    return Tags.of(
        "namespace",
        cluster.getMetadata().getNamespace(),
        "cluster",
        cluster.getMetadata().getName());
  }
}
