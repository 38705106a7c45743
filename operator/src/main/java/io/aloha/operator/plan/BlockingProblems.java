package io.aloha.operator.plan;

import io.aloha.operator.desired.ClusterLabels;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.observe.ObservedClaim;
import io.aloha.operator.observe.ObservedSecrets;
import io.aloha.operator.plan.credentials.CredentialsPlanner;
import io.aloha.operator.plan.step.ClusterReadiness;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds reasons to write nothing at all. */
final class BlockingProblems {
  private BlockingProblems() {}

  static Optional<ClusterReadiness> find(ClusterObservation seen) {
    return leftover(seen).or(() -> reservedSecret(seen)).or(() -> foreignObject(seen));
  }

  private static Stream<HasMetadata> objects(ClusterObservation seen) {
    return Stream.concat(
        seen.objects().stream(),
        ObservedSecrets.kept(seen.cluster()).stream()
            .flatMap(name -> seen.secrets().get(name).stream()));
  }

  private static Optional<ClusterReadiness> reservedSecret(ClusterObservation seen) {
    return ObservedSecrets.supplied(seen.spec().security).stream()
        .filter(ObservedSecrets.kept(seen.cluster())::contains)
        .findFirst()
        .map(
            name ->
                ClusterReadiness.blocked(
                    CredentialsPlanner.INVALID,
                    "the operator writes Secret " + name + " itself; give yours another name"));
  }

  /** Kubernetes is still deleting what a former cluster of this name owned. */
  private static Optional<ClusterReadiness> leftover(ClusterObservation seen) {
    ObjectMeta cluster = seen.cluster().getMetadata();
    return Stream.concat(objects(seen), seen.claims().stream().map(ObservedClaim::object))
        .filter(
            object ->
                object.getMetadata().getOwnerReferences().stream()
                    .anyMatch(
                        owner ->
                            owner.getKind().equals(seen.cluster().getKind())
                                && owner.getName().equals(cluster.getName())
                                && !owner.getUid().equals(cluster.getUid())))
        .findFirst()
        .map(
            object ->
                ClusterReadiness.waiting(
                    "AwaitingDeletion", describe(object) + " of a deleted cluster still exists"));
  }

  private static Optional<ClusterReadiness> foreignObject(ClusterObservation seen) {
    return objects(seen)
        .filter(object -> !object.hasOwnerReferenceFor(seen.cluster()) && !isOrphan(seen, object))
        .findFirst()
        .map(
            object ->
                ClusterReadiness.blocked(
                    "NameTaken",
                    describe(object)
                        + " is not part of this cluster; delete it, or give the cluster another name"));
  }

  /** As left by a deletion with {@code --cascade=orphan}, or by a restore from a backup tool. */
  private static boolean isOrphan(ClusterObservation seen, HasMetadata object) {
    ObjectMeta metadata = object.getMetadata();
    return metadata.getOwnerReferences().isEmpty()
        && metadata
            .getLabels()
            .entrySet()
            .containsAll(ClusterLabels.common(seen.name()).entrySet());
  }

  private static String describe(HasMetadata object) {
    return object.getKind() + " " + object.getMetadata().getName();
  }
}
