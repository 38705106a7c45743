package io.aloha.engine.host;

/**
 * A role as its host drives it: inputs, then one {@link #flush}. An exception from any method must
 * end the node.
 */
public interface Node {
  /** How often the host calls {@link #tick}. */
  long TICK_MILLIS = 50;

  /** Called once, first. A back end replays its volume here, which may take seconds. */
  void start();

  /** Delivers a frame from a connection whose handshake named {@code sender}. */
  void receive(Peer sender, Frame frame);

  /**
   * Reports that the connection on a route ended or could not be made, so frames sent on it may be
   * lost.
   *
   * @param refused nothing listens at the address, or another node does
   */
  void closed(Route route, boolean refused);

  void tick();

  /**
   * Sends what the inputs since the last call produced. Follows every burst of inputs, callbacks
   * and submitted transactions included.
   */
  void flush();

  /**
   * Asked after each {@link #flush}: how soon the node wants the next even without input, or {@link
   * Long#MAX_VALUE}.
   */
  default long flushDelayMillis() {
    return Long.MAX_VALUE;
  }

  NodeStatus status();

  /** Reports its levels to the host's {@link Meters}. A host need never call this. */
  default void measure() {}

  /** Asks to be taken out of the membership, so that its going is no failure. */
  void leave();

  /** Whether, after {@link #leave}, waiting longer would gain nothing. */
  boolean mayStop();
}
