package io.aloha.engine.manager;

import static java.util.Objects.requireNonNull;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Divergence;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Role;
import io.aloha.cluster.membership.SlotLayout;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.membership.SlotMove;
import io.aloha.cluster.membership.Topology;
import io.aloha.engine.message.ReplicaState;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Brings the partitions toward the topology, a step a version. To grow, it founds empty partitions
 * and moves slots to them. To shrink, it moves the slots off the last ones, stops sending them
 * operations, and removes them. A step waits until every partition has finished the one before.
 */
final class ReshardPlanner {
  private final FailureDetector detector;
  private final Topology topology;
  private final MembershipDraft draft;
  private final ReplicaPlanner replicas;
  private final int wanted;

  ReshardPlanner(
      FailureDetector detector, Topology topology, MembershipDraft draft, ReplicaPlanner replicas) {
    this.detector = detector;
    this.topology = topology;
    this.draft = draft;
    this.replicas = replicas;
    wanted = topology.partitions();
  }

  /** Drops the partitions that hold nothing yet, from the first that is unwanted or has failed. */
  void dropUnfit(boolean force) {
    for (int partition = draft.layout().needed(); partition < draft.partitions(); partition++) {
      if (partition >= wanted || force || !replicas.hasSoundReplica(partition)) {
        removeFrom(partition, "is dropped with its empty partition");
      }
    }
  }

  /**
   * Takes the next step, if one is due.
   *
   * @param recruit gives a back end that could found that partition
   * @param mayRetry enough time has passed to try again what was refused
   */
  void step(Function<Integer, Optional<ObservedNode>> recruit, boolean mayRetry) {
    SlotLayout layout = draft.layout();
    SlotMove move = layout.move();
    SlotMove next = layout.slots().nextMove(wanted);
    if (move != null && (!move.equals(next) || !draft.losses.isEmpty())) {
      abandon(move);
    } else if (draft.hasChanges()) {
      return;
    } else if (draft.divergences().stream().anyMatch(Divergence::isDisputed)) {
      // A cut-over would spread one side's data, and delete the other's, before anyone has chosen.
      return;
    } else if (move != null) {
      follow(move);
    } else if (next == null && !draft.agenda().refusal().isEmpty()) {
      draft.set(draft.agenda().withRefusal(""), "no slots need to move");
    } else if (!isReadyForNextStep()) {
      return;
    } else if (layout.isRetiring()) {
      SlotMap slots = layout.slots();
      removeFrom(slots.partitions(), "retires with its partition");
      draft.set(slots, null, slots.partitions(), "there are " + count(slots.partitions()));
    } else if (next == null) {
      retire(layout);
    } else if (draft.partitions() < wanted) {
      found(recruit);
    } else if (draft.agenda().refusal().isEmpty() || mayRetry) {
      start(next);
    }
  }

  private void follow(SlotMove move) {
    ReplicaState.ReshardState target = shareOf(move.target());
    if (isCrowded(move.target())) {
      abandon(move);
      refuse(noRoomIn(move.target()));
    } else if (target != null && target.copied() && isReadyForNextStep()) {
      SlotMap slots = draft.layout().slots().after(move);
      draft.set(slots, null, draft.layout().needed(), "moved " + move);
      SlotMove next = slots.nextMove(wanted);
      if (next != null && next.target() < draft.partitions() && isReady(next.target())) {
        begin(next);
      }
    }
  }

  private void abandon(SlotMove move) {
    draft.set(draft.layout().slots(), null, draft.layout().needed(), "gave up moving " + move);
  }

  private void retire(SlotLayout layout) {
    SlotMap slots = new SlotMap(layout.slots().ranges());
    if (!slots.equals(layout.slots())) {
      draft.set(slots, null, layout.needed(), "operations go to " + count(slots.partitions()));
    }
  }

