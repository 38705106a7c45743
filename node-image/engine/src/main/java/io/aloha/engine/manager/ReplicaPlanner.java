package io.aloha.engine.manager;

import static java.util.Objects.requireNonNull;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Role;
import io.aloha.cluster.membership.Topology;
import io.aloha.engine.link.SilenceClock;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.ReplicaState;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Decides which back ends hold a partition's data. Every rule here errs toward waiting: a wrong
 * choice loses acknowledged writes.
 */
final class ReplicaPlanner {
  /**
   * How many failure timeouts a partition whose replicas all restarted waits for the slower ones.
   */
  private static final int COLD_START_TIMEOUTS = 5;

  private final FailureDetector detector;
  private final SilenceClock clock;
  private final Topology topology;
  private final MembershipDraft draft;
  private final Set<Long> shortVolumes;
  private final Predicate<Member> verified;

  /**
   * Recovery has found that {@code shortVolumes} lack a committed epoch, and {@code verified} says
   * whether a learner has the same data as the in-sync replicas.
   */
  ReplicaPlanner(
      FailureDetector detector,
      SilenceClock clock,
      Topology topology,
      MembershipDraft draft,
      Set<Long> shortVolumes,
      Predicate<Member> verified) {
    this.verified = verified;
    this.detector = detector;
    this.clock = clock;
    this.topology = topology;
    this.draft = draft;
    this.shortVolumes = shortVolumes;
  }

  /** Keeps the in-sync replicas that are fit to stay, or blocks the draft. */
  void keepSurvivors(int partition, boolean force) {
    List<Member> inSync = draft.inSync(partition);
    List<Member> stayed =
        inSync.stream()
            .filter(
                member -> detector.up(member) != null && !shortVolumes.contains(member.identity()))
            .toList();
    if (!stayed.isEmpty()) {
      keep(inSync, stayed);
    } else if (inSync.stream()
        .anyMatch(member -> detector.state(member) == FailureDetector.State.UNKNOWN)) {
      draft.block(false, "waiting to hear from partition " + partition);
    } else {
      List<Member> returned = inSync.stream().filter(this::hasReturned).toList();
      if (!returned.isEmpty()) {
        restart(partition, inSync, returned);
      } else if (!force || !promoteByForce(partition, inSync)) {
        draft.block(
            true,
            "partition "
                + partition
                + " has no in-sync replica: "
                + inSync.stream()
                    .map(member -> member.name() + " " + reasonAbsent(member))
                    .collect(Collectors.joining(", "))
                + "; if none can return, see aloha recover --partition "
                + partition);
      }
    }
  }

  /** Whether one of its in-sync replicas may well be working, and means to stay. */
  boolean hasSoundReplica(int partition) {
    return draft.inSync(partition).stream()
        .anyMatch(
            member ->
                detector.state(member) == FailureDetector.State.UNKNOWN || canTakeOver(member));
  }

  private boolean canTakeOver(Member member) {
    ObservedNode observed = detector.up(member);
    return observed != null
        && !observed.heartbeat.leaving()
        && !observed.replica().stuck()
        && !shortVolumes.contains(member.identity());
  }

  /** Whether the partition has an in-sync replica that goes on when this member has stopped. */
  boolean outlasts(Member member) {
    return !member.role().inSync()
        || draft.inSync(member.partition()).stream().anyMatch(this::canTakeOver);
  }

  private void keep(List<Member> inSync, List<Member> stayed) {
    List<Member> healthy =
        stayed.stream().filter(member -> !observed(member).replica().stuck()).toList();
    for (Member member : inSync) {
      if (detector.state(member).isGone() || shortVolumes.contains(member.identity())) {
        draft.remove(member, reasonAbsent(member));
      } else if (!healthy.isEmpty() && stayed.contains(member) && !healthy.contains(member)) {
        draft.expel(member, "has a disk that does not answer");
      }
    }
  }

  /**
   * Whether a new run of the member has its volume, with every epoch that any in-sync replica knows
   * to be committed.
   */
  private boolean hasReturned(Member member) {
    ObservedNode observed = detector.live(member.name());
    return observed != null
        && observed.holdsVolumeOf(member)
        && !shortVolumes.contains(member.identity())
        && observed.replica().newestCap().epoch() >= newestCommitted().epoch();
  }

  private ReplicaState.CapMark newestCommitted() {
    ReplicaState.CapMark newest = ReplicaState.CapMark.of(Cap.ORIGIN);
    for (Member member : draft.base.inSync()) {
      ObservedNode observed = detector.live(member.name());
      if (observed != null
          && observed.holdsVolumeOf(member)
          && observed.replica().computed().epoch() > newest.epoch()) {
        newest = observed.replica().computed();
      }
    }
    return newest;
  }

  /**
   * None stayed up. A damaged last record looks like a torn tail, so only those with the newest cap
   * are trusted.
   */
  private void restart(int partition, List<Member> inSync, List<Member> returned) {
    long firstBack =
        returned.stream().mapToLong(member -> observed(member).firstHeardAt).min().orElseThrow();
    if (inSync.stream().anyMatch(member -> detector.live(member.name()) == null)
        && clock.now() - firstBack < COLD_START_TIMEOUTS * clock.timeout()) {
      draft.block(false, "waiting for the other replicas of partition " + partition + " to start");
      return;
    }
    ReplicaState.CapMark newest =
        returned.stream()
            .map(member -> observed(member).replica().newestCap())
            .max(ReplicaState.CapMark.ORDER)
            .orElseThrow();
    for (Member member : inSync) {
      if (!returned.contains(member)) {
        draft.remove(member, reasonAbsent(member));
      } else if (ReplicaState.CapMark.ORDER.compare(observed(member).replica().newestCap(), newest)
          < 0) {
        draft.remove(member, "restarted behind its peer");
      } else {
        draft.put(
            observed(member).as(partition, member.role(), member.identity()),
            "restarted with its data");
      }
    }
  }

