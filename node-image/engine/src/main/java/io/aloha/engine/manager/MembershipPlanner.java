package io.aloha.engine.manager;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.RequestProgress;
import io.aloha.cluster.membership.Role;
import io.aloha.cluster.membership.SlotLayout;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.membership.Topology;
import io.aloha.engine.host.Peer;
import io.aloha.engine.link.SilenceClock;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans the next membership: one safe step from the current one toward the topology, given who
 * answers. It changes nothing itself.
 */
final class MembershipPlanner {
  private static final String SHUTS_DOWN = "shuts down";

  private final FailureDetector detector;
  private final SilenceClock clock;
  private final RejoinBackoff backoff;
  private final Peer self;
  private final Topology topology;

  MembershipPlanner(
      FailureDetector detector,
      SilenceClock clock,
      RejoinBackoff backoff,
      Peer self,
      Topology topology) {
    this.detector = detector;
    this.clock = clock;
    this.backoff = backoff;
    this.self = self;
    this.topology = topology;
  }

  /** Fills in a draft that has this epoch manager as its primary. */
  void plan(MembershipDraft draft, Set<Long> shortVolumes, PlanningInputs inputs, boolean force) {
    DivergencePlanner divergences = new DivergencePlanner(detector, draft, inputs.findings());
    ReplicaPlanner replicas =
        new ReplicaPlanner(detector, clock, topology, draft, shortVolumes, divergences::isVerified);
    ReshardPlanner reshardPlanner = new ReshardPlanner(detector, topology, draft, replicas);
    lead(draft);
    if (inputs.chosen() != null) {
      divergences.keep(inputs.chosen());
    }
    reshardPlanner.dropUnfit(force);
    int partitions = draft.partitions();
    for (int partition = 0; partition < partitions; partition++) {
      replicas.keepSurvivors(partition, force);
    }
    if (draft.isBlocked()) {
      return;
    }
    divergences.judge();
    if (!draft.forced.isEmpty()) {
      replicas.keepOneEach();
    }
    for (Member member : draft.base.members()) {
      if (member.equals(draft.member(member.name())) && !member.name().equals(self.name())) {
        review(draft, replicas, member);
      }
    }
    BrokenPaths.mend(draft, detector, replicas, inputs.suspects());
    admit(draft, divergences::admittedId);
    for (int partition = 0; partition < partitions; partition++) {
      replicas.finish(partition);
    }
    if (!draft.base.settings().equals(topology.settings())) {
      draft.note("the settings changed");
    }
    noteCheckpoint(draft);
    reshardPlanner.step(partition -> recruit(draft, partition), backoff.isRested());
    divergences.finish(topology);
    new LevelPlanner(detector, self, topology).raise(draft);
    if (detector.live().stream()
        .noneMatch(observed -> observed.heartbeat.component() == Component.FRONTEND)) {
      draft.block(false, "no front end answers");
    }
  }

  private void lead(MembershipDraft draft) {
    Member primary = draft.base.manager();
    if (primary.incarnation() != self.incarnation()) {
      draft.put(primary.withRole(Role.BACKUP));
      if (detector.state(primary).isGone()) {
        draft.remove(primary, reasonAbsent(detector.state(primary)));
      } else if (detector.isLeaving(primary)) {
        draft.remove(primary, SHUTS_DOWN);
      } else if (!topology.favours(primary.name())) {
        draft.note(primary.name() + " hands over to " + self.name());
      }
      draft.put(selfAsPrimary(), "is the primary epoch manager");
    }
  }

  private void noteCheckpoint(MembershipDraft draft) {
    long due = draft.base.checkpointDue(topology);
    if (due != 0
        && draft.base.inSync().stream()
            .map(detector::up)
            .allMatch(observed -> observed != null && observed.replica().checkpoint() == due)) {
      draft.set(draft.agenda().withCheckpoint(due), "the requested checkpoint is written");
    }
  }

  private Optional<ObservedNode> recruit(MembershipDraft draft, int partition) {
    return topology.nodes().stream()
        .filter(
            place ->
                place.partition() == partition
                    && draft.isVacant(place.name())
                    && backoff.admits(place.name()))
        .flatMap(place -> Stream.ofNullable(fitting(place)))
        .filter(observed -> !observed.replica().stuck())
        .findFirst();
  }

