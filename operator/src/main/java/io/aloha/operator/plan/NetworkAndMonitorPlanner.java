package io.aloha.operator.plan;

import io.aloha.crds.MonitoringSpec;
import io.aloha.operator.desired.NetworkPolicies;
import io.aloha.operator.desired.PodMonitor;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.plan.step.ConditionValue;
import io.aloha.operator.plan.step.ObjectDrift;
import io.aloha.operator.plan.step.PlanStep;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Keeps the NetworkPolicies and the PodMonitor while the spec asks for them. */
final class NetworkAndMonitorPlanner {
  private NetworkAndMonitorPlanner() {}

  static List<PlanStep> steps(ClusterObservation seen, String operatorNamespace) {
    List<PlanStep> steps = new ArrayList<>();
    if (seen.spec().security.networkPolicy) {
      NetworkPolicies.of(seen.cluster(), operatorNamespace)
          .forEach(policy -> ObjectDrift.correction(seen, policy).ifPresent(steps::add));
    } else {
      seen.objects(NetworkPolicy.class)
          .forEach(policy -> steps.add(new PlanStep.Remove(policy, "the spec asks for none")));
    }
    if (!seen.spec().monitoring.podMonitor) {
      seen.objects(PodMonitor.class)
          .forEach(monitor -> steps.add(new PlanStep.Remove(monitor, "the spec asks for none")));
    } else if (seen.hasPodMonitors()) {
      ObjectDrift.correction(seen, PodMonitor.of(seen.cluster())).ifPresent(steps::add);
    }
    return steps;
  }

  /** The condition stays for as long as the PodMonitor, which is looked for only then. */
  static Optional<ConditionValue> condition(ClusterObservation seen) {
    MonitoringSpec monitoring = seen.spec().monitoring;
    boolean exists = !seen.objects(PodMonitor.class).isEmpty();
    if (!monitoring.podMonitor) {
      return exists ? lacking("Removing", "the PodMonitor is being deleted") : Optional.empty();
    }
    if (!seen.hasPodMonitors()) {
      return lacking(
          "NoPodMonitorCrd",
          "this Kubernetes has no podmonitors.monitoring.coreos.com; install the Prometheus Operator");
    }
    if (!exists) {
      return lacking("Applying", "the PodMonitor is yet to be written");
    }
    if (seen.spec().security.networkPolicy && monitoring.namespaces.isEmpty()) {
      return lacking(
          "NotAdmitted",
          "the NetworkPolicy keeps Prometheus out; name its namespace in spec.monitoring.namespaces");
    }
    return Optional.of(
        new ConditionValue(
            ClusterObservation.MONITORED,
            true,
            "PodMonitor",
            "PodMonitor " + seen.name() + " selects the nodes"));
  }

  private static Optional<ConditionValue> lacking(String reason, String message) {
    return Optional.of(new ConditionValue(ClusterObservation.MONITORED, false, reason, message));
  }
}
