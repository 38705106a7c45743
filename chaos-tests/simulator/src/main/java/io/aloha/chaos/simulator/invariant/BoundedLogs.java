package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.simulator.world.SimulatedCluster;
import io.aloha.chaos.simulator.world.SimulatedDisk;
import io.aloha.chaos.simulator.world.SimulatedMachine;
import io.aloha.cluster.membership.Component;

/** At rest, no log is much longer than the size at which a checkpoint is due. */
public record BoundedLogs(SimulatedCluster cluster) implements Invariant {
  /** Room for the membership and the open epochs, with which a log begins. */
  private static final long SLACK_BYTES = 4_096;

  @Override
  public void check() {
    for (SimulatedMachine machine : cluster.wanted(Component.BACKEND)) {
      SimulatedDisk disk = machine.disk();
      long due = Math.max(cluster.shape().settings().checkpointLogBytes(), disk.checkpointBytes());
      if (disk.logBytes() > due + SLACK_BYTES) {
        cluster.world().violated("log grows", machine + " keeps " + disk.logBytes() + " bytes");
      }
    }
  }
}
