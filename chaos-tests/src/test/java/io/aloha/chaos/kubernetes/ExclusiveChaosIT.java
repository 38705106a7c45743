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
  @Test
  void clusterSurvivesTheFaultsOfNodesAndTheControlPlane() {
    KubernetesChaosRun.assertSurvives(
        "alone",
        TestNamespace.kubeconfig(),
        List.of(
            "idle",
            "cut-primaries",
            "freeze-node",
            "template-twice",
            "stop-operator",
            "drain-node",
            "lose-node",
            "stop-api-server"));
  }
}
