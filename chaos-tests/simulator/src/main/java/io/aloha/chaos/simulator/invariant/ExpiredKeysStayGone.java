package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.simulator.workload.RarePathWorkload;
import io.aloha.chaos.simulator.workload.RecordedCall;
import io.aloha.chaos.simulator.workload.SimulatedClients;
import io.aloha.chaos.simulator.workload.WorkloadCommand;
import io.aloha.chaos.simulator.world.World;
import java.util.HashMap;
import java.util.Map;

/** However clocks jump, a lease that was seen to exist and then to be gone never comes back. */
public record ExpiredKeysStayGone(World world, SimulatedClients clients) implements Invariant {
  @Override
  public void check() {
    Map<String, Long> existedAtNanos = new HashMap<>();
    Map<String, Long> goneAtNanos = new HashMap<>();
    for (RecordedCall call : clients.calls()) {
      for (int i = 0; i < call.replies().size(); i++) {
        WorkloadCommand command = call.commands().get(i);
        String key = command.key();
        if (!key.startsWith(RarePathWorkload.LEASE_PREFIX)
            || command.verb() == WorkloadCommand.Verb.SET) {
          continue;
        }
        if (!call.replies().get(i).isEmpty()) {
          existedAtNanos.merge(key, call.endedNanos(), Math::min);
          if (goneAtNanos.getOrDefault(key, Long.MAX_VALUE) < call.sentNanos()) {
            world.violated("expired key returns", call.toString());
          }
        } else if (existedAtNanos.getOrDefault(key, Long.MAX_VALUE) < call.sentNanos()) {
          goneAtNanos.merge(key, call.endedNanos(), Math::min);
        }
      }
    }
  }
}
