package io.aloha.operator.plan;

import io.aloha.crds.AlohaClusterStatus;
import io.aloha.engine.membership.Membership;
import io.aloha.operator.observe.Observation;
import java.util.Optional;

/** Tells how a change of the number of partitions is going. The epoch manager does the work. */
final class Resharding {
  private Resharding() {}

  static Optional<AlohaClusterStatus.ReshardStatus> progress(Observation seen) {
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
  static Optional<String> refusal(Observation seen) {
    return progress(seen)
        .map(any -> seen.membership())
        .map(membership -> membership.agenda().refusal())
        .filter(refusal -> !refusal.isEmpty());
  }

  /** A refused one is not, since more memory may be what it needs; nor is one behind a restore. */
  static boolean isUnderWay(Observation seen) {
    return progress(seen).isPresent() && refusal(seen).isEmpty() && !seen.isRestoring();
  }

  static Optional<Verdict> verdict(Observation seen) {
    return refusal(seen)
        .map(refusal -> Verdict.blocked("ReshardRefused", refusal))
        .or(
            () ->
                progress(seen)
                    .map(
                        progress ->
                            Verdict.waiting(
                                "Resharding",
                                "slots still to move for %d partitions: %d"
                                    .formatted(progress.wanted(), progress.slotsToMove()))));
  }
}
