package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.simulator.world.EventScheduler;
import io.aloha.chaos.simulator.world.SimulatedCluster;
import io.aloha.cluster.membership.Membership;

/**
 * Left alone, the cluster soon writes nothing to its disks or to the store. The check lets time
 * pass, and so brings the cluster to rest for those after it.
 */
public record QuietWhenIdle(SimulatedCluster cluster) implements Invariant {
  private static final long QUIET_MICROS = 250 * EventScheduler.MILLI;
  private static final int TRIES = 8;

  @Override
  public void check() {
    // A checkpoint waits for the history to run out.
    long micros = QUIET_MICROS + cluster.shape().settings().historyMillis() * EventScheduler.MILLI;
    for (int tried = 0; tried < TRIES; tried++) {
      long before = writes();
      cluster.world().scheduler().runFor(micros);
      if (writes() == before) {
        return;
      }
    }
    cluster.world().violated("writes when idle", "the cluster does not come to rest");
  }

  private long writes() {
    return cluster.store().newest().map(Membership::version).orElse(0L)
        + cluster.wanted().stream().mapToLong(machine -> machine.disk().writes()).sum();
  }
}
