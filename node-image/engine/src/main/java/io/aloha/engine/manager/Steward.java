package io.aloha.engine.manager;

import io.aloha.engine.host.Host;
import io.aloha.engine.link.Watch;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.membership.Topology;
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
final class Steward {
  /**
   * A rebuilt membership skips this many versions, which might have been used without any back end
   * hearing of them.
   */
  private static final long REBUILD_GAP = 1_000;

  private final Host host;
  private final Watch watch;
  private final Roll roll;
  private final Backoff backoff;
  private final Archive archive;
  private final LongSupplier beacon;
  private final RestoreDesk restores;
  private final long newClusterId;
  private final Set<Long> shortVolumes = new HashSet<>();
  private Notice.Health obstacle = new Notice.Health(false, "the topology has not been read yet");
  private @Nullable Membership proposed;
  private long proposedInRound;
  private long proposedAt;

  /** The {@code beacon} sends a new round of beacons and gives its number. */
  Steward(
      Host host,
      Watch watch,
      Roll roll,
      Archive archive,
      RestoreDesk restores,
      LongSupplier beacon) {
    this.restores = restores;
    this.host = host;
    this.watch = watch;
    this.roll = roll;
    this.archive = archive;
    this.beacon = beacon;
    backoff = new Backoff(watch);
    newClusterId = host.random().nextLong() | 1;
  }

  void adopted(@Nullable Membership before, Membership after) {
    if (before != null) {
      backoff.observe(before, after);
    }
    shortVolumes.removeIf(
        volume -> after.inSync().stream().noneMatch(member -> member.identity() == volume));
    roll.expect(after);
    proposed = null;
  }

  /** Takes the next step, if one is due and safe. */
  void act(
      @Nullable Membership current, Topology topology, List<String> suspects, boolean leaving) {
    Draft draft = draft(current, topology, suspects, false);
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
      proposedAt = watch.now();
      proposedInRound = beacon.getAsLong();
    } else if (archive.canSwap()
        && draft.witnesses.stream()
            .allMatch(witness -> witness.heartbeat.round() >= proposedInRound)) {
      archive.swap(next, swapped -> {});
    }
  }

  private Draft draft(
      @Nullable Membership current, Topology topology, List<String> suspects, boolean force) {
    Planner planner = new Planner(roll, watch, backoff, host.self(), topology);
    if (current == null) {
      return planner.found(newClusterId);
    }
    boolean lost = isLost(current);
    Draft draft = new Draft(current, current.version() + (lost ? REBUILD_GAP : 1));
    if (lost) {
      rebuild(draft, force);
    }
    planner.plan(draft, shortVolumes, suspects, force);
    if (roll.live().stream()
        .anyMatch(sighting -> sighting.heartbeat.version() > current.version())) {
      draft.block(false, "a newer membership is on its way");
    }
    return draft;
  }

  private boolean isLost(Membership current) {
    return archive.isCurrent() && archive.storedVersion() < current.version();
  }

  /**
   * Any later version that served was stored by one of each partition's replicas, so one whole
   * partition can rule that out. One without slots cannot, since the next version may lack it.
   */
  private void rebuild(Draft draft, boolean force) {
    draft.note(
        "the membership document was lost, and is rebuilt from version " + draft.base.version());
    for (int partition = 0; partition < draft.base.slots().owners(); partition++) {
      List<Member> replicas = draft.base.written(partition);
      List<Sighting> answered =
          replicas.stream()
              .flatMap(
                  member ->
                      Stream.ofNullable(roll.live(member.name()))
                          .filter(sighting -> sighting.holdsVolumeOf(member)))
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
    Roll.State primary = roll.state(current.manager());
    if (primary == Roll.State.REFUSED || primary == Roll.State.RESTARTED) {
      return true;
    }
    if (roll.isLeaving(current.manager())
        || (!topology.favours(current.manager().name()) && topology.favours(host.self().name()))) {
      return true;
    }
    return IntStream.range(0, current.layout().needed())
        .anyMatch(partition -> missesPrimary(current, partition));
  }

  private boolean missesPrimary(Membership current, int partition) {
    return current.inSync(partition).stream()
        .flatMap(member -> Stream.ofNullable(roll.live(member.name())))
        .allMatch(
            sighting ->
                sighting.heartbeat.version() == current.version() && !sighting.heartbeat.led());
  }

  /** Answers a person's request to go on without data that cannot be had. */
  void force(Notice.Force request, @Nullable Membership current, Consumer<Notice.Verdict> answer) {
    Topology topology = archive.topology();
    Consumer<String> refuse =
        why -> answer.accept(new Notice.Verdict(request.request(), false, why));
    if (current == null || topology == null) {
      refuse.accept("the cluster has no membership yet");
      return;
    }
    Draft draft = draft(current, topology, List.of(), true);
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
    } else if (!archive.canSwap()) {
      refuse.accept("the membership store is busy or cannot be reached; try again");
    } else {
      archive.swap(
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
    return proposed != null && watch.since(proposedAt) > 2 * watch.timeout();
  }

  Set<Long> shortVolumes() {
    return shortVolumes;
  }
}
