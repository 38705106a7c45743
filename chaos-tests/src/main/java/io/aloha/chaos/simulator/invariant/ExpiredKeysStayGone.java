package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.simulator.workload.Call;
import io.aloha.chaos.simulator.workload.Clients;
import io.aloha.chaos.simulator.workload.Command;
import io.aloha.chaos.simulator.workload.Extras;
import io.aloha.chaos.simulator.world.World;
import java.util.HashMap;
import java.util.Map;

/** However clocks jump, a lease that was seen to exist and then to be gone never comes back. */
public record ExpiredKeysStayGone(World world, Clients clients) implements Invariant {
  @Override
  public void check() {
    Map<String, Long> existedAtNanos = new HashMap<>();
    Map<String, Long> goneAtNanos = new HashMap<>();
    for (Call call : clients.calls()) {
      for (int i = 0; i < call.replies().size(); i++) {
        Command command = call.commands().get(i);
        String key = command.key();
        if (!key.startsWith(Extras.LEASE_PREFIX) || command.verb() == Command.Verb.SET) {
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
