package io.aloha.engine.host;

import io.aloha.cluster.membership.Levels;

/**
 * One run of a node, as it introduces itself on every connection.
 *
 * @param incarnation random for each start, and never 0
 * @param address the {@code host:port} at which others reach it
 * @param level the highest level that it knows. The handshake states it, since a node of the first
 *     level refuses a heartbeat with a further field.
 */
public record Peer(String name, long incarnation, String address, int level) {
  /** A node of this release. */
  public Peer(String name, long incarnation, String address) {
    this(name, incarnation, address, Levels.NEWEST);
  }

  public Route route() {
    return new Route(name, address);
  }
}
