package io.aloha.engine.host;

import java.util.random.RandomGenerator;

/** What every role is handed. */
public record Host(
    Peer self, Network network, Clock clock, RandomGenerator random, Events events, Meters meters) {
  public Host(Peer self, Network network, Clock clock, RandomGenerator random, Events events) {
    this(self, network, clock, random, events, Meters.NONE);
  }
}