  private boolean promoteByForce(int partition, List<Member> inSync) {
    Optional<ObservedNode> best =
        detector.live().stream()
            .filter(observed -> observed.isReplicaOf(partition))
            .max(
                Comparator.comparing(
                    (ObservedNode observed) -> observed.replica().computed(),
                    ReplicaState.CapMark.ORDER));
    if (best.isEmpty()) {
      return false;
    }
    ReplicaState.CapMark has = best.get().replica().computed();
    String name = best.get().peer.name();
    draft.losses.add(
        has.epoch() == 0
            ? "partition " + partition + " restarts empty on " + name + ": ALL its keys are lost"
            : "partition "
                + partition
                + " goes back to what "
                + name
                + " had at "
                + Instant.ofEpochMilli(has.timeMillis())
                + " (epoch "
                + has.epoch()
                + "): any later write to it is lost");
    draft.forced.add(partition);
    inSync.forEach(member -> draft.remove(member, "is given up"));

    draft.put(best.get().as(partition, Role.PRIMARY, draft.newVolumeId()), "is promoted by force");
    return true;
  }

  /**
   * After a forced promotion, replicas of the other partitions may differ in which of the lost
   * partition's exports they got. So each partition goes on from one, and the rest copy it.
   */
  void keepOneEach() {
    Set<Integer> kept = new HashSet<>();
    for (Member member : draft.all(Component.BACKEND)) {
      if (!(member.role().inSync()
          && detector.up(member) != null
          && kept.add(member.partition()))) {
        draft.remove(member, "starts over");
      }
    }
  }

  /** Why a member cannot serve, to follow its name. */
  private String reasonAbsent(Member member) {
    ObservedNode observed = detector.live(member.name());
    if (observed == null || !observed.isReplicaOf(member.partition())) {
      String hint =
          topology.wants(member.name())
              ? ""
              : " (the topology no longer lists it; raise the replicas again so that it can be found)";
      return MembershipPlanner.reasonAbsent(detector.state(member)) + hint;
    }
    if (!observed.replica().damage().isEmpty()) {
      return "has a damaged volume (" + observed.replica().damage() + ")";
    }
    if (shortVolumes.contains(member.identity())) {
      return "lacks committed epochs";
    }
    if (!observed.holdsVolumeOf(member)) {
      return "restarted with another volume";
    }
    return draft.inSync(member.partition()).stream().anyMatch(peer -> detector.up(peer) != null)
            || hasReturned(member)
        ? "restarted"
        : "restarted without its newest epochs";
  }

  /** Moves a learner on by a step if it has reported, under this very version, that it is ready. */
  void advance(Member learner) {
    ObservedNode observed = detector.up(learner);
    if (observed == null || observed.heartbeat.version() != draft.base.version()) {
      return;
    }
    ReplicaState state = observed.replica();
    if (state.stuck()) {
      draft.expel(learner, "has a disk that does not answer");
    } else if (state.progress() == ReplicaState.Progress.CAUGHT_UP && verified.test(learner)) {
      draft.put(learner.withRole(Role.BACKUP), "is in sync");
    } else if (state.progress() == ReplicaState.Progress.OVERRUN) {
      draft.put(learner.withRole(Role.LEARNER), "fell behind while joining");
    } else if (state.progress() == ReplicaState.Progress.CLOSE && learner.role() == Role.LEARNER) {
      draft.put(learner.withRole(roleWhenClose()), "is joining");
    }
  }

  private static Role roleWhenClose() {
    return Role.JOINING;
  }

  /** Whether the partition can do without this member, and still take writes. */
  boolean isSpare(Member member) {
    return !member.role().inSync()
        || draft.inSync(member.partition()).stream()
                .filter(
                    peer ->
                        !peer.equals(member)
                            && detector.up(peer) != null
                            && topology.wants(peer.name()))
                .count()
            >= topology.settings().minInSync();
  }

  /**
   * Names a primary if the partition has none or its own yields, and lists as witnesses those that
   * the draft relies on.
   */
  void finish(int partition) {
    List<Member> inSync = draft.inSync(partition);
    List<Member> answering = inSync.stream().filter(member -> detector.up(member) != null).toList();
    // Those that stay may have died with those that leave, and lost what was not synced.
    answering.forEach(member -> draft.witnesses.add(observed(member)));
    Optional<Member> primary =
        inSync.stream().filter(member -> member.role() == Role.PRIMARY).findFirst();
    Optional<Member> successor =
        answering.stream()
            .filter(member -> topology.favours(member.name()) && canTakeOver(member))
            .findFirst();
    if (primary.isEmpty()) {
      draft.put(
          successor.orElse(answering.get(0)).withRole(Role.PRIMARY),
          "is the primary of partition " + partition);
    } else if (successor.isPresent() && !topology.favours(primary.get().name())) {
      draft.put(primary.get().withRole(Role.BACKUP), "hands over to " + successor.get().name());
      draft.put(successor.get().withRole(Role.PRIMARY));
    }
  }

  private ObservedNode observed(Member member) {
    return requireNonNull(detector.live(member.name()));
  }
}
