package io.aloha.operator;

import io.aloha.cluster.document.MalformedDocumentException;
import io.aloha.cluster.document.NewerFormatException;
import io.aloha.cluster.membership.Membership;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.AlohaClusterStatus;
import io.aloha.operator.apply.EventWriter;
import io.aloha.operator.desired.ClusterLabels;
import io.aloha.operator.election.LeadershipStarted;
import io.aloha.operator.observe.ClusterObserver;
import io.aloha.operator.observe.KubernetesClients;
import io.aloha.operator.plan.ClusterEvent;
import io.aloha.operator.plan.ClusterStatusBuilder;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

/**
 * Turns each new membership into Events. It watches by itself, because a pass sees only the newest
 * version, and each version has only its own cause.
 */
@Singleton
final class MembershipEvents implements ResourceEventHandler<ConfigMap> {
  private final KubernetesClient client;
  private final EventWriter events;

  MembershipEvents(KubernetesClient client) {
    this.client = KubernetesClients.withOneRetry(client);
    this.events = new EventWriter(client);
  }

  void start(@Observes LeadershipStarted leadership) {
    leadership.watch(ConfigMap.class, ClusterLabels.CLUSTER, this);
  }

  /** At the operator's start, the status tells what it last knew. */
  @Override
  public void onAdd(ConfigMap document) {
    read(document)
        .ifPresent(
            membership ->
                cluster(document)
                    .ifPresent(
                        cluster -> {
                          AlohaClusterStatus known = cluster.getStatus();
                          if (known != null && known.membershipVersion() < membership.version()) {
                            publish(
                                cluster,
                                ClusterEvent.between(
                                    known.membershipVersion(), known.members(), membership));
                          }
                        }));
  }

  @Override
  public void onUpdate(ConfigMap earlier, ConfigMap document) {
    Membership before = read(earlier).orElse(null);
    Membership after = read(document).orElse(null);
    if (before != null && after != null && before.version() < after.version()) {
      List<ClusterEvent> clusterEvents =
          ClusterEvent.between(before.version(), ClusterStatusBuilder.members(before), after);
      if (!clusterEvents.isEmpty()) {
        cluster(document).ifPresent(cluster -> publish(cluster, clusterEvents));
      }
    }
  }

  @Override
  public void onDelete(ConfigMap document, boolean finalStateUnknown) {}

  private void publish(AlohaCluster cluster, List<ClusterEvent> clusterEvents) {
    clusterEvents.forEach(clusterEvent -> events.publish(cluster, clusterEvent));
  }

  private Optional<AlohaCluster> cluster(ConfigMap document) {
    ObjectMeta metadata = document.getMetadata();
    return Optional.ofNullable(metadata.getLabels().get(ClusterLabels.CLUSTER))
        .map(
            name ->
                client
                    .resources(AlohaCluster.class)
                    .inNamespace(metadata.getNamespace())
                    .withName(name)
                    .get())
        .filter(document::hasOwnerReferenceFor);
  }

  private static Optional<Membership> read(ConfigMap document) {
    try {
      return ClusterObserver.membershipIn(document);
    } catch (MalformedDocumentException | NewerFormatException shownInTheStatus) {
      return Optional.empty();
    }
  }
}