  private Member selfAsPrimary() {
    return new Member(
        self.name(),
        Component.EPOCH_MANAGER,
        Member.NO_PARTITION,
        Role.PRIMARY,
        self.address(),
        self.incarnation(),
        0);
  }

  private void review(MembershipDraft draft, ReplicaPlanner replicas, Member member) {
    boolean backEnd = member.component() == Component.BACKEND;
    if (detector.state(member).isGone()) {
      draft.remove(member, reasonAbsent(detector.state(member)));
    } else if (detector.isLeaving(member)
        && (backEnd ? replicas.outlasts(member) : draft.all(member.component()).size() > 1)) {
      draft.remove(member, SHUTS_DOWN);
    } else if (!topology.wants(member.name()) && (!backEnd || replicas.isSpare(member))) {
      draft.remove(member, "is no longer wanted");
    } else if (backEnd && !member.role().inSync() && draft.losses.isEmpty()) {
      replicas.advance(member);
    } else if (member.component() == Component.FRONTEND && !draft.losses.isEmpty()) {
      // It may have answered batches that are now cut, so it returns under a new identity.
      draft.remove(member, "starts over");
    }
  }

  private void admit(MembershipDraft draft, LongUnaryOperator admittedId) {
    for (Topology.Place place : topology.nodes()) {
      ObservedNode observed = fitting(place);
      boolean needed =
          place.component() == Component.FRONTEND && draft.all(Component.FRONTEND).isEmpty();
      if (observed == null
          || !draft.isVacant(place.name())
          || !(needed || backoff.admits(place.name()))) {
        continue;
      }
      switch (place.component()) {
        case FRONTEND ->
            draft.put(observed.as(Member.NO_PARTITION, Role.PRIMARY, draft.newIdentity()), "joins");
        case EPOCH_MANAGER -> draft.put(observed.as(Member.NO_PARTITION, Role.BACKUP, 0), "joins");
        case BACKEND -> {
          if (place.partition() < draft.partitions() && !observed.replica().stuck()) {
            draft.put(
                observed.as(
                    place.partition(),
                    Role.LEARNER,
                    admittedId.applyAsLong(observed.replica().identity().volumeId())),
                "joins as a learner");
          }
        }
      }
    }
  }

  /** The node that answers in that place, if it is of the right kind. */
  private @Nullable ObservedNode fitting(Topology.Place place) {
    ObservedNode observed = detector.live(place.name());
    boolean fits =
        observed != null
            && !observed.heartbeat.leaving()
            && observed.heartbeat.component() == place.component()
            && (place.component() != Component.BACKEND || observed.isReplicaOf(place.partition()));
    return fits ? observed : null;
  }

  /**
   * Drafts version 1, which needs every wanted back end to show a blank volume: a silent one might
   * hold data.
   */
  MembershipDraft found(long clusterId) {
    MembershipDraft draft =
        new MembershipDraft(
            new Membership(
                0,
                clusterId,
                1,
                "",
                topology.settings(),
                SlotLayout.of(SlotMap.even(topology.partitions())),
                topology.restore() ? RequestProgress.AWAITING_RESTORE : RequestProgress.NONE,
                List.of(selfAsPrimary())),
            1);
    new LevelPlanner(detector, self, topology).found(draft);
    for (Topology.Place place : topology.nodes()) {
      ObservedNode observed = fitting(place);
      if (place.component() != Component.BACKEND) {
        continue;
      }
      if (observed == null || observed.heartbeat.version() > 0) {
        draft.block(false, "waiting for " + place.name());
      } else if (!observed.replica().damage().isEmpty()) {
        draft.block(
            true,
            place.name()
                + " has a damaged volume ("
                + observed.replica().damage()
                + "), and there is no membership");
      } else if (place.partition() >= topology.partitions()) {
        draft.witnesses.add(observed);
      } else {
        Role role = draft.inSync(place.partition()).isEmpty() ? Role.PRIMARY : Role.BACKUP;
        draft.put(observed.as(place.partition(), role, observed.replica().identity().volumeId()));
        draft.witnesses.add(observed);
      }
    }
    admit(draft, LongUnaryOperator.identity());
    return draft;
  }

  static String reasonAbsent(FailureDetector.State state) {
    return switch (state) {
      case RESTARTED -> "restarted";
      case REFUSED -> "refuses connections";
      case SILENT, UNKNOWN, UP -> "is silent";
    };
  }
}
