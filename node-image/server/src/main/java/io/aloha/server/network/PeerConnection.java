package io.aloha.server.network;

import io.aloha.engine.host.Frame;

/** The sending end of one connection, used on its node's loop. */
interface PeerConnection {
  /** Far more than the engine lets a link hold, so only a receiver that is stuck meets it. */
  long MAX_QUEUED_BYTES = 1L << 30;

  /** Told, on any thread, that a connection has ended by itself. */
  interface Owner {
    void ended(PeerConnection connection, boolean refused);
  }

  /** What a frame counts against the bound. The surcharge limits the number of small ones. */
  static long weight(Frame frame) {
    return frame.message().length + 1024L;
  }

  /** Queues a frame until the next {@link #flush}. */
  void send(Frame frame);

  long queuedBytes();

  void flush();

  /** Ends the connection and drops what is queued. */
  void close();
}
