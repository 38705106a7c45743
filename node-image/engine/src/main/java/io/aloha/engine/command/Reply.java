package io.aloha.engine.command;

import io.aloha.engine.transaction.Results;

/** Writes a command's reply. It takes exactly the results of that command's operations. */
interface Reply {
  void write(Results results, ReplyWriter out);
}
