package io.aloha.operator.plan;

import io.aloha.operator.desired.Parts;
import io.aloha.operator.observe.Observation;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import java.util.ArrayList;
import java.util.List;

/**
 * Makes the cluster own its claims exactly when they are to be deleted with it. A StatefulSet's own
 * retention policy would miss the claims of removed replicas, and delete data along with the set.
 */
final class Claims {
  private Claims() {}

  static List<Step> steps(Observation seen) {
    boolean owned = seen.cluster().getSpec().backends.storage.deleteWithCluster;
    OwnerReference cluster = new Parts(seen.cluster()).owner().edit().withController(null).build();
    List<Step> steps = new ArrayList<>();
    for (PersistentVolumeClaim claim : seen.claims()) {
      if (claim.hasOwnerReferenceFor(seen.cluster()) != owned && !claim.isMarkedForDeletion()) {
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
}
