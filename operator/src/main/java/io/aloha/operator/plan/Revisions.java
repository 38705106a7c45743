package io.aloha.operator.plan;

import io.aloha.crds.NodeSet;
import io.aloha.crds.PodRequests;
import io.aloha.operator.observe.Observation;
import io.aloha.operator.observe.ObservedPod;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The wanted pods that exist and are not being deleted, by whether they need a restart. */
record Revisions(List<ObservedPod> outdated, List<ObservedPod> current) {
  static Revisions of(Observation seen) {
    Revisions pods = new Revisions(new ArrayList<>(), new ArrayList<>());
    for (NodeSet set : seen.sets()) {
      Optional<String> revision = revision(seen, set);
      for (String node : set.nodes()) {
        seen.pod(node)
            .filter(pod -> pod.phase() != ObservedPod.Phase.TERMINATING)
            .ifPresent(
                pod -> {
                  boolean old =
                      pod.requests().contains(PodRequests.RESTART)
                          || revision.filter(newest -> !newest.equals(pod.revision())).isPresent();
                  (old ? pods.outdated : pods.current).add(pod);
                });
      }
    }
    return pods;
  }

  /** Whether Kubernetes has made a revision of each StatefulSet's newest template. */
  static boolean areKnown(Observation seen) {
    return seen.sets().stream().allMatch(set -> revision(seen, set).isPresent());
  }

  private static Optional<String> revision(Observation seen, NodeSet set) {
    return seen.part(StatefulSet.class, set.name())
        .filter(
            found ->
                !found.isMarkedForDeletion()
                    && found.getStatus() != null
                    && found
                        .getMetadata()
                        .getGeneration()
                        .equals(found.getStatus().getObservedGeneration()))
        .map(found -> found.getStatus().getUpdateRevision());
  }
}
