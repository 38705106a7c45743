package io.aloha.engine.host;

import java.util.random.RandomGenerator;

/** What every role is handed. */
public record NodeHost(
    Peer self,
    Network network,
    NodeClock clock,
    RandomGenerator random,
    EventLog events,
    Meters meters,
    Workers workers) {
  public NodeHost(
      Peer self, Network network, NodeClock clock, RandomGenerator random, EventLog events) {
    this(self, network, clock, random, events, Meters.NONE, Workers.NONE);
  }

  public NodeHost(
      Peer self,
      Network network,
      NodeClock clock,
      RandomGenerator random,
      EventLog events,
      Meters meters) {
    this(self, network, clock, random, events, meters, Workers.NONE);
  }

  public NodeHost with(Workers borrowed) {
    return new NodeHost(self, network, clock, random, events, meters, borrowed);
  }
}
