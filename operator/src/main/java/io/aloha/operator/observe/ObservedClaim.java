package io.aloha.operator.observe;

import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The claim of one replica of one partition. */
public record ObservedClaim(PersistentVolumeClaim object, String node, int partition, int replica) {
  /** Gives nothing for a claim that only has the cluster's labels. */
  public static Optional<ObservedClaim> of(String cluster, PersistentVolumeClaim claim) {
    Matcher name =
        Pattern.compile("data-(" + cluster + "-be-([0-9]{1,3})-([0-9]))")
            .matcher(claim.getMetadata().getName());
    return name.matches()
        ? Optional.of(
            new ObservedClaim(
                claim,
                name.group(1),
                Integer.parseInt(name.group(2)),
                Integer.parseInt(name.group(3))))
        : Optional.empty();
  }

  public boolean isBeingDeleted() {
    return object.isMarkedForDeletion();
  }

  public boolean isBound() {
    return hasPhase("Bound");
  }

  /** Whether its PersistentVolume no longer exists. */
  boolean isLost() {
    return hasPhase("Lost");
  }

  Instant created() {
    return Instant.parse(object.getMetadata().getCreationTimestamp());
  }

  private boolean hasPhase(String phase) {
    return object.getStatus() != null && phase.equals(object.getStatus().getPhase());
  }
}
