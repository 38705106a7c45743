package io.aloha.operator.plan.nodes;

import io.aloha.cluster.membership.Divergence;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.plan.step.ClusterReadiness;
import io.aloha.operator.plan.step.ConditionValue;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Reports replicas whose data was found to differ. A disputed replica may hold the only correct
 * copy, so the other planners ask here before they give up a pod or a volume.
 */
public final class ReplicaAgreement {
  public static final String TYPE = "ReplicasAgree";

  /** The reason of a cluster in which no difference has been found. */
  public static final String MATCHING = "Matching";

  private ReplicaAgreement() {}

  /** Whether that node's volume is held until a person chooses which replica to keep. */
  static boolean isDisputed(ClusterObservation seen, String node) {
    return disputes(seen).stream().anyMatch(dispute -> dispute.node().equals(node));
  }

  static List<Divergence> disputes(ClusterObservation seen) {
    Membership membership = seen.membership();
    return membership == null
        ? List.of()
        : membership.divergences().stream().filter(Divergence::isDisputed).toList();
  }

  /** Gives nothing at a level whose replicas compare no digests. */
  public static Optional<ConditionValue> condition(ClusterObservation seen) {
    Membership membership = seen.membership();
    if (membership == null || membership.level() < Levels.DIGESTS) {
      return Optional.empty();
    }
    // The worst comes first, so that it gives the reason and survives a cut of the message.
    List<Divergence> found =
        membership.divergences().stream().sorted(Comparator.comparing(Divergence::state)).toList();
    if (found.isEmpty()) {
      return Optional.of(
          new ConditionValue(TYPE, true, MATCHING, "no replica's data has been found to differ"));
    }
    String message =
        found.stream()
            .map(each -> describe(seen, membership, each))
            .collect(Collectors.joining(". "));
    return Optional.of(
        switch (found.get(0).state()) {
          case DISPUTED -> new ConditionValue(TYPE, false, "Disputed", message);
          case OUTVOTED -> new ConditionValue(TYPE, false, "Repairing", message);
          case REPAIRED -> new ConditionValue(TYPE, true, "Repaired", message);
        });
  }

  /** No waiting ends a dispute, so the cluster is blocked and not progressing. */
  static Optional<ClusterReadiness> readiness(ClusterObservation seen) {
    return condition(seen)
        .filter(any -> !disputes(seen).isEmpty())
        .map(condition -> ClusterReadiness.blocked("ReplicasDisputed", condition.message()));
  }

  private static String describe(ClusterObservation seen, Membership membership, Divergence found) {
    if (!found.isDisputed()) {
      return found.describe();
    }
    return "in partition %d, the data of %s differs from that of %s since epoch %d, and no majority says which is right; choose the replica to keep with: kubectl aloha keep %s POD --namespace %s"
        .formatted(
            found.partition(),
            found.node(),
            membership.inSync(found.partition()).stream()
                .map(Member::name)
                .collect(Collectors.joining(" and ")),
            found.epoch(),
            seen.name(),
            seen.cluster().getMetadata().getNamespace());
  }
}
