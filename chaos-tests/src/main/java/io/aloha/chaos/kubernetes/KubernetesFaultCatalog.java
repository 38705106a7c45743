package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.tool.target.ChaosFault.Promise.DELAY;
import static io.aloha.chaos.tool.target.ChaosFault.Promise.OUTAGE;
import static io.aloha.chaos.tool.target.ChaosFault.Promise.SHORT_PAUSE;

import io.aloha.chaos.tool.target.ChaosFault;
import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.cluster.membership.Component;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Every fault on Kubernetes, by what it needs. */
record KubernetesFaultCatalog(KubernetesAccess access, Supplier<ClusterUnderTest> runningCluster) {
  List<ChaosFault> faults() {
    return Stream.of(
            inTheNamespace().stream(),
            inTheWholeCluster().stream().map(fault -> fault.unless(access.shared())),
            behindTheApi().stream().map(fault -> fault.unless(access.notLocal())))
        .flatMap(faults -> faults)
        .toList();
  }

  private List<ChaosFault> inTheNamespace() {
    return List.of(
        fault(
            "idle",
            "nothing changes, and the operator's passes write nothing",
            SHORT_PAUSE,
            ControlPlaneFaults::idle),
        fault("switchover", "a primary is asked to hand over", SHORT_PAUSE, PodFaults::switchOver),
        fault("delete-pod", "a primary's pod is deleted", SHORT_PAUSE, PodFaults::delete),
        fault(
            "force-delete-pod",
            "a primary dies without warning, and its pod is deleted by force",
            SHORT_PAUSE,
            PodFaults::forceDelete),
        fault(
            "delete-all-pods",
            "all pods are deleted at once, and return at new addresses",
            OUTAGE,
            PodFaults::deleteAll),
        fault(
            "delete-membership",
            "the membership's ConfigMap is deleted",
            DELAY,
            PodFaults::deleteMembership),
        fault("delete-volume", "a primary's volume is deleted", SHORT_PAUSE, VolumeFaults::delete),
        fault(
            "stale-return",
            "a primary stays away while writes go on, and returns with its old data",
            SHORT_PAUSE,
            VolumeFaults::returnStale),
        fault(
            "impossible-resources",
            "the spec asks for more memory than any node has, and is reverted",
            SHORT_PAUSE,
            SpecFaults::askTheImpossible),
        fault(
            "template-twice",
            "the pod template changes twice in quick succession",
            DELAY,
            SpecFaults::changeTemplateTwice),
        fault("reshard", "a partition is added and removed", DELAY, SpecFaults::reshard),
        fault("scale", "every group gains a replica and loses it", DELAY, SpecFaults::scale),
        fault(
            "longest-names",
            "a cluster, its backup and its restore have the longest names allowed",
            DELAY,
            LongestNamesRestore::backUpAndRestore));
  }

  private List<ChaosFault> inTheWholeCluster() {
    return List.of(
        fault(
            "stop-operator",
            "primaries are killed while the operator is stopped",
            SHORT_PAUSE,
            ControlPlaneFaults::stopOperator),
        fault(
            "expire-certificate",
            "the operator is down past the expiry of the nodes' certificate",
            OUTAGE,
            ControlPlaneFaults::expireCertificate),
        fault(
                "drain-node",
                "after a failover, the new primary's node is drained",
                DELAY,
                KubernetesNodeFaults::drainAfterFailover)
            .unless(access.singleNode()));
  }

  private List<ChaosFault> behindTheApi() {
    List<ChaosFault> faults = new ArrayList<>();
    for (Component component : Component.values()) {
      String who =
          switch (component) {
            case BACKEND -> "a primary back end";
            case EPOCH_MANAGER -> "the primary epoch manager";
            case FRONTEND -> "a front end";
          };
      faults.add(
          fault(
              "freeze-" + component.label(),
              who + " freezes and wakes",
              SHORT_PAUSE,
              (on, context) -> UnreachableFaults.freeze(on, context, component)));
      faults.add(
          fault(
              "cut-" + component.label(),
              who + " is cut off and reconnected",
              SHORT_PAUSE,
              (on, context) -> UnreachableFaults.cut(on, context, component)));
    }
    faults.addAll(
        List.of(
            fault(
                "cut-primaries",
                "all primaries and a front end are cut off together, and clients still reach them",
                SHORT_PAUSE,
                UnreachableFaults::cutPrimaries),
            fault(
                "freeze-node",
                "a primary's node freezes, and its pods are never deleted",
                SHORT_PAUSE,
                UnreachableFaults::freezeNode),
            fault(
                "cut-node",
                "a primary's node loses its network",
                SHORT_PAUSE,
                UnreachableFaults::cutNode),
            fault(
                "partition-nodes",
                "a node is parted from the others, and both sides reach the API server",
                OUTAGE,
                UnreachableFaults::partitionNodes),
            fault(
                "lose-node",
                "a node loses power, and its pods are rebuilt on others",
                SHORT_PAUSE,
                KubernetesNodeFaults::loseNode),
            fault(
                "reuse-address",
                "a pod of another cluster gets a former member's address",
                SHORT_PAUSE,
                KubernetesNodeFaults::reuseAddress),
            fault(
                "empty-restart",
                "a primary restarts with an empty volume before its failure is noticed",
                DELAY,
                VolumeFaults::restartEmpty),
            fault(
                "fill-volume",
                "a volume fills up, and its size is raised in the spec",
                OUTAGE,
                VolumeFaults::fill),
            fault(
                "stop-api-server",
                "the API server stops under load",
                SHORT_PAUSE,
                ControlPlaneFaults::stopApiServer)));
    return faults;
  }

  /** Whatever the fault, the cluster must become whole again, with every key written before it. */
  ChaosFault fault(
      String name,
      String description,
      ChaosFault.Promise promise,
      BiConsumer<ClusterUnderTest, FaultContext> script) {
    return new ChaosFault(
        name,
        description,
        promise,
        context -> {
          ClusterUnderTest on = runningCluster.get();
          on.markers.write(on::serving);
          script.accept(on, context);
          on.awaitWhole();
          on.markers.check(on::serving, context);
        });
  }
}
