package io.aloha.operator.observe;

import io.aloha.crds.AlohaCluster;
import io.aloha.crds.NodeSet;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One cluster as it was found.
 *
 * @param parts the objects that bear the names of the cluster's parts, whoever made them
 * @param membership null while the document is empty, missing or unreadable
 * @param noMembership why it is null, for people
 */
public record Observation(
    AlohaCluster cluster,
    Instant now,
    List<HasMetadata> parts,
    boolean hasPassword,
    List<ObservedPod> pods,
    List<PersistentVolumeClaim> claims,
    @Nullable Membership membership,
    String noMembership) {

  public String name() {
    return cluster.getMetadata().getName();
  }

  public List<NodeSet> sets() {
    return NodeSet.all(name(), cluster.getSpec());
  }

  /** The names of the nodes that the spec asks for. */
  public List<String> wanted() {
    return sets().stream().flatMap(set -> set.nodes().stream()).toList();
  }

  public <T extends HasMetadata> Optional<T> part(Class<T> type, String name) {
    return parts.stream()
        .filter(part -> type.isInstance(part) && part.getMetadata().getName().equals(name))
        .map(type::cast)
        .findFirst();
  }

  public Optional<ObservedPod> pod(String name) {
    return pods.stream().filter(pod -> pod.name().equals(name)).findFirst();
  }

  public Optional<Member> member(String name) {
    return membership == null ? Optional.empty() : membership.member(name);
  }
}
