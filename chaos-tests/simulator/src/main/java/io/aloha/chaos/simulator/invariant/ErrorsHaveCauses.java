package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.simulator.workload.RecordedCall;
import io.aloha.chaos.simulator.world.EventScheduler;
import io.aloha.chaos.simulator.world.FrameInFlight;
import io.aloha.chaos.simulator.world.SimulatedCluster;
import io.aloha.chaos.simulator.world.SimulatedMachine;
import io.aloha.chaos.simulator.world.WorldObserver;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.commands.transaction.TransactionFailure;
import io.aloha.engine.message.DataMessage;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * A client whose front end stays up and in the membership gets no error, unless a whole group of
 * nodes was out of reach, a partition was below {@code minInSync} or a disk was full. The causes
 * are taken from the simulator's own state, not from what nodes say.
 */
public final class ErrorsHaveCauses implements WorldObserver {
  private static final long SAMPLE_MICROS = 25 * EventScheduler.MILLI;

  /** How many failure timeouts a cause still counts for after it has passed. */
  private static final int ECHO_TIMEOUTS = 2;

  private enum Cause {
    GROUP_DOWN,
    TOO_FEW_REPLICAS,
    DISK_FULL,
    OUT_OF_REACH,
    NOT_A_MEMBER
  }

  /** A cause at one front end, or with an empty name at all. */
  private record Excuse(Cause cause, String frontEnd) {}

  private final SimulatedCluster cluster;
  private final Map<Excuse, Long> lastSeenMicros = new HashMap<>();

  private final Set<Long> reportedFull = new HashSet<>();

  public ErrorsHaveCauses(SimulatedCluster cluster) {
    this.cluster = cluster;
    sampleForever();
  }

  @Override
  public void swapped(Membership next) {
    sample(next);
  }

  /** A full disk may be gone, or out of the membership, by the next sample. */
  @Override
  public void sent(FrameInFlight inFlight) {
    if (inFlight.carries(DataMessage.Pressure.class)) {
      long incarnation = inFlight.from().process().peer().incarnation();
      if (inFlight.from().disk().nearlyFull()) {
        note(true, Cause.DISK_FULL, "");
        reportedFull.add(incarnation);
      } else if (inFlight.message() instanceof DataMessage.Pressure pressure && !pressure.full()) {
        reportedFull.remove(incarnation);
      }
    }
  }

  /** Judges a transaction at the moment it ends. */
  public void ended(RecordedCall call) {
    TransactionFailure failure = call.failure();
    if (failure == null) {
      return;
    }
    cluster.store().newest().ifPresent(this::sample);
    if (!isExcused(call, failure)) {
      cluster.world().violated("error without a cause", call.toString());
    }
  }

  private boolean isExcused(RecordedCall call, TransactionFailure failure) {
    boolean outside = lately(Cause.NOT_A_MEMBER, call.frontEnd().machine().name(), call);
    boolean cutOff = lately(Cause.OUT_OF_REACH, call.frontEnd().machine().name(), call);
    return switch (failure) {
      case EXPELLED -> outside;
      case RESTORING -> false;
      case CLUSTER_DOWN, UNKNOWN -> outside || cutOff || lately(Cause.GROUP_DOWN, "", call);
      case TOO_FEW_REPLICAS -> cutOff || lately(Cause.TOO_FEW_REPLICAS, "", call);
      case FULL -> cutOff || lately(Cause.DISK_FULL, "", call);
    };
  }

  private boolean lately(Cause cause, String frontEnd, RecordedCall call) {
    long echoMicros =
        ECHO_TIMEOUTS * cluster.shape().settings().failureTimeoutMillis() * EventScheduler.MILLI;
    Long seen = lastSeenMicros.get(new Excuse(cause, frontEnd));
    return seen != null && seen + echoMicros >= call.sentNanos() / 1_000;
  }

  private void sampleForever() {
    cluster.store().newest().ifPresent(this::sample);
    cluster.world().after(SAMPLE_MICROS, this::sampleForever);
  }

  private void sample(Membership membership) {
    int[] inSync = new int[membership.partitions()];
    int[] usable = new int[membership.partitions()];
    boolean managed = false;
    for (Member member : membership.members()) {
      SimulatedMachine machine = cluster.machine(member.name());
      boolean up = runs(member, machine) && !hindered(machine);
      managed |= up && member.component() == Component.EPOCH_MANAGER;
      if (member.component() == Component.BACKEND && member.role().inSync()) {
        inSync[member.partition()]++;
        usable[member.partition()] += up ? 1 : 0;
      }
      // A replica that went away while full cannot take that back, until the membership changes.
      note(
          machine.disk().nearlyFull() || (!up && reportedFull.contains(member.incarnation())),
          Cause.DISK_FULL,
          "");
    }
    note(!managed, Cause.GROUP_DOWN, "");
    for (int partition = 0; partition < inSync.length; partition++) {
      note(
          partition < membership.layout().needed() && usable[partition] == 0, Cause.GROUP_DOWN, "");
      note(
          partition < membership.slots().partitions()
              && inSync[partition] < membership.settings().minInSync(),
          Cause.TOO_FEW_REPLICAS,
          "");
    }
    for (SimulatedMachine frontEnd : cluster.running(Component.FRONTEND)) {
      note(hindered(frontEnd), Cause.OUT_OF_REACH, frontEnd.name());
      note(!isMember(frontEnd, membership), Cause.NOT_A_MEMBER, frontEnd.name());
    }
  }

  private void note(boolean present, Cause cause, String frontEnd) {
    if (present) {
      lastSeenMicros.put(new Excuse(cause, frontEnd), cluster.world().nowMicros());
    }
  }

  private boolean hindered(SimulatedMachine machine) {
    return machine.process().paused()
        || machine.diskLagMicros() > 0
        || cluster.network().obstructs(machine);
  }

  private static boolean isMember(SimulatedMachine machine, Membership membership) {
    return membership.member(machine.name()).filter(member -> runs(member, machine)).isPresent();
  }

  private static boolean runs(Member member, SimulatedMachine machine) {
    return machine.running() && machine.process().peer().incarnation() == member.incarnation();
  }
}
