package io.aloha.engine.host;

import java.util.random.RandomGenerator;

/** What every role is handed. */
public record Host(
    Peer self,
    Network network,
    Clock clock,
    RandomGenerator random,
    Events events,
    Meters meters,
    Workers workers) {
  public Host(Peer self, Network network, Clock clock, RandomGenerator random, Events events) {
    this(self, network, clock, random, events, Meters.NONE, Workers.NONE);
  }

  public Host(
      Peer self,
      Network network,
      Clock clock,
      RandomGenerator random,
      Events events,
      Meters meters) {
    this(self, network, clock, random, events, meters, Workers.NONE);
  }

  public Host with(Workers borrowed) {
    return new Host(self, network, clock, random, events, meters, borrowed);
  }
}
