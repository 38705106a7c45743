package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.simulator.workload.Call;
import io.aloha.chaos.simulator.workload.Clients;
import io.aloha.chaos.simulator.workload.Command;
import io.aloha.chaos.simulator.world.World;

/** A run in which no write committed proves nothing, so it fails. */
public record SomethingCommits(World world, Clients clients) implements Invariant {
  @Override
  public void check() {
    if (!holds()) {
      world.violated("nothing committed", clients.calls().size() + " transactions were sent");
    }
  }

  public boolean holds() {
    return clients.calls().stream()
        .filter(Call::committed)
        .flatMap(call -> call.commands().stream())
        .anyMatch(command -> command.verb() != Command.Verb.GET);
  }
}
