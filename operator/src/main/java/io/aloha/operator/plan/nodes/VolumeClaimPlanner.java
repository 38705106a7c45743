package io.aloha.operator.plan.nodes;

import io.aloha.operator.desired.ClusterObjects;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.observe.ObservedClaim;
import io.aloha.operator.plan.step.PlanStep;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Looks after the back ends' claims, which their StatefulSets only create. */
public final class VolumeClaimPlanner {
  private VolumeClaimPlanner() {}

  /**
   * Makes the cluster own its claims exactly when they are to be deleted with it. A StatefulSet's
   * own retention policy would delete data along with the set.
   */
  public static List<PlanStep> ownership(ClusterObservation seen) {
    boolean owned = seen.spec().backends.storage.deleteWithCluster;
    OwnerReference cluster =
        ClusterObjects.owner(seen.cluster()).edit().withController(null).build();
    List<PlanStep> steps = new ArrayList<>();
    for (ObservedClaim observed : seen.claims()) {
      PersistentVolumeClaim claim = observed.object();
      if (claim.hasOwnerReferenceFor(seen.cluster()) != owned && !observed.isBeingDeleted()) {
        List<OwnerReference> owners = new ArrayList<>(claim.getMetadata().getOwnerReferences());
        owners.removeIf(owner -> owner.getUid().equals(cluster.getUid()));
        if (owned) {
          owners.add(cluster);
        }
        steps.add(new PlanStep.OwnClaim(claim, owners));
      }
    }
    return steps;
  }

  /** It waits for nothing, as a full volume may be the very thing that is wrong. */
  public static List<PlanStep> growth(ClusterObservation seen) {
    return seen.claims().stream()
        .filter(
            claim ->
                claim.isBound() && !claim.isBeingDeleted() && compareSize(claim.object(), seen) < 0)
        .<PlanStep>map(
            claim -> new PlanStep.GrowClaim(claim.object(), seen.spec().backends.storage.size))
        .toList();
  }

  /** Whether the set would create claims of another size than the spec's. */
  public static boolean templateDiffers(ClusterObservation seen, StatefulSet set) {
    return set.getSpec().getVolumeClaimTemplates().stream()
        .anyMatch(template -> compareSize(template, seen) != 0);
  }

  /**
   * Deletes the claims of removed replicas and partitions. Only for a complete cluster: there the
   * wanted pods confirm the membership by being ready, and no other pod is left. A cluster with a
   * disputed replica is never complete.
   */
  public static List<PlanStep> surplus(ClusterObservation seen) {
    List<String> wanted = seen.wanted();
    return seen.claims().stream()
        .filter(claim -> !claim.isBeingDeleted() && !wanted.contains(claim.node()))
        .<PlanStep>map(
            claim -> new PlanStep.Remove(claim.object(), claim.node() + " has left the cluster"))
        .toList();
  }

  private static int compareSize(PersistentVolumeClaim claim, ClusterObservation seen) {
    Quantity size =
        Objects.requireNonNull(claim.getSpec().getResources().getRequests().get("storage"));
    return size.compareTo(new Quantity(seen.spec().backends.storage.size));
  }
}
