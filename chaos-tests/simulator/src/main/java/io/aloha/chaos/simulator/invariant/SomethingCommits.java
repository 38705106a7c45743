package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.simulator.workload.RecordedCall;
import io.aloha.chaos.simulator.workload.SimulatedClients;
import io.aloha.chaos.simulator.workload.WorkloadCommand;
import io.aloha.chaos.simulator.world.World;

/** A run in which no write committed proves nothing, so it fails. */
public record SomethingCommits(World world, SimulatedClients clients) implements Invariant {
  @Override
  public void check() {
    if (!holds()) {
      world.violated("nothing committed", clients.calls().size() + " transactions were sent");
    }
  }

  public boolean holds() {
    return clients.calls().stream()
        .filter(RecordedCall::committed)
        .flatMap(call -> call.commands().stream())
        .anyMatch(command -> command.verb() != WorkloadCommand.Verb.GET);
  }
}
