package io.aloha.operator.plan.nodes;

import io.aloha.crds.NodeSet;
import io.aloha.crds.PodAnnotations;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.observe.ObservedPod;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The wanted pods that exist and are not being deleted, by whether they need a restart. */
public record PodRevisions(List<ObservedPod> outdated, List<ObservedPod> current) {
  public static PodRevisions of(ClusterObservation seen) {
    PodRevisions pods = new PodRevisions(new ArrayList<>(), new ArrayList<>());
    for (NodeSet set : seen.sets()) {
      Optional<String> revision = revision(seen, set);
      for (String node : set.nodes()) {
        seen.pod(node)
            .filter(pod -> pod.phase() != ObservedPod.Phase.TERMINATING)
            .ifPresent(
                pod -> {
                  boolean old =
                      pod.requests().contains(PodAnnotations.RESTART)
                          || revision.filter(newest -> !newest.equals(pod.revision())).isPresent();
                  (old ? pods.outdated : pods.current).add(pod);
                });
      }
    }
    return pods;
  }

  /** Whether Kubernetes has made a revision of each StatefulSet's newest template. */
  public static boolean areKnown(ClusterObservation seen) {
    return seen.sets().stream().allMatch(set -> revision(seen, set).isPresent());
  }

  private static Optional<String> revision(ClusterObservation seen, NodeSet set) {
    return seen.object(StatefulSet.class, set.name())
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
