package io.aloha.operator.plan.nodes;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Membership;
import io.aloha.crds.NodeSet;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.plan.step.ConditionValue;

/** Tells whether a cluster serves reads and writes, which is its condition {@code Available}. */
public final class AvailabilityCheck {
  private AvailabilityCheck() {}

  public static ConditionValue condition(ClusterObservation seen) {
    Membership membership = seen.membership();
    if (seen.spec().hibernate && new HibernationPlanner(seen).hasBegun()) {
      return new ConditionValue("Available", false, "Hibernated", "spec.hibernate is set");
    }
    if (membership == null) {
      return new ConditionValue("Available", false, "NoMembership", seen.noMembership());
    }
    if (seen.isRestoring()) {
      return new ConditionValue(
          "Available", false, "Restoring", "it serves nothing until all data is loaded");
    }
    for (NodeSet set : seen.sets()) {
      int working = seen.working(set).size();
      if (set.partition() < membership.partitions()) {
        if (working == 0) {
          return new ConditionValue(
              "Available",
              false,
              "GroupDown",
              set.name() + " has no member that is ready and in sync");
        }
        if (set.component() == Component.BACKEND && working < membership.settings().minInSync()) {
          return new ConditionValue(
              "Available",
              false,
              "TooFewInSync",
              set.name() + " has fewer than minInSync replicas, and refuses writes");
        }
      }
    }
    return new ConditionValue(
        "Available", true, "Serving", "every group has enough members in sync");
  }
}
