package io.aloha.operator.apply;

import io.aloha.operator.observe.KubernetesClients;
import io.aloha.operator.plan.ClusterEvent;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.EventBuilder;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jboss.logging.Logger;

/** Writes Events. One that cannot be written is only logged. */
public final class EventWriter {
  private static final Logger LOG = Logger.getLogger(EventWriter.class);
  private static final int MAX_MESSAGE_CHARACTERS = 1_000;

  private final KubernetesClient client;

  public EventWriter(KubernetesClient client) {
    this.client = KubernetesClients.withoutRetries(client);
  }

  public void publish(HasMetadata subject, ClusterEvent clusterEvent) {
    ObjectMeta metadata = subject.getMetadata();
    String now = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
    String message = clusterEvent.message();
    Event event =
        new EventBuilder()
            .withNewMetadata()
            .withGenerateName(metadata.getName() + "-")
            .withNamespace(metadata.getNamespace())
            .endMetadata()
            .withNewInvolvedObject()
            .withApiVersion(subject.getApiVersion())
            .withKind(subject.getKind())
            .withNamespace(metadata.getNamespace())
            .withName(metadata.getName())
            .withUid(metadata.getUid())
            .endInvolvedObject()
            .withType(clusterEvent.warning() ? "Warning" : "Normal")
            .withReason(clusterEvent.reason())
            .withMessage(message.substring(0, Math.min(message.length(), MAX_MESSAGE_CHARACTERS)))
            .withNewSource("aloha-operator", null)
            .withFirstTimestamp(now)
            .withLastTimestamp(now)
            .withCount(1)
            .build();
    try {
      client.v1().events().inNamespace(metadata.getNamespace()).resource(event).create();
    } catch (KubernetesClientException e) {
      LOG.warnf(
          "%s/%s: no Event could be written for \"%s\": %s",
          metadata.getNamespace(), metadata.getName(), message, e.getMessage());
    }
  }
}
