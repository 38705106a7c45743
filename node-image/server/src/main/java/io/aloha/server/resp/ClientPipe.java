package io.aloha.server.resp;

import io.aloha.cluster.wire.Encoder;
import io.netty.buffer.ByteBuf;

/** A client's socket, as the front end's loop sees it. */
interface ClientPipe {
  interface Listener {
    /** The TLS handshake has succeeded. */
    void secured();

    void received(ByteBuf bytes);

    /** The client will send no more, but may still read. */
    void inputEnded();

    /** Output that had been waiting has gone out. */
    void drained();

    void closed();
  }

  /** Says that the client has authenticated. */
  void admit();

  void setReading(boolean reading);

  long unsentBytes();

  /** Whether the system's buffer has no room for all that was sent. */
  boolean isBehind();

  /** Takes over the encoder's bytes. */
  void send(Encoder bytes);

  /** Ends the connection once everything is sent. */
  void finish();

  /** Ends the connection without waiting for the client to read. */
  void abort();
}
