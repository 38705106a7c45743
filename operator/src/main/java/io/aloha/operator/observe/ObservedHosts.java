package io.aloha.operator.observe;

import io.fabric8.kubernetes.api.model.Node;
import io.fabric8.kubernetes.api.model.NodeCondition;
import io.fabric8.kubernetes.api.model.NodeSelectorRequirement;
import io.fabric8.kubernetes.api.model.NodeSelectorTerm;
import io.fabric8.kubernetes.api.model.PersistentVolume;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All of Kubernetes' nodes, and the volumes of the pods that are not ready. */
public record ObservedHosts(List<Node> nodes, List<PersistentVolume> volumes) {
  /** Since when a node has not answered; nothing if it does. */
  public Optional<Instant> lostSince(String name) {
    Optional<Node> node = node(name);
    if (node.filter(ObservedHosts::answers).isPresent()) {
      return Optional.empty();
    }
    return Optional.of(
        node.flatMap(ObservedHosts::readiness)
            .map(NodeCondition::getLastTransitionTime)
            .map(Instant::parse)
            .orElse(Instant.EPOCH));
  }

  public boolean isCordoned(String name) {
    return node(name).filter(ObservedHosts::isCordoned).isPresent();
  }

  /** Whether a pod could run somewhere, if only it did not need this claim's volume. */
  public boolean cannotReach(ObservedClaim claim) {
    List<Node> usable = nodes.stream().filter(node -> answers(node) && !isCordoned(node)).toList();
    boolean unreachable =
        volumes.stream()
            .filter(
                volume ->
                    volume.getMetadata().getName().equals(claim.object().getSpec().getVolumeName()))
            .anyMatch(volume -> usable.stream().noneMatch(node -> reaches(node, volume)));
    return !usable.isEmpty() && (unreachable || claim.isLost());
  }

  static boolean answers(Node node) {
    return readiness(node).filter(ready -> "True".equals(ready.getStatus())).isPresent();
  }

  private Optional<Node> node(String name) {
    return nodes.stream().filter(node -> node.getMetadata().getName().equals(name)).findFirst();
  }

  private static boolean isCordoned(Node node) {
    return node.getSpec() != null && Boolean.TRUE.equals(node.getSpec().getUnschedulable());
  }

  private static Optional<NodeCondition> readiness(Node node) {
    return Stream.ofNullable(node.getStatus())
        .flatMap(status -> status.getConditions().stream())
        .filter(condition -> condition.getType().equals("Ready"))
        .findFirst();
  }

  private static boolean reaches(Node node, PersistentVolume volume) {
    var affinity = volume.getSpec().getNodeAffinity();
    return affinity == null
        || affinity.getRequired() == null
        || affinity.getRequired().getNodeSelectorTerms().stream()
            .anyMatch(term -> fits(node, term));
  }

  private static boolean fits(Node node, NodeSelectorTerm term) {
    Map<String, String> labels = node.getMetadata().getLabels();
    return term.getMatchExpressions().stream()
            .allMatch(rule -> allows(rule, labels.get(rule.getKey())))
        && term.getMatchFields().stream()
            .allMatch(rule -> allows(rule, node.getMetadata().getName()));
  }

  /** A rule that is not understood allows every node, so that no volume is given up for it. */
  private static boolean allows(NodeSelectorRequirement rule, @Nullable String value) {
    return switch (rule.getOperator()) {
      case "In" -> value != null && rule.getValues().contains(value);
      case "NotIn" -> value == null || !rule.getValues().contains(value);
      case "Exists" -> value != null;
      case "DoesNotExist" -> value == null;
      default -> true;
    };
  }
}
