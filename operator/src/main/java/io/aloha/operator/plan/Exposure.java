package io.aloha.operator.plan;

import io.aloha.crds.Monitoring;
import io.aloha.operator.desired.NetworkPolicies;
import io.aloha.operator.desired.PodMonitor;
import io.aloha.operator.observe.Observation;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Keeps the NetworkPolicies and the PodMonitor while the spec asks for them. */
final class Exposure {
  private Exposure() {}

  static List<Step> steps(Observation seen, String operatorNamespace) {
    List<Step> steps = new ArrayList<>();
    if (seen.spec().security.networkPolicy) {
      NetworkPolicies.of(seen.cluster(), operatorNamespace)
          .forEach(policy -> Drift.correction(seen, policy).ifPresent(steps::add));
    } else {
      seen.parts(NetworkPolicy.class)
          .forEach(policy -> steps.add(new Step.Remove(policy, "the spec asks for none")));
    }
    if (!seen.spec().monitoring.podMonitor) {
      seen.parts(PodMonitor.class)
          .forEach(monitor -> steps.add(new Step.Remove(monitor, "the spec asks for none")));
    } else if (seen.hasPodMonitors()) {
      Drift.correction(seen, PodMonitor.of(seen.cluster())).ifPresent(steps::add);
    }
    return steps;
  }

  /** The condition stays for as long as the PodMonitor, which is looked for only then. */
  static Optional<Finding> finding(Observation seen) {
    Monitoring monitoring = seen.spec().monitoring;
    boolean exists = !seen.parts(PodMonitor.class).isEmpty();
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
        new Finding(
            Observation.MONITORED,
            true,
            "PodMonitor",
            "PodMonitor " + seen.name() + " selects the nodes"));
  }

  private static Optional<Finding> lacking(String reason, String message) {
    return Optional.of(new Finding(Observation.MONITORED, false, reason, message));
  }
}
