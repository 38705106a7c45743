package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.simulator.world.SimulatedCluster;
import io.aloha.chaos.simulator.world.SimulatedMachine;
import io.aloha.cluster.membership.Component;
import io.aloha.engine.backend.BackEnd;
import java.util.HashMap;
import java.util.Map;

/** At rest, the replicas of a partition have computed the same epoch and hold the same data. */
public record EqualReplicas(SimulatedCluster cluster) implements Invariant {
  private record State(long epoch, long digest) {}

  @Override
  public void check() {
    Map<Integer, SimulatedMachine> first = new HashMap<>();
    for (SimulatedMachine machine : cluster.wanted(Component.BACKEND)) {
      SimulatedMachine other = first.putIfAbsent(machine.partition(), machine);
      if (other != null && !stateOf(other).equals(stateOf(machine))) {

        cluster
            .world()
            .violated(
                "replicas differ",
                "%s has %s, but %s has %s"
                    .formatted(other, stateOf(other), machine, stateOf(machine)));
      }
    }
  }

  private static State stateOf(SimulatedMachine machine) {
    BackEnd backEnd = (BackEnd) machine.process().node();
    return new State(backEnd.computedEpoch(), backEnd.digest());
  }
}
