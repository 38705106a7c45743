package io.aloha.engine.manager;

import io.aloha.engine.host.Peer;
import io.aloha.engine.link.Watch;
import io.aloha.engine.membership.Agenda;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Layout;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.membership.Role;
import io.aloha.engine.membership.SlotMap;
import io.aloha.engine.membership.Topology;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans the next membership: one safe step from the current one toward the topology, given who
 * answers. It changes nothing itself.
 */
final class Planner {
  private static final String SHUTS_DOWN = "shuts down";

  private final Roll roll;
  private final Watch watch;
  private final Backoff backoff;
  private final Peer self;
  private final Topology topology;

  Planner(Roll roll, Watch watch, Backoff backoff, Peer self, Topology topology) {
    this.roll = roll;
    this.watch = watch;
    this.backoff = backoff;
    this.self = self;
    this.topology = topology;
  }

  /** Fills in a draft that has this epoch manager as its primary. */
  void plan(Draft draft, Set<Long> shortVolumes, List<String> suspects, boolean force) {
    ReplicaPlanner replicas = new ReplicaPlanner(roll, watch, topology, draft, shortVolumes);
    Resharder resharder = new Resharder(roll, topology, draft, replicas);
    lead(draft);
    resharder.dropUnfit(force);
    int partitions = draft.partitions();
    for (int partition = 0; partition < partitions; partition++) {
      replicas.keepSurvivors(partition, force);
    }
    if (draft.isBlocked()) {
      return;
    }
    if (!draft.forced.isEmpty()) {
      replicas.keepOneEach();
    }
    for (Member member : draft.base.members()) {
      if (member.equals(draft.member(member.name())) && !member.name().equals(self.name())) {
        review(draft, replicas, member);
      }
    }
    BrokenPaths.mend(draft, roll, replicas, suspects);
    admit(draft);
    for (int partition = 0; partition < partitions; partition++) {
      replicas.finish(partition);
    }
    if (!draft.base.settings().equals(topology.settings())) {
      draft.note("the settings changed");
    }
    noteCheckpoint(draft);
    resharder.step(partition -> recruit(draft, partition), backoff.isRested());
    if (roll.live().stream()
        .noneMatch(sighting -> sighting.heartbeat.component() == Component.FRONTEND)) {
      draft.block(false, "no front end answers");
    }
  }

  private void lead(Draft draft) {
    Member primary = draft.base.manager();
    if (primary.incarnation() != self.incarnation()) {
      draft.put(primary.withRole(Role.BACKUP));
      if (roll.state(primary).isGone()) {
        draft.remove(primary, fate(roll.state(primary)));
      } else if (roll.isLeaving(primary)) {
        draft.remove(primary, SHUTS_DOWN);
      } else if (!topology.favours(primary.name())) {
        draft.note(primary.name() + " hands over to " + self.name());
      }
      draft.put(selfAsPrimary(), "is the primary epoch manager");
    }
  }

  private void noteCheckpoint(Draft draft) {
    long due = draft.base.checkpointDue(topology);
    if (due != 0
        && draft.base.inSync().stream()
            .map(roll::up)
            .allMatch(sighting -> sighting != null && sighting.replica().checkpoint() == due)) {
      draft.set(draft.agenda().withCheckpoint(due), "the requested checkpoint is written");
    }
  }

  private Optional<Sighting> recruit(Draft draft, int partition) {
    return topology.nodes().stream()
        .filter(
            place ->
                place.partition() == partition
                    && draft.isVacant(place.name())
                    && backoff.admits(place.name()))
        .flatMap(place -> Stream.ofNullable(fitting(place)))
        .filter(sighting -> !sighting.replica().stuck())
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

  private void review(Draft draft, ReplicaPlanner replicas, Member member) {
    boolean backEnd = member.component() == Component.BACKEND;
    if (roll.state(member).isGone()) {
      draft.remove(member, fate(roll.state(member)));
    } else if (roll.isLeaving(member)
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

  private void admit(Draft draft) {
    for (Topology.Place place : topology.nodes()) {
      Sighting sighting = fitting(place);
      boolean needed =
          place.component() == Component.FRONTEND && draft.all(Component.FRONTEND).isEmpty();
      if (sighting == null
          || !draft.isVacant(place.name())
          || !(needed || backoff.admits(place.name()))) {
        continue;
      }
      switch (place.component()) {
        case FRONTEND ->
            draft.put(sighting.as(Member.NO_PARTITION, Role.PRIMARY, draft.newIdentity()), "joins");
        case EPOCH_MANAGER -> draft.put(sighting.as(Member.NO_PARTITION, Role.BACKUP, 0), "joins");
        case BACKEND -> {
          if (place.partition() < draft.partitions() && !sighting.replica().stuck()) {
            draft.put(
                sighting.as(
                    place.partition(), Role.LEARNER, sighting.replica().identity().volumeId()),
                "joins as a learner");
          }
        }
      }
    }
  }

  /** The node that answers in that place, if it is of the right kind. */
  private @Nullable Sighting fitting(Topology.Place place) {
    Sighting sighting = roll.live(place.name());
    boolean fits =
        sighting != null
            && !sighting.heartbeat.leaving()
            && sighting.heartbeat.component() == place.component()
            && (place.component() != Component.BACKEND || sighting.isReplicaOf(place.partition()));
    return fits ? sighting : null;
  }

  /**
   * Drafts version 1, which needs every wanted back end to show a blank volume: a silent one might
   * hold data.
   */
  Draft found(long clusterId) {
    Draft draft =
        new Draft(
            new Membership(
                0,
                clusterId,
                1,
                "",
                topology.settings(),
                Layout.of(SlotMap.even(topology.partitions())),
                topology.restore() ? Agenda.AWAITING_RESTORE : Agenda.NONE,
                List.of(selfAsPrimary())),
            1);
    draft.note("the cluster is new");
    for (Topology.Place place : topology.nodes()) {
      Sighting sighting = fitting(place);
      if (place.component() != Component.BACKEND) {
        continue;
      }
      if (sighting == null || sighting.heartbeat.version() > 0) {
        draft.block(false, "waiting for " + place.name());
      } else if (!sighting.replica().damage().isEmpty()) {
        draft.block(
            true,
            place.name()
                + " has a damaged volume ("
                + sighting.replica().damage()
                + "), and there is no membership");
      } else if (place.partition() >= topology.partitions()) {
        draft.witnesses.add(sighting);
      } else {
        Role role = draft.inSync(place.partition()).isEmpty() ? Role.PRIMARY : Role.BACKUP;
        draft.put(sighting.as(place.partition(), role, sighting.replica().identity().volumeId()));
        draft.witnesses.add(sighting);
      }
    }
    admit(draft);
    return draft;
  }

  static String fate(Roll.State state) {
    return switch (state) {
      case RESTARTED -> "restarted";
      case REFUSED -> "refuses connections";
      case SILENT, UNKNOWN, UP -> "is silent";
    };
  }
}