  private void found(Function<Integer, Optional<ObservedNode>> recruit) {
    List<ObservedNode> founders =
        IntStream.range(draft.partitions(), wanted)
            .boxed()
            .map(recruit)
            .takeWhile(Optional::isPresent)
            .map(Optional::orElseThrow)
            .toList();
    for (ObservedNode founder : founders) {
      int partition = founder.replica().identity().partition();
      draft.put(
          founder.as(partition, Role.PRIMARY, draft.newVolumeId()),
          "founds partition " + partition);
      draft.witnesses.add(founder);
    }
  }

  private void start(SlotMove move) {
    String refusal = isCrowded(move.target()) ? noRoomIn(move.target()) : misfit();
    if (!refusal.isEmpty()) {
      refuse(refusal);
    } else if (isReady(move.target())) {
      begin(move);
    }
  }

  private void begin(SlotMove move) {
    SlotLayout layout = draft.layout();
    SlotMap slots =
        new SlotMap(layout.slots().ranges(), Math.max(layout.needed(), move.target() + 1));
    draft.set(slots, move, slots.partitions(), "moving " + move);
    if (!draft.agenda().refusal().isEmpty()) {
      draft.set(draft.agenda().withRefusal(""), "there is room now");
    }
  }

  /** A new partition gets its first key only once all its replicas are in sync. */
  private boolean isReady(int partition) {
    return partition < draft.layout().needed()
        || topology.nodes().stream()
            .filter(place -> place.partition() == partition)
            .map(place -> draft.member(place.name()))
            .allMatch(member -> member != null && member.role().inSync() && holdsItsVolume(member));
  }

  private boolean holdsItsVolume(Member member) {
    ObservedNode observed = detector.up(member);
    return observed != null && observed.holdsVolumeOf(member);
  }

  /**
   * Why a shrink would not fit, or empty. It takes the keys to be spread evenly over the slots that
   * move.
   */
  private String misfit() {
    SlotMap slots = draft.layout().slots();
    if (wanted >= slots.owners()) {
      return "";
    }
    int[] surplus = slots.surplus(wanted);
    double bytesPerSlot =
        IntStream.range(wanted, slots.owners())
                .mapToDouble(partition -> requireNonNull(shareOf(partition)).ownedBytes())
                .sum()
            / slots.slotsToMove(wanted);
    for (int partition = 0; partition < wanted; partition++) {
      ReplicaState.ReshardState reshard = requireNonNull(shareOf(partition));
      if (reshard.ownedBytes() - bytesPerSlot * surplus[partition]
          > 0.75 * (double) reshard.limitBytes()) {
        return "the data would not fit in "
            + count(wanted)
            + ", filling over three quarters of a back end's memory for data; delete keys, add memory or keep more partitions";
      }
    }
    return "";
  }

  private static String noRoomIn(int partition) {
    return "partition "
        + partition
        + " has too little memory or disk free for more slots; delete keys, add room or keep more partitions";
  }

  private void refuse(String why) {
    if (!why.equals(draft.agenda().refusal())) {
      draft.set(draft.agenda().withRefusal(why), why);
    }
  }

  private boolean isCrowded(int partition) {
    return draft.inSync(partition).stream()
        .map(detector::up)
        .anyMatch(observed -> observed != null && observed.replica().reshard().crowded());
  }

  private boolean isReadyForNextStep() {
    return IntStream.range(0, draft.base.layout().needed())
        .mapToObj(this::shareOf)
        .allMatch(reshard -> reshard != null && reshard.readyForNextStep());
  }

  /** What the partition's primary reports under the present layout. */
  private ReplicaState.@Nullable ReshardState shareOf(int partition) {
    ObservedNode primary = detector.up(draft.base.primary(partition));
    return primary != null
            && primary.replica().reshard().layoutVersion() == draft.base.layout().version()
        ? primary.replica().reshard()
        : null;
  }

  private void removeFrom(int partition, String cause) {
    draft.all(Component.BACKEND).stream()
        .filter(member -> member.partition() >= partition)
        .forEach(member -> draft.remove(member, cause));
  }

  private static String count(int partitions) {
    return partitions + (partitions == 1 ? " partition" : " partitions");
  }
}
