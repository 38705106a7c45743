package io.aloha.commands.reply;

import io.aloha.commands.transaction.Results;

/** Writes a command's reply. It takes exactly the results of that command's operations. */
public interface ReplyPlan {
  void write(Results results, ReplyWriter out);
}
