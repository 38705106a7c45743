package io.aloha.operator;

import io.aloha.crds.AlohaCluster;
import io.aloha.crds.AlohaClusterStatus;
import io.aloha.crds.document.MalformedDocumentException;
import io.aloha.crds.document.NewerFormatException;
import io.aloha.engine.membership.Membership;
import io.aloha.operator.apply.Events;
import io.aloha.operator.desired.Labels;
import io.aloha.operator.election.Term;
import io.aloha.operator.observe.Clients;
import io.aloha.operator.observe.Observer;
import io.aloha.operator.plan.Notice;
import io.aloha.operator.plan.Statuses;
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
  private final Events events;

  MembershipEvents(KubernetesClient client) {
    this.client = Clients.brisk(client);
    this.events = new Events(client);
  }

  void start(@Observes Term term) {
    term.watch(ConfigMap.class, Labels.CLUSTER, this);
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
                                Notice.between(
                                    known.membershipVersion(), known.members(), membership));
                          }
                        }));
  }

  @Override
  public void onUpdate(ConfigMap earlier, ConfigMap document) {
    Membership before = read(earlier).orElse(null);
    Membership after = read(document).orElse(null);
    if (before != null && after != null && before.version() < after.version()) {
      List<Notice> notices = Notice.between(before.version(), Statuses.members(before), after);
      if (!notices.isEmpty()) {
        cluster(document).ifPresent(cluster -> publish(cluster, notices));
      }
    }
  }

  @Override
  public void onDelete(ConfigMap document, boolean finalStateUnknown) {}

  private void publish(AlohaCluster cluster, List<Notice> notices) {
    notices.forEach(notice -> events.publish(cluster, notice));
  }

  private Optional<AlohaCluster> cluster(ConfigMap document) {
    ObjectMeta metadata = document.getMetadata();
    return Optional.ofNullable(metadata.getLabels().get(Labels.CLUSTER))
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
      return Observer.membershipIn(document);
    } catch (MalformedDocumentException | NewerFormatException shownInTheStatus) {
      return Optional.empty();
    }
  }
}
