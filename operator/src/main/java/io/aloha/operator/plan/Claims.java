package io.aloha.operator.plan;

import io.aloha.operator.desired.Parts;
import io.aloha.operator.observe.Observation;
import io.aloha.operator.observe.ObservedClaim;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Looks after the back ends' claims, which their StatefulSets only create. */
final class Claims {
  private Claims() {}

  /**
   * Makes the cluster own its claims exactly when they are to be deleted with it. A StatefulSet's
   * own retention policy would delete data along with the set.
   */
  static List<Step> ownership(Observation seen) {
    boolean owned = seen.spec().backends.storage.deleteWithCluster;
    OwnerReference cluster = Parts.owner(seen.cluster()).edit().withController(null).build();
    List<Step> steps = new ArrayList<>();
    for (ObservedClaim observed : seen.claims()) {
      PersistentVolumeClaim claim = observed.object();
      if (claim.hasOwnerReferenceFor(seen.cluster()) != owned && !observed.isGoing()) {
        List<OwnerReference> owners = new ArrayList<>(claim.getMetadata().getOwnerReferences());
        owners.removeIf(owner -> owner.getUid().equals(cluster.getUid()));
        if (owned) {
          owners.add(cluster);
        }
        steps.add(new Step.OwnClaim(claim, owners));
      }
    }
    return steps;
  }

  /** It waits for nothing, as a full volume may be the very thing that is wrong. */
  static List<Step> growth(Observation seen) {
    return seen.claims().stream()
        .filter(
            claim -> claim.isBound() && !claim.isGoing() && compareSize(claim.object(), seen) < 0)
        .<Step>map(claim -> new Step.GrowClaim(claim.object(), seen.spec().backends.storage.size))
        .toList();
  }

  /** Whether the set would create claims of another size than the spec's. */
  static boolean templateDiffers(Observation seen, StatefulSet set) {
    return set.getSpec().getVolumeClaimTemplates().stream()
        .anyMatch(template -> compareSize(template, seen) != 0);
  }

  /**
   * Deletes the claims of removed replicas and partitions. Only for a complete cluster: there the
   * wanted pods themselves vouch for the membership, and no other pod is left.
   */
  static List<Step> surplus(Observation seen) {
    List<String> wanted = seen.wanted();
    return seen.claims().stream()
        .filter(claim -> !claim.isGoing() && !wanted.contains(claim.node()))
        .<Step>map(claim -> new Step.Remove(claim.object(), claim.node() + " has left the cluster"))
        .toList();
  }

  private static int compareSize(PersistentVolumeClaim claim, Observation seen) {
    Quantity size =
        Objects.requireNonNull(claim.getSpec().getResources().getRequests().get("storage"));
    return size.compareTo(new Quantity(seen.spec().backends.storage.size));
  }
}
