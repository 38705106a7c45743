package io.aloha.chaos.kubernetes;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * The chaos tool with Kubernetes to itself, so that it may harm the nodes and the control plane.
 */
@Tag("kubernetes")
@Isolated
class ExclusiveChaosIT {
  /** The pods are rolled, and then both kinds of primary fail over without the operator. */
  @Test
  void clusterSurvivesARolloutAndTheDeathOfItsPrimaries() {
    KubernetesChaosRun.assertSurvives(
        "rollout", TestNamespace.kubeconfig(), List.of("idle", "template-twice", "stop-operator"));
  }

  @Test
  @Tag("long")
  void clusterSurvivesTheFaultsOfNodesAndTheControlPlane() {
    KubernetesChaosRun.assertSurvives(
        "alone",
        TestNamespace.kubeconfig(),
        List.of("cut-primaries", "freeze-node", "drain-node", "lose-node", "stop-api-server"));
  }
}
