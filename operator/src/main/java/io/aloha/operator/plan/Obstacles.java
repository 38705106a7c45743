package io.aloha.operator.plan;

import io.aloha.operator.desired.Labels;
import io.aloha.operator.observe.Observation;
import io.aloha.operator.observe.ObservedClaim;
import io.aloha.operator.observe.Secrets;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds reasons to write nothing at all. */
final class Obstacles {
  private Obstacles() {}

  static Optional<Verdict> find(Observation seen) {
    return leftover(seen).or(() -> reservedSecret(seen)).or(() -> foreignPart(seen));
  }

  private static Stream<HasMetadata> parts(Observation seen) {
    return Stream.concat(
        seen.parts().stream(),
        Secrets.kept(seen.cluster()).stream().flatMap(name -> seen.secrets().get(name).stream()));
  }

  private static Optional<Verdict> reservedSecret(Observation seen) {
    return Secrets.supplied(seen.spec().security).stream()
        .filter(Secrets.kept(seen.cluster())::contains)
        .findFirst()
        .map(
            name ->
                Verdict.blocked(
                    Credentials.INVALID,
                    "the operator writes Secret " + name + " itself; give yours another name"));
  }

  /** Kubernetes is still deleting what a former cluster of this name owned. */
  private static Optional<Verdict> leftover(Observation seen) {
    ObjectMeta cluster = seen.cluster().getMetadata();
    return Stream.concat(parts(seen), seen.claims().stream().map(ObservedClaim::object))
        .filter(
            part ->
                part.getMetadata().getOwnerReferences().stream()
                    .anyMatch(
                        owner ->
                            owner.getKind().equals(seen.cluster().getKind())
                                && owner.getName().equals(cluster.getName())
                                && !owner.getUid().equals(cluster.getUid())))
        .findFirst()
        .map(
            part ->
                Verdict.waiting(
                    "AwaitingDeletion", describe(part) + " of a deleted cluster still exists"));
  }

  private static Optional<Verdict> foreignPart(Observation seen) {
    return parts(seen)
        .filter(part -> !part.hasOwnerReferenceFor(seen.cluster()) && !isOrphan(seen, part))
        .findFirst()
        .map(
            part ->
                Verdict.blocked(
                    "NameTaken",
                    describe(part)
                        + " is not part of this cluster; delete it, or give the cluster another name"));
  }

  /** As left by a deletion with {@code --cascade=orphan}, or by a restore from a backup tool. */
  private static boolean isOrphan(Observation seen, HasMetadata part) {
    ObjectMeta metadata = part.getMetadata();
    return metadata.getOwnerReferences().isEmpty()
        && metadata.getLabels().entrySet().containsAll(Labels.common(seen.name()).entrySet());
  }

  private static String describe(HasMetadata part) {
    return part.getKind() + " " + part.getMetadata().getName();
  }
}
