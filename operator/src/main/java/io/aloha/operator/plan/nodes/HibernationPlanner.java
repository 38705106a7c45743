package io.aloha.operator.plan.nodes;

import io.aloha.cluster.document.DocumentCodec;
import io.aloha.cluster.document.MalformedDocumentException;
import io.aloha.cluster.document.NewerFormatException;
import io.aloha.cluster.membership.Membership;
import io.aloha.crds.NodeSet;
import io.aloha.crds.ObjectNames;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.plan.step.ClusterReadiness;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import java.time.Duration;

/**
 * Stops a cluster in three stages: a checkpoint, then the epoch managers, then the rest. With no
 * epoch manager left, no replica leaves the in-sync set, and all are in sync when it wakes.
 */
public final class HibernationPlanner {
  /** The logs hold everything too, so a cluster that cannot checkpoint is stopped all the same. */
  private static final Duration CHECKPOINT_WAIT_LIMIT = Duration.ofMinutes(10);

  private final ClusterObservation seen;
  private final NodeSet managers;

  public HibernationPlanner(ClusterObservation seen) {
    this.seen = seen;
    this.managers = seen.sets().get(0);
  }

  /** The number of the checkpoint to ask for, which is the second in which it was first asked. */
  public long checkpoint() {
    if (!seen.spec().hibernate) {
      return 0;
    }
    long asked = askedCheckpoint();
    return asked == 0 ? seen.now().getEpochSecond() : asked;
  }

  /** Whether the epoch managers have been told to stop, or never started. */
  public boolean hasBegun() {
    return seen.spec().hibernate
        && seen.object(StatefulSet.class, managers.name())
            .filter(set -> set.getSpec().getReplicas() > 0)
            .isEmpty();
  }

  public boolean stops(NodeSet set) {
    if (set.equals(managers)) {
      return hasBegun() || (seen.spec().hibernate && !awaitsCheckpoint());
    }
    return hasBegun()
        && seen.pods().stream().noneMatch(pod -> pod.name().startsWith(managers.name() + "-"));
  }

  public ClusterReadiness readiness() {
    if (!hasBegun()) {
      return ClusterReadiness.waiting("Hibernating", "the replicas are writing a checkpoint");
    }
    return seen.pods().isEmpty()
        ? ClusterReadiness.blocked("Hibernated", "the cluster has no pods; its volumes are kept")
        : ClusterReadiness.waiting("Hibernating", "pods still to stop: " + seen.pods().size());
  }

  private boolean awaitsCheckpoint() {
    Membership membership = seen.membership();
    long checkpoint = checkpoint();
    return membership != null
        && membership.agenda().checkpoint() != checkpoint
        && seen.now().getEpochSecond() - checkpoint < CHECKPOINT_WAIT_LIMIT.toSeconds();
  }

  private long askedCheckpoint() {
    try {
      return seen.object(ConfigMap.class, ObjectNames.topology(seen.name()))
          .map(document -> document.getData().get(DocumentCodec.TOPOLOGY))
          .map(text -> DocumentCodec.readTopology(text).checkpoint())
          .orElse(0L);
    } catch (MalformedDocumentException | NewerFormatException aboutToBeRewritten) {
      return 0;
    }
  }
}
