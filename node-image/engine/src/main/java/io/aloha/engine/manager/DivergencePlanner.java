package io.aloha.engine.manager;

import static java.util.Objects.requireNonNull;

import io.aloha.cluster.membership.Divergence;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Role;
import io.aloha.cluster.membership.Topology;
import io.aloha.engine.epoch.ReplicaComparison;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Decides what becomes of replicas whose digests differ. A volume is overwritten only after a
 * majority of the in-sync replicas, or a person, has decided against it.
 */
record DivergencePlanner(
    FailureDetector detector, MembershipDraft draft, ReplicaComparison.Findings findings) {
  /**
   * Takes the replicas that differ out of the in-sync set. Every partition must have a survivor.
   */
  void judge() {
    findings.differences().forEach(this::judge);
  }

  private void judge(ReplicaComparison.Difference difference) {
    Map<Member, Long> digests = difference.digests();
    // A joiner has no vote, since it may be a copy of the very replica that is wrong.
    List<Member> voters = draft.base.inSync(difference.partition());
    List<Member> survivors =
        voters.stream()
            .filter(this::staysInSync)
            .sorted(Comparator.comparing(Member::role))
            .toList();
    if (survivors.isEmpty()) {
      return;
    }
    Optional<Long> majority =
        survivors.stream()
            .map(digests::get)
            .filter(
                digest -> {
                  long votes = voters.stream().map(digests::get).filter(digest::equals).count();
                  return votes > 1 && 2 * votes > voters.size();
                })
            .findFirst();
    Long serving = majority.orElseGet(() -> requireNonNull(digests.get(survivors.get(0))));
    Divergence.State state =
        majority.isPresent() ? Divergence.State.OUTVOTED : Divergence.State.DISPUTED;
    digests.forEach(
        (replica, digest) -> {
          if (!digest.equals(serving)) {
            setAside(
                new Divergence(
                    replica.name(),
                    replica.partition(),
                    replica.identity(),
                    difference.epoch(),
                    difference.timeMillis(),
                    state));
          }
        });
  }

  private boolean staysInSync(Member voter) {
    Member now = draft.member(voter.name());
    return now != null
        && now.role().inSync()
        && now.identity() == voter.identity()
        && detector.up(now) != null;
  }

  /**
   * A disputed replica goes on as a joiner, so that it still gets every epoch and can be kept
   * without losing one. An outvoted one is expelled, and returns under a new volume id.
   */
  private void setAside(Divergence divergence) {
    draft.put(divergence);
    draft.note(divergence.describe());
    Member member = draft.member(divergence.node());
    if (member == null || member.identity() != divergence.volumeId()) {
      return;
    }
    if (divergence.isDisputed()) {
      draft.put(member.withRole(Role.JOINING));
    } else {
      draft.expel(member, "starts over");
    }
  }

  /** Ends a dispute in favour of that node, if {@link DisputeResolution} still allows it. */
  void keep(String node) {
    DisputeResolution choice = DisputeResolution.of(node, draft.base, detector);
    if (choice.refusal().isEmpty()) {
      Member kept = requireNonNull(draft.member(node));
      draft.note(node + " was chosen");
      if (!kept.role().inSync()) {
        // It has caught up under the base version, whose commits all waited for its disk. So it has
        // every acknowledged write, like any joiner that is promoted.
        draft.put(kept.withRole(Role.PRIMARY));
        draft.divergences().stream()
            .filter(own -> own.volumeId() == kept.identity())
            .forEach(draft::forget);
      }
      choice.overwritten().forEach(this::setAside);
    }
  }

  /** Whether a learner that has caught up may count as a copy. */
  boolean isVerified(Member learner) {
    // It may have agreed in one round and differed in the next.
    return draft.base.level() < Levels.DIGESTS
        || (findings.agreeing().contains(learner) && !draft.isDisputed(learner));
  }

  /** The volume id under which a back end is admitted. A new one makes it copy a whole snapshot. */
  long admittedId(long volumeId) {
    return draft.divergences().stream()
            .anyMatch(found -> found.volumeId() == volumeId && !found.isDisputed())
        ? draft.newVolumeId()
        : volumeId;
  }

  /**
   * Brings the records in line with the members of a draft that is otherwise complete. A dispute
   * outlasts its node's start on another volume, since the disputed one may come back.
   */
  void finish(Topology topology) {
    for (Divergence found : draft.divergences()) {
      Member member = draft.member(found.node());
      boolean inSync = member != null && member.role().inSync();
      if (found.partition() >= draft.partitions()
          || (!found.isDisputed() && !topology.wants(found.node()))) {
        draft.forget(found);
        draft.note("the divergence of " + found.node() + " no longer matters");
      } else if (inSync && draft.forced.contains(found.partition())) {
        draft.forget(found);
      } else if (inSync && found.state() == Divergence.State.OUTVOTED) {
        draft.put(found.withState(Divergence.State.REPAIRED));
      }
    }
  }
}
