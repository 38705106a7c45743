package io.aloha.chaos.simulator.fault;

import io.aloha.chaos.simulator.world.SimulatedCluster;
import io.aloha.chaos.simulator.world.SimulatedDisk;
import io.aloha.chaos.simulator.world.SimulatedMachine;
import io.aloha.chaos.simulator.world.WorldObserver;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The faults that destroy synced data, kept within what the cluster promises to survive: one
 * replica of a partition at a time, and never together with the membership document.
 */
final class DataLossFaults implements WorldObserver {
  /**
   * What a machine had before it was harmed.
   *
   * @param memberIncarnation that of its run in the membership, which may be an earlier one
   */
  private record Harm(
      SimulatedMachine machine, SimulatedDisk disk, long incarnation, long memberIncarnation) {
    boolean befell(Member member) {
      return member.incarnation() == incarnation || member.incarnation() == memberIncarnation;
    }
  }

  private final SimulatedCluster cluster;
  private final Map<Integer, Harm> harmByPartition = new TreeMap<>();
  private boolean membershipLost;

  DataLossFaults(SimulatedCluster cluster) {
    this.cluster = cluster;
  }

  /** The caller restarts the machine. */
  boolean wipe(SimulatedMachine machine) {
    if (!mayHarm(machine)) {
      return false;
    }
    remember(machine);
    cluster.cutPower(machine);
    machine.replaceDisk(new SimulatedDisk());
    return true;
  }

  /** The node may go on for a while without noticing. */
  boolean damage(SimulatedMachine machine) {
    if (!mayHarm(machine) || !machine.disk().damage(cluster.world().random())) {
      return false;
    }
    remember(machine);
    return true;
  }

  boolean loseMembership() {
    forgetRepaired();
    if (!harmByPartition.isEmpty() || membershipLost) {
      return false;
    }
    membershipLost = true;
    cluster.store().loseMembership();
    return true;
  }

  /**
   * A replica that has not noticed its harm, or answered just before it, can rightly be left as the
   * last in sync. That would be a second loss, so the first is taken back.
   */
  @Override
  public void swapped(Membership next) {
    for (Harm harm : harmByPartition.values()) {
      List<Member> inSync = next.inSync(harm.machine.partition());
      if (inSync.size() == 1 && harm.befell(inSync.get(0))) {
        undo(harm);
      }
    }
  }

  private void undo(Harm harm) {
    SimulatedMachine machine = harm.machine;
    cluster.world().tell(machine.name(), () -> "gets its good disk back");
    harm.disk.mend();
    if (machine.process().peer().incarnation() != harm.incarnation) {
      cluster.kill(machine);
    }
    machine.replaceDisk(harm.disk);
    cluster.world().after(0, () -> cluster.start(machine));
  }

  private boolean mayHarm(SimulatedMachine machine) {
    forgetRepaired();
    return machine.running()
        && cluster.store().hasMembership()
        && !harmByPartition.containsKey(machine.partition())
        && cluster.store().newest().orElseThrow().inSync(machine.partition()).stream()
            .anyMatch(member -> !member.name().equals(machine.name()));
  }

  private void remember(SimulatedMachine machine) {
    long memberIncarnation =
        cluster
            .store()
            .newest()
            .orElseThrow()
            .member(machine.name())
            .map(Member::incarnation)
            .orElse(0L);
    Harm harm =
        new Harm(
            machine, machine.disk(), machine.process().peer().incarnation(), memberIncarnation);
    harmByPartition.put(machine.partition(), harm);
  }

  private void forgetRepaired() {
    if (cluster.atFullStrength()) {
      membershipLost = false;
      harmByPartition.values().removeIf(harm -> !harm.machine.disk().damaged());
    }
  }
}
