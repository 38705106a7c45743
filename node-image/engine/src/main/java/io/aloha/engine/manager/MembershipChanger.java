package io.aloha.engine.manager;

import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Topology;
import io.aloha.engine.host.NodeHost;
import io.aloha.engine.link.SilenceClock;
import io.aloha.engine.message.Notice;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Moves the membership: decides whether this epoch manager should, drafts the next version, checks
 * its witnesses and swaps it in.
 */
final class MembershipChanger {
  /**
   * A rebuilt membership skips this many versions, which might have been used without any back end
   * hearing of them.
   */
  private static final long REBUILD_GAP = 1_000;

  private final NodeHost host;
  private final SilenceClock clock;
  private final FailureDetector detector;
  private final RejoinBackoff backoff;
  private final MembershipStoreClient store;
  private final LongSupplier beacon;
  private final RestoreRequests restores;
  private final long newClusterId;
  private final Set<Long> shortVolumes = new HashSet<>();
  private Notice.Health obstacle = new Notice.Health(false, "the topology has not been read yet");
  private @Nullable Membership proposed;
  private long proposedInRound;
  private long proposedAt;

  /** The {@code beacon} sends a new round of beacons and gives its number. */
  MembershipChanger(
      NodeHost host,
      SilenceClock clock,
      FailureDetector detector,
      MembershipStoreClient store,
      RestoreRequests restores,
      LongSupplier beacon) {
    this.restores = restores;
    this.host = host;
    this.clock = clock;
    this.detector = detector;
    this.store = store;
    this.beacon = beacon;
    backoff = new RejoinBackoff(clock);
    newClusterId = host.random().nextLong() | 1;
  }

  void adopted(@Nullable Membership before, Membership after) {
    if (before != null) {
      backoff.observe(before, after);
    }
    shortVolumes.removeIf(
        volume -> after.inSync().stream().noneMatch(member -> member.identity() == volume));
    detector.expect(after);
    proposed = null;
  }

  /** Takes the next step, if one is due and safe. */
  void act(
      @Nullable Membership current, Topology topology, PlanningInputs inputs, boolean leaving) {
    MembershipDraft draft = draft(current, topology, inputs, false);
    restores.plan(draft);
    obstacle = draft.obstacle();
    if (draft.isBlocked() || !draft.hasChanges() || !mayLead(current, topology, leaving)) {
      proposed = null;
      return;
    }
    Membership next = draft.build(topology.settings());
    if (!next.equals(proposed)) {
      // Those that stay must answer a beacon sent after the evidence against the others: all may
      // have died together.
      proposed = next;
      proposedAt = clock.now();
      proposedInRound = beacon.getAsLong();
    } else if (store.canSwap()
        && draft.witnesses.stream()
            .allMatch(witness -> witness.heartbeat.round() >= proposedInRound)) {
      store.swap(next, swapped -> {});
    }
  }

  private MembershipDraft draft(
      @Nullable Membership current, Topology topology, PlanningInputs inputs, boolean force) {
    MembershipPlanner planner =
        new MembershipPlanner(detector, clock, backoff, host.self(), topology);
    if (current == null) {
      return planner.found(newClusterId);
    }
    boolean lost = isLost(current);
    MembershipDraft draft =
        new MembershipDraft(current, current.version() + (lost ? REBUILD_GAP : 1));
    if (lost) {
      rebuild(draft, force);
    }
    planner.plan(draft, shortVolumes, inputs, force);
    if (detector.live().stream()
        .anyMatch(observed -> observed.heartbeat.version() > current.version())) {
      draft.block(false, "a newer membership is on its way");
    }
    return draft;
  }

  private boolean isLost(Membership current) {
    return store.isCurrent() && store.storedVersion() < current.version();
  }

