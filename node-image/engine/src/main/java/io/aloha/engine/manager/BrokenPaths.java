package io.aloha.engine.manager;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Chooses whom to expel when two members both answer the epoch manager but cannot reach each other.
 */
final class BrokenPaths {
  private record Path(Member from, Member to) {
    boolean touches(Member member) {
      return from.equals(member) || to.equals(member);
    }
  }

  private BrokenPaths() {}

  /**
   * Expels one end of every broken path: the end that is on more of them, else a back end that can
   * be spared, since its loss costs no client an answer.
   *
   * @param managerSuspects those that do not acknowledge this epoch manager itself
   */
  static void mend(
      MembershipDraft draft,
      FailureDetector detector,
      ReplicaPlanner replicas,
      List<String> managerSuspects) {
    List<Path> paths = new ArrayList<>();
    for (Member member : draft.base.members()) {
      ObservedNode observed = detector.up(member);
      if (observed != null && observed.heartbeat.version() == draft.base.version()) {
        add(paths, draft, detector, member.name(), observed.heartbeat.suspects());
      }
    }
    add(paths, draft, detector, draft.base.manager().name(), managerSuspects);
    while (!paths.isEmpty()) {
      Path path = paths.get(0);
      Optional<Member> victim =
          Stream.of(path.from(), path.to())
              .filter(
                  member ->
                      member.component() == Component.FRONTEND
                          || (member.component() == Component.BACKEND && replicas.isSpare(member)))
              .max(
                  Comparator.comparingLong(
                          (Member member) ->
                              paths.stream().filter(other -> other.touches(member)).count())
                      .thenComparing(member -> member.component() == Component.BACKEND)
                      .thenComparing(member -> !member.role().inSync()));
      paths.remove(0);
      victim.ifPresent(
          member -> {
            Member other = member.equals(path.from()) ? path.to() : path.from();
            draft.expel(member, "has no working path to " + other.name());
            paths.removeIf(next -> next.touches(member));
            // If the other end has in fact just died, it is the one that must go.
            Stream.ofNullable(detector.up(other)).forEach(draft.witnesses::add);
          });
    }
  }

  /** Complaints are about the base's runs, and say nothing of one that has taken such a place. */
  private static boolean counts(Member end, MembershipDraft draft, FailureDetector detector) {
    return detector.isSteady(end)
        && draft
            .base
            .member(end.name())
            .filter(was -> was.incarnation() == end.incarnation())
            .isPresent();
  }

  private static void add(
      List<Path> paths,
      MembershipDraft draft,
      FailureDetector detector,
      String reporter,
      List<String> suspects) {
    Member from = draft.member(reporter);
    for (String name : suspects) {
      Member to = draft.member(name);
      if (from != null
          && to != null
          && counts(from, draft, detector)
          && counts(to, draft, detector)
          && !detector.hasJustWoken(to)) {
        paths.add(new Path(from, to));
      }
    }
  }
}
