package io.aloha.operator.plan.step;

import java.util.List;

/** What one pass does, in order, and where the cluster stands. */
public record ClusterPlan(List<PlanStep> steps, ClusterReadiness readiness) {
  public static ClusterPlan idle(ClusterReadiness readiness) {
    return new ClusterPlan(List.of(), readiness);
  }
}
