package io.aloha.operator.apply;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.AlohaClusterStatus;
import io.aloha.operator.desired.Labels;
import io.aloha.operator.desired.Parts;
import io.aloha.operator.observe.Observation;
import io.aloha.operator.plan.Plan;
import io.aloha.operator.plan.Step;
import io.aloha.operator.plan.Verdict;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.DeleteOptionsBuilder;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.net.HttpURLConnection;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Makes a plan's writes, and writes the status. */
public final class Applier {
  private static final Logger LOG = Logger.getLogger(Applier.class);
  private static final String FIELD_MANAGER = "aloha-operator";
  private static final int PASSWORD_BYTES = 24;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final KubernetesClient client;
  private final SecureRandom random = new SecureRandom();

  public Applier(KubernetesClient client) {
    this.client = client;
  }

  /** Tries every step, and gives the plan's verdict unless the API server refused one. */
  public Verdict apply(Observation seen, Plan plan) {
    Verdict verdict = plan.verdict();
    for (Step step : plan.steps()) {
      try {
        log(seen, take(seen, step));
      } catch (KubernetesClientException e) {
        if (!wasOvertaken(e)) {
          String message = e.getStatus() == null ? e.toString() : e.getStatus().getMessage();
          log(seen, "a write failed: " + message);
          verdict = Verdict.blocked("WriteFailed", message);
        }
      }
    }
    return verdict;
  }

  /** Writes the status if it has changed. Gives false if the resource has changed meanwhile. */
  public boolean report(Observation seen, AlohaClusterStatus status) {
    if (status.equals(seen.cluster().getStatus())) {
      return true;
    }
    AlohaCluster update = new AlohaCluster();
    update.setMetadata(seen.cluster().getMetadata());
    update.setStatus(status);
    try {
      client.resource(update).updateStatus();
      Condition ready = status.conditions().get(0);
      log(seen, ready.getReason() + ": " + ready.getMessage());
      return true;
    } catch (KubernetesClientException e) {
      if (wasOvertaken(e)) {
        return false;
      }
      throw e;
    }
  }

  /** Gives what was done, for the log. */
  private String take(Observation seen, Step step) {
    String namespace = seen.cluster().getMetadata().getNamespace();
    if (step instanceof Step.Write write) {
      client
          .resource(write.object())
          .fieldManager(FIELD_MANAGER)
          .forceConflicts()
          .serverSideApply();
      return "wrote " + write.object().getKind() + " " + write.object().getMetadata().getName();
    }
    if (step instanceof Step.LabelRole label) {
      Map<String, @Nullable String> labels = new HashMap<>();
      labels.put(Labels.ROLE, label.role());
      patch(Pod.class, namespace, label.pod().name(), Map.of("labels", labels));
      return "labelled "
          + label.pod().name()
          + " as "
          + Objects.requireNonNullElse(label.role(), "no member");
    }
    if (step instanceof Step.OwnClaim own) {
      ObjectMeta claim = own.claim().getMetadata();
      patch(
          PersistentVolumeClaim.class,
          namespace,
          claim.getName(),
          Map.of("resourceVersion", claim.getResourceVersion(), "ownerReferences", own.owners()));
      return "set the owners of claim " + claim.getName();
    }
    if (step instanceof Step.Restart restart) {
      // The client's own delete cannot name a uid, and so might hit the pod's successor.
      client.raw(
          "/api/v1/namespaces/" + namespace + "/pods/" + restart.pod().name(),
          "DELETE",
          new DeleteOptionsBuilder()
              .withNewPreconditions()
              .withUid(restart.pod().uid())
              .endPreconditions()
              .build());
      return "restarted " + restart.pod().name() + ", as " + restart.cause();
    }
    byte[] password = new byte[PASSWORD_BYTES];
    random.nextBytes(password);
    client.resource(new Parts(seen.cluster()).secret(HexFormat.of().formatHex(password))).create();
    return "generated the password";
  }

  private <T extends HasMetadata> void patch(
      Class<T> type, String namespace, String name, Map<String, Object> metadata) {
    String patch = JSON.valueToTree(Map.of("metadata", metadata)).toString();
    client
        .resources(type)
        .inNamespace(namespace)
        .withName(name)
        .patch(PatchContext.of(PatchType.JSON_MERGE), patch);
  }

  /** The object changed or went after it was observed, which the next pass will see. */
  private static boolean wasOvertaken(KubernetesClientException e) {
    return e.getCode() == HttpURLConnection.HTTP_CONFLICT
        || e.getCode() == HttpURLConnection.HTTP_NOT_FOUND;
  }

  private static void log(Observation seen, String what) {
    LOG.infof("%s/%s: %s", seen.cluster().getMetadata().getNamespace(), seen.name(), what);
  }
}
