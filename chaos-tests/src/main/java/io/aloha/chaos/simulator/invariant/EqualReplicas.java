package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.simulator.world.Cluster;
import io.aloha.chaos.simulator.world.Machine;
import io.aloha.engine.backend.BackEnd;
import io.aloha.engine.membership.Component;
import java.util.HashMap;
import java.util.Map;

/** At rest, the replicas of a partition have computed the same epoch and hold the same data. */
public record EqualReplicas(Cluster cluster) implements Invariant {
  private record State(long epoch, long digest) {}

  @Override
  public void check() {
    Map<Integer, Machine> first = new HashMap<>();
    for (Machine machine : cluster.wanted(Component.BACKEND)) {
      Machine other = first.putIfAbsent(machine.partition(), machine);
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

  private static State stateOf(Machine machine) {
    BackEnd backEnd = (BackEnd) machine.process().node();
    return new State(backEnd.computedEpoch(), backEnd.digest());
  }
}
