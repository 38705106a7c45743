package io.aloha.operator.apply;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaBackupStatus;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.AlohaClusterStatus;
import io.aloha.crds.PodAnnotations;
import io.aloha.operator.desired.ClusterLabels;
import io.aloha.operator.observe.KubernetesClients;
import io.aloha.operator.plan.ClusterEvent;
import io.aloha.operator.plan.step.PlanStep;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.DeletionPropagation;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.client.CustomResource;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jboss.logging.Logger;

/** Makes a plan's writes, and writes the status. */
public final class PlanApplier {
  private static final Logger LOG = Logger.getLogger(PlanApplier.class);
  private static final String FIELD_MANAGER = "aloha-operator";
  private static final int TOO_MANY_REQUESTS = 429;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** A failing pass ends after this, so a webhook that hangs cannot hold a worker for each step. */
  private static final Duration FAILING_PASS_LIMIT = Duration.ofSeconds(20);

  private final KubernetesClient client;
  private final UidDeleter deleter;
  private final EventWriter events;

  public PlanApplier(KubernetesClient client) {
    this.client = KubernetesClients.withOneRetry(client);
    this.deleter = new UidDeleter(KubernetesClients.withoutRetries(client));
    this.events = new EventWriter(client);
  }

  /** Tries every step for that resource. Gives the API server's message if it refused one. */
  public Optional<String> apply(HasMetadata resource, List<PlanStep> steps) {
    Optional<String> refusal = Optional.empty();
    long start = System.nanoTime();
    for (PlanStep step : steps) {
      if (refusal.isPresent() && System.nanoTime() - start > FAILING_PASS_LIMIT.toNanos()) {
        break;
      }
      try {
        log(resource, take(resource, step));
      } catch (KubernetesClientException e) {
        if (!isForTheNextPass(e)) {
          String message = e.getStatus() == null ? e.toString() : e.getStatus().getMessage();
          log(resource, "a write failed: " + message);
          refusal = Optional.of(message);
        }
      }
    }
    return refusal;
  }

  /** Writes the status if it has changed. Gives false if the resource has changed meanwhile. */
  public boolean report(AlohaCluster cluster, AlohaClusterStatus status) {
    if (status.equals(cluster.getStatus())) {
      return true;
    }
    boolean written = write(new AlohaCluster(), cluster, status, status.conditions().get(0));
    if (written) {
      ClusterEvent.ofDivergence(cluster.getStatus(), status)
          .ifPresent(event -> events.publish(cluster, event));
    }
    return written;
  }

  /** The same for a backup, whose end is also an Event. */
  public boolean report(AlohaBackup backup, AlohaBackupStatus status) {
    if (status.equals(backup.getStatus())) {
      return true;
    }
    Condition complete = status.conditions().get(0);
    AlohaBackup update = new AlohaBackup();
    update.setSpec(backup.getSpec());
    boolean written = write(update, backup, status, complete);
    if (written && status.hasEnded()) {
      events.publish(
          backup,
          new ClusterEvent(
              status.phase().equals(AlohaBackupStatus.FAILED),
              "Backup" + status.phase(),
              complete.getMessage()));
    }
    return written;
  }

  private <S> boolean write(
      CustomResource<?, S> update, HasMetadata resource, S status, Condition headline) {
    update.setMetadata(resource.getMetadata());
    update.setStatus(status);
    try {
      client.resource(update).updateStatus();
      log(resource, headline.getReason() + ": " + headline.getMessage());
      return true;
    } catch (KubernetesClientException e) {
      if (isForTheNextPass(e)) {
        return false;
      }
      throw e;
    }
  }

