package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.simulator.workload.Call;
import io.aloha.chaos.simulator.workload.Clients;
import io.aloha.chaos.simulator.world.World;

/** A front end that is still up has answered every request, one way or another. */
public record EveryRequestEnds(World world, Clients clients) implements Invariant {
  @Override
  public void check() {
    clients.calls().stream()
        .filter(Call::waiting)
        .findFirst()
        .ifPresent(call -> world.violated("request hangs", call.toString()));
  }
}
