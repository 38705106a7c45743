package io.aloha.chaos.simulator.world;

import io.aloha.engine.host.Peer;
import io.aloha.engine.host.Workers;
import java.util.function.IntConsumer;

/** Spreads even two operations, and takes the lanes backwards: any order must give the same. */
record ReversedLaneWorkers(int lanes) implements Workers {
  private static final int MOST_LANES = 3;

  /** Each run of a node has its own number, so replicas and replays differ in it. */
  static ReversedLaneWorkers of(Peer peer) {
    return new ReversedLaneWorkers(1 + Math.floorMod(peer.incarnation(), MOST_LANES));
  }

  @Override
  public boolean paysFor(int operations) {
    return lanes > 1 && operations > 1;
  }

  @Override
  public void run(IntConsumer lane) {
    for (int number = lanes - 1; number >= 0; number--) {
      lane.accept(number);
    }
  }
}
