package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.simulator.world.World;
import io.aloha.chaos.simulator.world.WorldObserver;
import io.aloha.cluster.membership.Membership;
import org.jspecify.annotations.Nullable;

/** Each stored membership is a later version of the same cluster, even after the store lost one. */
public final class VersionNeverFalls implements WorldObserver {
  private final World world;
  private @Nullable Membership last;

  public VersionNeverFalls(World world) {
    this.world = world;
  }

  @Override
  public void swapped(Membership next) {
    if (last != null
        && (next.version() <= last.version() || next.clusterId() != last.clusterId())) {
      world.violated("version fell", next + " follows " + last);
    }
    last = next;
  }
}
