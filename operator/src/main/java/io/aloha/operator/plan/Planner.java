package io.aloha.operator.plan;

import io.aloha.crds.Names;
import io.aloha.crds.NodeSet;
import io.aloha.crds.document.Topologies;
import io.aloha.engine.membership.Topology;
import io.aloha.operator.desired.Parts;
import io.aloha.operator.desired.Port;
import io.aloha.operator.observe.Observation;
import io.aloha.operator.observe.ObservedPod;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns an observation into the steps of one pass. A settled cluster gets none. */
public final class Planner {
  private final String defaultImage;

  public Planner(String defaultImage) {
    this.defaultImage = defaultImage;
  }

  public Plan plan(Observation seen) {
    Optional<Verdict> obstacle = Obstacles.find(seen);
    if (obstacle.isPresent()) {
      return new Plan(List.of(), obstacle.get());
    }
    Topology topology =
        Topologies.of(seen.name(), seen.cluster().getSpec(), node -> addresses(seen, node));
    List<Step> steps = new ArrayList<>(writes(seen, topology));
    steps.addAll(Claims.steps(seen));
    // Restarts wait for the StatefulSets, or a pod could come back from the old template.
    Plan next =
        steps.isEmpty() && Rollout.templatesAreKnown(seen)
            ? new Rollout(seen, Completeness.gap(seen, topology)).next()
            : new Plan(
                List.of(), Verdict.waiting("Applying", "the cluster's objects are being written"));
    steps.addAll(roleLabels(seen));
    steps.addAll(next.steps());
    return new Plan(steps, next.verdict());
  }

  private List<Step> writes(Observation seen, Topology topology) {
    Parts parts = new Parts(seen.cluster());
    ConfigMap document = parts.topology(topology);
    boolean announced = Drift.correction(seen, document).isEmpty();
    List<HasMetadata> objects = new ArrayList<>(parts.fixed());
    objects.add(document);
    for (NodeSet set : seen.sets()) {
      objects.add(parts.statefulSet(set, Scaling.replicas(seen, set, announced), defaultImage));
    }
    List<Step> steps = new ArrayList<>();
    if (!seen.hasPassword()) {
      steps.add(new Step.CreatePassword());
    }
    objects.forEach(object -> Drift.correction(seen, object).ifPresent(steps::add));
    return steps;
  }

  /** The name works without the operator; the IP works while DNS still has an old answer. */
  private static List<String> addresses(Observation seen, String node) {
    String name =
        String.join(
            ".",
            node,
            Names.peers(seen.name()),
            seen.cluster().getMetadata().getNamespace(),
            "svc");
    return Stream.concat(Stream.of(name), seen.pod(node).map(ObservedPod::ip).stream())
        .map(Port.PEER::on)
        .toList();
  }

  private static List<Step> roleLabels(Observation seen) {
    List<Step> steps = new ArrayList<>();
    for (ObservedPod pod : seen.pods()) {
      String role =
          Completeness.memberIn(seen, pod).map(member -> member.role().label()).orElse(null);
      if (!Objects.equals(role, pod.role())) {
        steps.add(new Step.LabelRole(pod, role));
      }
    }
    return steps;
  }
}
