package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.simulator.world.World;
import io.aloha.chaos.simulator.world.WorldObserver;
import io.aloha.cluster.membership.Membership;

/**
 * Unless a difference was planted, the replicas' digests are equal at every epoch that is compared.
 */
public record NoFalseDivergence(World world) implements WorldObserver {
  @Override
  public void swapped(Membership next) {
    next.divergences().forEach(found -> world.violated("replicas differ", found.describe()));
  }
}
