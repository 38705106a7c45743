package io.aloha.engine.host;

/**
 * One run of a node, as it introduces itself on every connection.
 *
 * @param incarnation random for each start, and never 0
 * @param address the {@code host:port} at which others reach it
 */
public record Peer(String name, long incarnation, String address) {
  public Route route() {
    return new Route(name, address);
  }
}
