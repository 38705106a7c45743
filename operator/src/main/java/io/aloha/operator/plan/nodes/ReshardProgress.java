package io.aloha.operator.plan.nodes;

import io.aloha.cluster.membership.Membership;
import io.aloha.crds.AlohaClusterStatus;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.plan.step.ClusterReadiness;
import java.util.Optional;

/** Tells how a change of the number of partitions is going. The epoch manager does the work. */
public final class ReshardProgress {
  private ReshardProgress() {}

  public static Optional<AlohaClusterStatus.ReshardStatus> progress(ClusterObservation seen) {
    Membership membership = seen.membership();
    if (membership == null) {
      return Optional.empty();
    }
    int wanted = seen.spec().backends.partitions;
    int slots = membership.slots().slotsToMove(wanted);
    return membership.partitions() == wanted && membership.layout().isBalancedOver(wanted)
        ? Optional.empty()
        : Optional.of(new AlohaClusterStatus.ReshardStatus(membership.partitions(), wanted, slots));
  }

  /** Why the epoch manager will not move the slots. */
  public static Optional<String> refusal(ClusterObservation seen) {
    return progress(seen)
        .map(any -> seen.membership())
        .map(membership -> membership.agenda().refusal())
        .filter(refusal -> !refusal.isEmpty());
  }

  /** A refused one is not, since more memory may be what it needs; nor is one behind a restore. */
  static boolean isUnderWay(ClusterObservation seen) {
    return progress(seen).isPresent() && refusal(seen).isEmpty() && !seen.isRestoring();
  }

  public static Optional<ClusterReadiness> readiness(ClusterObservation seen) {
    return refusal(seen)
        .map(refusal -> ClusterReadiness.blocked("ReshardRefused", refusal))
        .or(
            () ->
                progress(seen)
                    .map(
                        progress ->
                            ClusterReadiness.waiting(
                                "Resharding",
                                "slots still to move for %d partitions: %d"
                                    .formatted(progress.wanted(), progress.slotsToMove()))));
  }
}
