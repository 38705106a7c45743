package io.aloha.engine.session;

import io.aloha.commands.reply.ReplyWriter;

/** The place of one reply among a connection's. It is filled once, at once or later. */
public interface ReplySlot {
  /** Starts the reply, in RESP2 or RESP3. No other is started before {@link #end}. */
  ReplyWriter begin(int protocol);

  void end();
}
