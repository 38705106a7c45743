package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.simulator.workload.SimulatedClients;
import io.aloha.chaos.simulator.world.FrameInFlight;
import io.aloha.chaos.simulator.world.World;
import io.aloha.chaos.simulator.world.WorldObserver;
import io.aloha.cluster.membership.Membership;
import io.aloha.engine.message.RecoveryMessage;

/**
 * In a run without faults every transaction commits at its first try, however hot its keys. A batch
 * can be cut only by a settlement, so there must be none.
 */
public record ContentionNeverAborts(World world, SimulatedClients clients)
    implements Invariant, WorldObserver {
  private static final String KIND = "abort without a fault";

  @Override
  public void swapped(Membership next) {
    world.violated(KIND, "membership " + next.version() + ": " + next.cause());
  }

  @Override
  public void sent(FrameInFlight inFlight) {
    if (inFlight.carries(RecoveryMessage.Settle.class)) {
      world.violated(KIND, inFlight.from() + " sent " + inFlight.message());
    }
  }

  @Override
  public void check() {
    clients.calls().stream()
        .filter(call -> !call.committed())
        .forEach(call -> world.violated(KIND, call.toString()));
  }
}
