package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.simulator.workload.RecordedCall;
import io.aloha.chaos.simulator.workload.SimulatedClients;
import io.aloha.chaos.simulator.world.World;

/** A front end that is still up has answered every request, one way or another. */
public record EveryRequestEnds(World world, SimulatedClients clients) implements Invariant {
  @Override
  public void check() {
    clients.calls().stream()
        .filter(RecordedCall::waiting)
        .findFirst()
        .ifPresent(call -> world.violated("request hangs", call.toString()));
  }
}