  /**
   * Any later version that served was stored by one of each partition's replicas, so one whole
   * partition can rule that out. One without slots cannot, since the next version may lack it.
   */
  private void rebuild(MembershipDraft draft, boolean force) {
    draft.note(
        "the membership document was lost, and is rebuilt from version " + draft.base.version());
    for (int partition = 0; partition < draft.base.slots().owners(); partition++) {
      List<Member> replicas = draft.base.written(partition);
      List<ObservedNode> answered =
          replicas.stream()
              .flatMap(
                  member ->
                      Stream.ofNullable(detector.live(member.name()))
                          .filter(observed -> observed.holdsVolumeOf(member)))
              .toList();
      if (answered.size() == replicas.size()) {
        draft.witnesses.addAll(answered);
        return;
      }
    }
    if (force) {
      draft.losses.add(
          "the membership goes on from version "
              + draft.base.version()
              + ": writes that only the missing volumes hold are lost");
    } else {
      draft.block(
          false,
          "the membership document is lost, and no partition has all the volumes of version "
              + draft.base.version()
              + "; if they cannot return, see aloha recover");
    }
  }

  /**
   * A backup takes over on evidence, or when the back ends themselves miss a primary: its own link
   * to it may be all that is broken.
   */
  private boolean mayLead(@Nullable Membership current, Topology topology, boolean leaving) {
    if (current == null || current.manager().incarnation() == host.self().incarnation()) {
      return true;
    }
    if (leaving) {
      return false;
    }
    FailureDetector.State primary = detector.state(current.manager());
    if (primary == FailureDetector.State.REFUSED || primary == FailureDetector.State.RESTARTED) {
      return true;
    }
    if (detector.isLeaving(current.manager())
        || (!topology.favours(current.manager().name()) && topology.favours(host.self().name()))) {
      return true;
    }
    return IntStream.range(0, current.layout().needed())
        .anyMatch(partition -> missesPrimary(current, partition));
  }

  private boolean missesPrimary(Membership current, int partition) {
    return current.inSync(partition).stream()
        .flatMap(member -> Stream.ofNullable(detector.live(member.name())))
        .allMatch(
            observed ->
                observed.heartbeat.version() == current.version() && !observed.heartbeat.led());
  }

  /** Answers a person's request to go on without data that cannot be had. */
  void force(Notice.Force request, @Nullable Membership current, Consumer<Notice.Verdict> answer) {
    Topology topology = store.topology();
    Consumer<String> refuse =
        why -> answer.accept(new Notice.Verdict(request.request(), false, why));
    if (current == null || topology == null) {
      refuse.accept("the cluster has no membership yet");
      return;
    }
    MembershipDraft draft = draft(current, topology, PlanningInputs.NONE, true);
    String losses =
        String.join("; ", draft.losses)
            + ". Transactions that also wrote to other partitions stay there, and so are left half done.";
    if (request.partition() < 0 || request.partition() >= current.partitions()) {
      refuse.accept(
          "there is no partition "
              + request.partition()
              + "; they are numbered 0 to "
              + (current.partitions() - 1));
    } else if (draft.isBlocked()) {
      refuse.accept(
          "nothing can be forced yet, since every partition needs a running back end: "
              + draft.obstacle().detail());
    } else if (draft.losses.isEmpty()
        || !(isLost(current) || draft.forced.contains(request.partition()))) {
      refuse.accept(
          "partition "
              + request.partition()
              + " has an in-sync replica, so there is nothing to force");
    } else if (!request.confirmed()) {
      answer.accept(new Notice.Verdict(request.request(), true, losses));
    } else if (!store.canSwap()) {
      refuse.accept("the membership store is busy or cannot be reached; try again");
    } else {
      store.swap(
          draft.build(topology.settings()),
          swapped ->
              answer.accept(
                  new Notice.Verdict(
                      request.request(),
                      swapped,
                      swapped
                          ? losses
                          : "the membership store did not confirm the change; see aloha status")));
    }
  }

  /** What keeps any new version from being made. */
  Notice.Health obstacle() {
    return obstacle;
  }

  /** Whether a change is drafted and not yet made. */
  boolean isWaiting() {
    return proposed != null;
  }

  /** Whether a change has waited so long that another epoch manager should try. */
  boolean isStuck() {
    return proposed != null && clock.since(proposedAt) > 2 * clock.timeout();
  }

  Set<Long> shortVolumes() {
    return shortVolumes;
  }
}
