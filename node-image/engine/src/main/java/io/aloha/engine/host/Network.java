package io.aloha.engine.host;

/**
 * One-way connections to other nodes, one a route, opened by the first frame sent on it.
 *
 * <p>A connection delivers a prefix of its frames, in order. When it ends or cannot be made, the
 * host drops what is queued and calls {@link Node#closed}, and the next frame opens a new one. The
 * engine does all resending and paces all retries.
 */
public interface Network {
  void send(Route route, Frame frame);

  /**
   * Ends the route's connection, if any, and drops what is queued, without a call to {@link
   * Node#closed}.
   */
  void disconnect(Route route);

  /**
   * From now on, refuses new connections with nodes that do not know this level, in both
   * directions.
   */
  void requireLevel(int level);
}
