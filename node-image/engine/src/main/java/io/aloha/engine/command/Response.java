package io.aloha.engine.command;

/** The place of one reply among a connection's. It is filled once, at once or later. */
public interface Response {
  /** Starts the reply, in RESP2 or RESP3. No other is started before {@link #end}. */
  ReplyWriter begin(int protocol);

  void end();
}
