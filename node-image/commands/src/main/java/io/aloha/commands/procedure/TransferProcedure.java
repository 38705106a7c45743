package io.aloha.commands.procedure;

import io.aloha.procedure.Abort;
import io.aloha.procedure.Bytes;
import io.aloha.procedure.Call;
import io.aloha.procedure.Procedure;
import io.aloha.procedure.Reply;
import java.util.List;

/**
 * Moves an amount between two balances, and returns both. Logs name it without a digest, so what it
 * does must never change.
 */
final class TransferProcedure implements Procedure {
  @Override
  public String name() {
    return "transfer";
  }

  @Override
  public Reply run(Call call) {
    call.expect(2, 1, "FCALL transfer 2 <from> <to> <amount>");
    Bytes from = call.keys().get(0);
    Bytes to = call.keys().get(1);
    long amount = call.arguments().get(0).toLong();
    if (amount < 0) {
      throw new Abort("the amount is negative");
    }
    if (call.getLong(from) < amount) {
      throw new Abort("insufficient funds");
    }
    call.set(from, call.getLong(from) - amount);
    if (call.getLong(to) > Long.MAX_VALUE - amount) {
      throw new Abort("the balance would overflow");
    }
    call.set(to, call.getLong(to) + amount);
    return Reply.of(List.of(Reply.of(call.getLong(from)), Reply.of(call.getLong(to))));
  }
}