  /** Gives what was done, for the log. */
  private String take(HasMetadata resource, PlanStep step) {
    String namespace = resource.getMetadata().getNamespace();
    if (step instanceof PlanStep.Write write) {
      client
          .resource(write.object())
          .fieldManager(FIELD_MANAGER)
          .forceConflicts()
          .serverSideApply();
      return "wrote " + describe(write.object());
    }
    if (step instanceof PlanStep.Remove remove) {
      deleter.delete(remove.object(), DeletionPropagation.BACKGROUND);
      return "deleted " + describe(remove.object()) + ", as " + remove.cause();
    }
    if (step instanceof PlanStep.RecreateStatefulSet recreateStatefulSet) {
      deleter.delete(recreateStatefulSet.set(), DeletionPropagation.ORPHAN);
      return "deleted "
          + describe(recreateStatefulSet.set())
          + " without its pods, to change its claims' size";
    }
    if (step instanceof PlanStep.LabelRole label) {
      patch(
          Pod.class,
          namespace,
          label.pod().name(),
          "metadata",
          Map.of("labels", Collections.singletonMap(ClusterLabels.ROLE, label.role())));
      return "labelled "
          + label.pod().name()
          + " as "
          + Objects.requireNonNullElse(label.role(), "no member");
    }
    if (step instanceof PlanStep.EndSwitchover end) {
      patch(
          Pod.class,
          namespace,
          end.pod().name(),
          "metadata",
          Map.of("annotations", Collections.singletonMap(PodAnnotations.SWITCHOVER, null)));
      return "ended the switchover of " + end.pod().name();
    }
    if (step instanceof PlanStep.OwnClaim own) {
      ObjectMeta claim = own.claim().getMetadata();
      patch(
          PersistentVolumeClaim.class,
          namespace,
          claim.getName(),
          "metadata",
          Map.of("resourceVersion", claim.getResourceVersion(), "ownerReferences", own.owners()));
      return "set the owners of claim " + claim.getName();
    }
    if (step instanceof PlanStep.GrowClaim grow) {
      String claim = grow.claim().getMetadata().getName();
      patch(
          PersistentVolumeClaim.class,
          namespace,
          claim,
          "spec",
          Map.of("resources", Map.of("requests", Map.of("storage", grow.size()))));
      return "grew claim " + claim + " to " + grow.size();
    }
    if (step instanceof PlanStep.Restart restart) {
      deleter.delete(namespace, restart.pod(), restart.manner());
      String done = "restarted " + restart.pod().name() + ", as " + restart.cause();
      boolean forced = restart.manner() == PlanStep.Manner.FORCE;
      events.publish(resource, new ClusterEvent(forced, forced ? "Rebuild" : "Restart", done));
      return done;
    }
    if (step instanceof PlanStep.RefreshSecrets refreshSecrets) {
      patch(
          Pod.class,
          namespace,
          refreshSecrets.pod().name(),
          "metadata",
          Map.of("annotations", Map.of(ClusterLabels.SECRETS, refreshSecrets.stamp())));
      return "told " + refreshSecrets.pod().name() + " of its Secrets";
    }
    return write(resource, (PlanStep.WriteSecret) step);
  }

  private String write(HasMetadata resource, PlanStep.WriteSecret step) {
    Secret secret = step.secret().get();
    String done = "wrote Secret " + step.name() + ", as " + step.cause();
    if (secret.getMetadata().getResourceVersion() == null) {
      client.resource(secret).create();
    } else {
      client.resource(secret).update();
      events.publish(resource, new ClusterEvent(false, "Rotation", done));
    }
    return done;
  }

  private <T extends HasMetadata> void patch(
      Class<T> type, String namespace, String name, String field, Map<String, Object> value) {
    String patch = JSON.valueToTree(Map.of(field, value)).toString();
    client
        .resources(type)
        .inNamespace(namespace)
        .withName(name)
        .patch(PatchContext.of(PatchType.JSON_MERGE), patch);
  }

  /** The object changed or went after it was observed, or a disruption budget has no room now. */
  private static boolean isForTheNextPass(KubernetesClientException e) {
    return e.getCode() == HttpURLConnection.HTTP_CONFLICT
        || e.getCode() == HttpURLConnection.HTTP_NOT_FOUND
        || e.getCode() == TOO_MANY_REQUESTS;
  }

  private static String describe(HasMetadata object) {
    return object.getKind() + " " + object.getMetadata().getName();
  }

  private static void log(HasMetadata resource, String what) {
    LOG.infof(
        "%s/%s: %s", resource.getMetadata().getNamespace(), resource.getMetadata().getName(), what);
  }
}
